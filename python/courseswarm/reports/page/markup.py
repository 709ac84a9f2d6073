"""Pieces of HTML. Templates are ours; what fills them is escaped, unless it is Markup itself."""

from collections.abc import Iterable

from markupsafe import Markup

Rows = Iterable[Iterable[object]]


def each(template: str, rows: Rows) -> Markup:
    return Markup("\n").join(Markup(template).format(*row) for row in rows)


def table(header: str, template: str, rows: Rows) -> Markup:
    body = each(f"<tr>{template}</tr>", rows)
    return Markup("<table><thead><tr>{}</tr></thead><tbody>{}</tbody></table>").format(
        Markup(header), body
    )


def bar(part: float, whole: float, *, warm: bool = False) -> Markup:
    """Drawn without a style attribute, which the app's content security policy would refuse."""
    drawn = '<svg class="bar{}" aria-hidden="true"><rect width="{:.1f}%" height="100%"/></svg>'
    return Markup(drawn).format(" warm" * warm, 100 * part / whole if whole else 100)


def measure(text: str, part: float, whole: float, *, warm: bool = False) -> Markup:
    """A cell with a figure above its bar."""
    return Markup('<td class="measure">{}{}</td>').format(text, bar(part, whole, warm=warm))


def section(id: str, heading: str, body: Markup, note: str = "", *, wide: bool = False) -> Markup:
    template = Markup('<section id="{}" class="{}"><h2>{}</h2>{}{}</section>')
    foot = Markup('<p class="note">{}</p>').format(note) if note else ""
    return template.format(id, "wide" * wide, heading, body, foot)
