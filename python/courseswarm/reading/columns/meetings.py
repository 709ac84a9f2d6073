"""The columns that give the days and hours of a section's meetings."""

import re
from collections import defaultdict
from itertools import compress, product

from courseswarm.reading.cells.text import NOTHING, fold, words
from courseswarm.reading.cells.times import offsets, schedules
from courseswarm.reading.cells.times.languages import is_weekday
from courseswarm.reading.columns.fitting import Check, adopt_fitting, misfit
from courseswarm.reading.settings.context import Context
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import first_join, simplify, without_notes
from courseswarm.reading.tables.joining import join_columns
from courseswarm.reading.tables.layouts import DAYS
from courseswarm.reading.tables.table import Table

_OF_MEETING = "(?:class|meeting|mtg|meet|section)?"
_STARTS = (
    f"{_OF_MEETING}(?:time)?(?:starts?|begins?|from|starting|beginning)(?:time|at|hour)?"
    "|beginn|von|(?:hora(?:de)?)?in[ií]cio|(?:heurede)?début|inizio|begintijd|开始时间|開始時[刻間]|시작시간"
)
_ENDS = (
    f"{_OF_MEETING}(?:time)?(?:ends?|finish|to|until|ending|stop)(?:time|at|hour)?"
    "|ende|bis|(?:hora(?:de)?|heurede)?fi[nm]|fine|eindtijd|结束时间|終了時[刻間]|종료시간"
)
_SPANS = (
    f"{_OF_MEETING}(?:times?|timeslot|timerange|timeofday|slot)"
    "|(?:uhr)?zeit|hora|hor[aá]rio|horaires?|heures?|orario|tijd|时间|時間|시간"
)
_LESSONS = "lessons?|节次|節次|時限|교시"
_DAYS = (
    *map(simplify, DAYS),
    *("wochentag", "tag", "tage", "día", "días", "dia", "dias", "jour", "jours", "giorno", "dag"),
    *("星期", "曜日", "요일"),
)
_DAY_FLAG = "(?i)[ _](?:ind|flag)$"  # as in MONDAY_IND


def adopt_meetings(courses: Table, context: Context) -> None:
    if courses.unread and "meets" not in courses.layout.mapping:
        _adopt_usual_join(courses)
        _adopt_days_and_times(courses, context)
    cells = [cell for column in courses.candidates("meets") for cell in column.texts()]
    adopt_fitting(courses, "meets", _or_arranged(context.parser("meets", cells)))
    if "id" in courses.cells and len(set(courses.cells["id"])) < len(courses):
        adopt_fitting(courses, "section", str)


def _adopt_usual_join(courses: Table) -> None:
    """`Weekday` with `Time` comes before a lone `Time` or `Schedule`, though not before `meets`."""
    header, columns = courses.headers.get("meets", ""), list(courses.unread)
    if " + " in header or simplify(header) == "meets":
        return
    if header:
        columns.append(Column(header, courses.cells["meets"]))
    keys = [simplify(column.header) for column in columns]
    if recipe := first_join(courses.layout.guessed_joins["meets"], keys):
        used, courses.unread = [columns[place] for place in recipe.columns], columns
        courses.adopt("meets", *used)
        courses.cells["meets"] = list(join_columns("meets", recipe.glue, [c.cells for c in used]))


def _adopt_days_and_times(courses: Table, context: Context) -> None:
    """Columns such as `Days 2` and `Time 2` add a further meeting."""
    by_number: dict[str, dict[str, Column]] = defaultdict(dict)
    for column in courses.unread:
        key = without_notes(column.header)
        name = key.rstrip("0123456789")
        by_number[key[len(name) :]].setdefault(name, column)
    for number, columns in sorted(by_number.items()):
        earlier, header = courses.cells.get("meets"), courses.headers.get("meets")
        if number and not any(any(column.texts()) for column in columns.values()):
            continue
        if (number or not earlier) and (found := _meeting(columns, courses, context)):
            used, cells = found
            courses.adopt("meets", *used)
            courses.cells["meets"] = list(map(_both, earlier, cells)) if earlier else cells
            courses.headers["meets"] = " + ".join(filter(None, (header, courses.headers["meets"])))


def _both(one: str, other: str) -> str:
    if not (one.strip() and other.strip()):
        return one if one.strip() else other
    kind = next((type(cell) for cell in (one, other) if type(cell) is not str), str)
    return kind(f"{one}; {other}")


def _meeting(
    columns: dict[str, Column], courses: Table, context: Context
) -> tuple[list[Column], list[str]] | None:
    """The columns that give days and hours, and the cells that they make together."""
    starts, ends, spans, lessons = (
        [column for name, column in columns.items() if re.fullmatch(pattern, name)]
        for pattern in (_STARTS, _ENDS, _SPANS, _LESSONS)
    )
    if not (starts or spans or lessons):
        return None
    used, days = _days(columns)
    for hours in (*product(starts, ends), *zip(spans), *zip(lessons if days else ())):
        times = [_as_lessons(c.cells) if c in lessons else c.cells for c in hours]
        glue = ("", *[" "] * len(days), *["-"] * (len(hours) - 1), "")
        cells = list(join_columns("meets", glue, [*days, *times]))
        has_clock = (re.search("[0-9]:[0-9]|[0-9] ?[ap]", fold(cell)) for cell in set(cells))
        is_timed = any(cells) if days else len(hours) > 1 and any(has_clock)
        parse = _or_arranged(context.parser("meets", cells))
        if is_timed and not misfit(courses, "meets", Column("", cells), parse):
            return [*used, *hours], cells
    return None


def _as_lessons(cells: list[str]) -> list[str]:
    return [f"lessons {cell}" if re.fullmatch(r"[\d\W]*\d", cell) else cell for cell in cells]


def _days(columns: dict[str, Column]) -> tuple[list[Column], list[list[str]]]:
    """From one column, from ticks in a column for each, or from the date of a one-day event."""
    if named := next((columns[name] for name in _DAYS if name in columns), None):
        return [named], [named.cells]
    if ticked := [column for column in columns.values() if _is_ticked_day(column)]:
        names = [re.sub(_DAY_FLAG, "", column.header) for column in ticked]
        rows = zip(*(column.cells for column in ticked), strict=True)
        return ticked, [[" ".join(compress(names, map(_is_ticked, row))) for row in rows]]
    first, last = columns.get("startdate"), columns.get("enddate")
    if first and last and first.cells == last.cells:
        return [first, last], [first.cells]
    return [], []


def _is_ticked(cell: str) -> bool:
    return words(cell) not in NOTHING and words(cell) not in ("n", "no", "0", "false")


def _is_ticked_day(column: Column) -> bool:
    if any(len(cell.strip()) > len("false") for cell in set(column.texts())):
        return False
    return column.header in tuple("MTWRFSU") or is_weekday(re.sub(_DAY_FLAG, "", column.header))


def _or_arranged(parse: Check) -> Check:
    return lambda text: schedules.is_to_be_arranged(text) or parse(offsets.in_zone(text, "UTC"))
