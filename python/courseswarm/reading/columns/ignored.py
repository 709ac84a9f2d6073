"""What to say of the columns that feed no field."""

import re
from itertools import islice

from courseswarm.model.errors import Problem
from courseswarm.reading.cells.parts import are_several
from courseswarm.reading.cells.text import fold, listing, nearest, quote
from courseswarm.reading.columns.forms import are_timestamps
from courseswarm.reading.columns.time_grids import NEGATIVE
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import BRACKETED, simplify
from courseswarm.reading.tables.table import Table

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
    "link": "any section of one part goes with any of another",
    "parent": "any section of one part goes with any of another",
    "dates": "weekly meetings last the whole of each period",
    "prefers": "all times suit students equally",
    "max_credits": "students may take any number of credits",
    "part": "rows with the same objectives are alternatives, and a student takes only one",
    "timestamp": "a student's rows add up, and a later response does not replace an earlier one",
    "choose": "the setting choose says how many of their choices each student gets",
}
# Words in a header that suggest such a field, in the order to try them.
_SIGNS = {
    "students": {
        "prefers": r"prefer.*\b(days?|times?|hours)\b",
        "available": r"availab|\bfree\b|\bbusy\b|\b(week)?days\b|\btimes\b|\b(mon|tues|fri)day",
        "choices": r"\b(rank|ranks|ranking|choices?|preference|backup)\b",
        "choose": r"how many|^choose$",
    },
    "courses": {
        "start_date": r"\b(start|begin|first)\w* (date|day)|\bdates\b|date range|^date$",
        "end_date": r"\b(end|finish|last)\w* (date|day)",
        "meets": r"\b(week)?days?\b|\btimes?\b|\b(meet|mtg|timetable|slot)|schedule(?! type)"
        r"|^(begin|start|end)s?$|^(mon|tues?|wed|wednes|thu|thurs|fri)(day)?$|时间|星期|曜日|요일"
        r"|节次|時限|교시|horari|horaire|\b(hora|zeit|uhrzeit|wochentag|tag|tage|días?|jours?)\b",
        "pool": r"cross.?list|\bx.?list|shares? (seats|room)",
        "reserved": r"\breserved\b|\bquota",
        "minimum": r"\bmin(imum)?\b.*(stud|enr|size|partic|pupil)|mindestteiln",
        "capacity": r"seat|capac|\bcap\b|places|\blimit\b|\bmax|\bsize\b|spots|容量|定員|정원"
        r"|kapazit|plätze|plazas|cupo|vagas",
        "requires": r"pre ?-?req",
        "corequisites": r"\bco ?-?req",
        "only": r"\brestrict|\beligib",
        "term": r"\b(term|semester|quarter|trimester)\b",
    },
}
# What most cells of such a column hold, whatever its header.
_TIME = (
    r"[0-9]:[0-9]{2}(?!:[0-9]{2})|[0-9] ?[ap]\.?m\b"
    r"|^(mwf?|tr|tth|(mon|tues?|wed|wednes|thu|thurs?|fri)(day)?)\b"
)
_SEASON = "(fall|autumn|winter|spring|summer)"
_CONTENTS = {
    "students": {"available": _TIME},
    "courses": {
        "meets": _TIME,
        "weeks": r"\b(bi-?weekly|fortnight|(alternat\w+|odd|even) weeks)",
        "term": rf"^{_SEASON}\b",
    },
}
# Columns that would change the plan, and that no field can take.
_UNPLANNED = {
    f"{_SEASON}[ 0-9]*": 'so every course runs in every period. Name its terms under "periods".',
    "cross.?listed (with|as)": 'so no courses share their seats. Name their "pool", and its size.',
    "anti ?-?req.*|(mutual )?exclusions?": "so a student may take courses that exclude each other.",
}
_CELLS_TRIED, _LONGEST_TRIED = 20, 60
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
        begins = next((known for known in absent if len(known) > 3 and key.startswith(known)), None)
        slip = None if begins or len(table.unread) >= _MOST_COMPARED else nearest(key, absent)
        if column.misfit:
            field, why = column.misfit
            said.append(f"{ignored}, since {why}{_consequence(table, field, column)}")
        elif key in fields and fields[key] in given:
            said.append(f'{ignored}: another one gives "{fields[key]}".')
        elif effect := _unplanned(table, column):
            said.append(f"{ignored}, {effect}")
        elif suggested := _suggested(table, column) or _suggested_by_cells(table, column):
            hint = f' Did you mean "{suggested}"?' * (absent.get(slip or "") == suggested)
            said.append(f"{ignored}.{_consequence(table, suggested, column)}{hint}")
        elif (near := begins or slip) and near != key:
            field = absent[near]
            more = _consequence(table, field, column) if field in _WITHOUT else ""
            said.append(f'{ignored}.{more} Did you mean "{field}"?')
        else:
            plain.append(column.header)
    if plain:
        said.append(f"ignored the column{'s' * (len(plain) > 1)} {listing(plain, 20)}.")
    table.findings.warnings += (Problem(message, table.name) for message in said)


