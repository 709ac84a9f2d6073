"""Cells that say when: days, hours, dates, weeks, terms and zones."""
