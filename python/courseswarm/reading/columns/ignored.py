"""What to say of the columns that feed no field."""

import re

from courseswarm.model.errors import Problem
from courseswarm.reading.cells.text import fold, listing, nearest, quote
from courseswarm.reading.tables.headers import simplify
from courseswarm.reading.tables.table import Column, Table

# What it means for the plan that a field has no column.
_WITHOUT = {
    "meets": "courses have no meeting times, so none can clash",
    "capacity": "every course has unlimited seats",
    "available": "every student is always free",
    "periods": "every course runs in every period",
    "term": "every course runs in every period",
    "start_date": "weekly meetings last the whole of each period",
    "end_date": "weekly meetings last the whole of each period",
    "weeks": "weekly meetings happen in every week",
    "requires": "no course has prerequisites",
    "corequisites": "no course has corequisites",
    "minimum": "a course runs however few take it",
    "only": "every course is open to everyone",
    "reserved": "no seats are reserved",
    "pool": "no courses share their seats",
    "pool_capacity": "no courses share their seats",
    "max_credits": "students may take any number of credits",
}
# Words in a header that suggest such a field, in the order to try them.
_SIGNS = {
    "students": {
        "available": r"availab|\bfree\b|\bbusy\b|\b(week)?days\b|\btimes\b|\b(mon|tues|fri)day",
        "choices": r"\b(rank|ranks|ranking|choices?)\b",
    },
    "courses": {
        "start_date": r"\b(start|begin|first)\w* (date|day)|\bdates\b|date range|^date$",
        "end_date": r"\b(end|finish|last)\w* (date|day)",
        "meets": r"\b(week)?days?\b|\btimes?\b|\b(meet|mtg|timetable|slot)|schedule(?! type)"
        r"|^(begin|start|end)s?$|^(mon|tues?|wed|wednes|thu|thurs|fri)(day)?$|时间|星期|曜日|요일"
        r"|horari|horaire|\b(zeit|uhrzeit|tag|tage|días?|jours?)\b",
        "capacity": r"seat|capac|\bcap\b|places|\blimit\b|\bmax|\bsize\b|spots|容量|定員|정원"
        r"|plätze|plazas|cupo|vagas",
        "requires": r"pre ?-?req",
        "term": r"\b(term|semester|quarter|trimester)\b",
    },
}
_MOST_COMPARED = 200


def warn_of_unread(table: Table) -> None:
    layout, given = table.layout, table.headers
    fields = {
        name: field
        for field, usual in (layout.tentative | layout.names).items()
        for name in (usual if field in layout.names else usual[:1])
        if field not in layout.mapping and field != "minutes"
    }
    absent = {name: field for name, field in fields.items() if field not in given}
    said, plain = [], []
    for column in table.unread:
        key, ignored = simplify(column.header), f"ignored the column {quote(column.header)}"
        near = next((known for known in absent if len(known) > 3 and key.startswith(known)), None)
        if not near and absent and len(table.unread) < _MOST_COMPARED:
            near = nearest(key, absent)
        if column.misfit:
            field, why = column.misfit
            said.append(f"{ignored}, since {why}{_consequence(table, field, column)}")
        elif key in fields and fields[key] in given:
            said.append(f'{ignored}: another one gives "{fields[key]}".')
        elif suggested := _suggested(table, column):
            said.append(f"{ignored}.{_consequence(table, suggested, column)}")
        elif near and near != key:
            field = absent[near]
            more = _consequence(table, field, column) if field in _WITHOUT else ""
            said.append(f'{ignored}. Did you mean "{field}"?{more}')
        else:
            plain.append(column.header)
    if plain:
        said.append(f"ignored the column{'s' * (len(plain) > 1)} {listing(plain, 20)}.")
    table.findings.warnings += (Problem(message, table.name) for message in said)


def _suggested(table: Table, column: Column) -> str | None:
    """The field that has no column, and that this one looks like."""
    header = re.sub("[_.]", " ", fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", column.header[:200])))
    for field, sign in _SIGNS.get(table.layout.name, {}).items():
        if re.search(sign, header) and any(map(str.strip, column.cells)):
            is_settled = (
                any(f.startswith(field) for f in table.headers) or field in table.layout.mapping
            )
            return None if is_settled else field
    return None


def _consequence(table: Table, field: str, column: Column) -> str:
    if field in table.headers:
        return ""
    if field == "choices":
        return ' It ranks nothing. Head columns "Choice 1", "Choice 2", or write goals as "A > B".'
    effect = f" Without it, {_WITHOUT[field]}." if field in _WITHOUT else ""
    recipe = quote(column.header)
    if field == "meets":
        recipe += ' (or join several, like "{Days} {From}-{To}")'
    where = f"under [columns.{table.layout.name}] in the settings"
    return f"{effect} To read it, put {field} = {recipe} {where}."