def _suggested(table: Table, column: Column) -> str | None:
    """The field that has no column, and that this one looks like."""
    header = re.sub("[_.]", " ", fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", column.header[:200])))
    for field, sign in _SIGNS.get(table.layout.name, {}).items():
        if re.search(sign, header) and any(map(str.strip, column.texts())):
            is_settled = (
                any(f.startswith(field) for f in table.headers) or field in table.layout.mapping
            )
            return None if is_settled and not BRACKETED.fullmatch(column.header) else field
    return None


def _suggested_by_cells(table: Table, column: Column) -> str | None:
    """As `_suggested`. Further times matter even where other columns give some."""
    cells = [fold(cell) for cell in islice(column.texts(), _CELLS_TRIED)]
    cells = [cell for cell in cells if len(cell) <= _LONGEST_TRIED]
    if table.layout.name == "students" and are_timestamps(column):
        ids = table.cells["id"]
        return "timestamp" if "timestamp" not in table.cells and len(set(ids)) < len(ids) else None
    for field, sign in _CONTENTS.get(table.layout.name, {}).items():
        is_open = _is_open(table, field) or (field == "meets" and field not in table.layout.mapping)
        if is_open and 2 * sum(bool(re.search(sign, cell)) for cell in cells) > len(cells):
            return field
    are_parts = are_several(cells) and 2 * len(set(cells)) <= len(cells) + 2
    return (
        "part" if are_parts and table.layout.name == "courses" and _is_open(table, "part") else None
    )


def _is_open(table: Table, field: str) -> bool:
    given = {*table.headers, *table.layout.mapping}
    return field not in given and not (field == "term" and "periods" in given)


def _unplanned(table: Table, column: Column) -> str:
    if table.layout.name != "courses" or not any(column.texts()):
        return ""
    header = fold(column.header[:200])
    if "status" in header and any(fold(cell).startswith("cancel") for cell in set(column.texts())):
        return "so cancelled sections are planned too. Delete their rows."
    return next((effect for name, effect in _UNPLANNED.items() if re.fullmatch(name, header)), "")


def _consequence(table: Table, field: str, column: Column) -> str:
    """What leaving the column out means, and how to have it read."""
    where = f"under [columns.{table.layout.name}] in the settings"
    effect = f" Without it, {_WITHOUT[field]}." if field in _WITHOUT else ""
    if field == "choices":
        return ' It ranks nothing. Head columns "Choice 1", "Choice 2", or write goals as "A > B".'
    if field == "choose" and not any(name.startswith("choices") for name in table.headers):
        return ' No columns rank choices. To ask for two, write goals as "2 of A > B > C".'
    if field == "available" and re.search(NEGATIVE, fold(column.header)):
        return f' Its times are not kept free. Say under "{field}" when each student can attend.'
    if field == "available" and BRACKETED.fullmatch(column.header):
        effect = "" if field in table.headers else effect
        return f'{effect} A grid needs days and hours, as in "Available [9:00-10:00]" with "Mon".'
    if field == "meets" and field in table.headers:
        recipe = '"{Days} {Time}; {Lab days} {Lab time}"'
        return f" Its times can clash with others. To add them, put meets like {recipe} {where}."
    if field in table.headers:
        return ""
    recipe = quote(column.header)
    if field == "meets":
        recipe += ' (or join several, like "{Days} {From}-{To}")'
    return f"{effect} To read it, put {field} = {recipe} {where}."
