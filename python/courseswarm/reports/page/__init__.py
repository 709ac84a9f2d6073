"""report.html, which needs no network, and the summary that a notebook shows.

The modules here prepare plain data. All the HTML is in `templates/`, which the app uses too.
"""

from courseswarm.reports.page.render import render_notebook, render_report

__all__ = ["render_notebook", "render_report"]
