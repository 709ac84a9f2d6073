"""When each section runs: its cells of times, weeks, terms and dates, and its other rows."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache, partial
from typing import Any, NamedTuple

from courseswarm.model import times
from courseswarm.reading.cells.text import Unreadable, quote
from courseswarm.reading.cells.times import dates, terms
from courseswarm.reading.cells.times.days import Pattern
from courseswarm.reading.cells.times.schedules import Meetings
from courseswarm.reading.cells.times.weeks import weeks as parse_weeks
from courseswarm.reading.settings.context import Context, DateBudget
from courseswarm.reading.tables.table import Table

Numbers = tuple[int, ...]  # of weeks or periods; () is all


class Timing(NamedTuple):
    """As the fields of a course. None is a blank, which another row with its id may fill."""

    meets: str | None
    weeks: Numbers | None
    periods: Numbers | None


def read_timing(
    table: Table, ids: Sequence[str | None], zones: Sequence[str | None], context: Context
) -> dict[str, list[Any]]:
    settings = context.settings
    periods = partial(terms.periods, last=settings.periods, terms=settings.terms)
    columns: dict[str, list[Any]] = {
        "meets": context.times(table, "meets", zones),
        "weeks": table.column("weeks", partial(parse_weeks, last=context.calendar.most_weeks)),
        "periods": table.column("periods", periods),
    }
    if "term" in table.cells:
        pairs = zip(columns["periods"], table.column("term", periods), strict=True)
        columns["periods"] = [term or listed for listed, term in pairs]
    firsts, lasts = date_columns(table, context)
    is_plain = tuple not in map(type, columns["meets"]) and not (any(firsts) or any(lasts))
    if is_plain and len(set(ids)) == len(ids):
        return columns

    resolver, found = _Resolver(table, context), list[Timing]()
    for index, row in enumerate(zip(*columns.values(), firsts, lasts, strict=True)):
        try:
            found.append(resolver.of_row(*row))
        except Unreadable as error:
            table.refuse(index, "meets" if row[0] else "end_date", str(error))
            found.append(Timing(None, None, None))
    _warn_of_alternates(table, columns["meets"], firsts)
    _join_rows(table, ids, found, resolver)
    return {field: [getattr(timing, field) for timing in found] for field in columns}


def date_columns(table: Table, context: Context) -> list[list[date | None]]:
    fields = "start_date", "end_date"
    day_first = context.day_order([cell for f in fields for cell in table.cells.get(f, ())])
    return [table.column(f, partial(dates.optional_date, day_first=day_first)) for f in fields]


def _warn_of_alternates(table: Table, meets: list[Any], firsts: list[date | None]) -> None:
    rows = [
        index
        for index, cell in enumerate(meets)
        if type(cell) is tuple and not firsts[index]
        if any(p.is_alternate and not (p.recurs or p.weeks) for p in cell)
    ]
    if rows:
        message = 'alternate weeks were read as weeks 1, 3, 5 and so on. Write "even weeks" if not.'
        table.warn(rows[0], "meets", message + table.also(rows))


def _join_rows(
    table: Table, ids: Sequence[str | None], timings: list[Timing], resolver: "_Resolver"
) -> None:
    """Give all the rows of a section all its meetings."""
    rows_of_id = defaultdict(list)
    for index, id in enumerate(ids):
        rows_of_id[id].append(index)
    sections = table.column("section", str)
    joined = []
    for id, rows in rows_of_id.items():
        own = [timings[row] for row in rows]
        given = [
            {value for value in values if value is not None} for values in zip(*own, strict=True)
        ]
        if (
            id is None
            or all(len(values) < 2 for values in given)
            or ("" in given[0] and len(given[0]) > 1)
        ):
            continue
        if len({sections[row] for row in rows} - {None}) > 1:
            recipe = quote(f"{{{table.headers['id']}}}-{{{table.headers['section']}}}")
            remedy = f"Under [columns.courses] in the settings, put id = {recipe}."
            table.refuse(rows[1], "id", f"several sections have the id {quote(id)}. {remedy}")
        elif len(given[0]) > 1:
            joined.append(rows[1])
        only_periods = next(iter(given[2])) if len(given[2]) == 1 else None
        timed = [
            t._replace(periods=t.periods or only_periods)
            for t in own
            if t.meets or not given[0] - {""}
        ]
        whole = resolver.joined(timed)
        for row in rows:
            timings[row] = whole
    if joined:
        message = (
            f"the rows with the id {quote(ids[joined[0]] or '')} were read as one section, with "
            "all their meetings. If they are alternatives, give each its own id."
        )
        table.warn(joined[0], "id", message + table.also(joined))


class _Resolver:
    """Keeps meetings weekly where the fields of a course can say it, and else lists their dates."""

    def __init__(self, table: Table, context: Context) -> None:
        self._calendar, self._budget = context.calendar, DateBudget(table, "meets")
        self._context = context
        self._all = tuple(range(1, context.settings.periods + 1))
        self._holidays = {day.toordinal() for day in context.settings.holidays}
        self.of_row = cache(self._of_row)

    def _of_row(
        self,
        meets: Meetings | None,
        weeks: Numbers | None,
        periods: Numbers | None,
        first: date | None,
        last: date | None,
    ) -> Timing:
        if first and last and last < first:
            raise Unreadable("this course ends before it starts. Correct one of its dates.")
        if not isinstance(meets, tuple) and not (first or last):
            return Timing(meets, weeks, periods)
        between = range((first or date.min).toordinal(), (last or date.max).toordinal() + 1)
        running = tuple(
            p for p in self._context.periods_between(first, last) if p in (periods or [p])
        )
        if not running:
            raise Unreadable("this course's dates lie outside its periods. Correct one of them.")
        periods = running if running != self._all else periods
        if not isinstance(meets, tuple) and not meets:
            return Timing(meets, weeks, periods)
        patterns = meets if isinstance(meets, tuple) else map(Pattern, times.items(meets))
        pieces = [self._piece(p, weeks or (), running, between) for p in patterns]
        whole = self.joined([Timing(*piece, periods) for piece in pieces if piece[0]])
        if not whole.meets:
            raise Unreadable("no meeting is left in this course's weeks and dates. Correct them.")
        return whole

    def _piece(
        self, pattern: Pattern, weeks: Numbers, periods: Numbers, between: range
    ) -> tuple[str, Numbers]:
        """The clean item of a pattern, which may be empty, and the weeks that it needs."""
        [slot] = times.slots(pattern.times)
        if weeks and pattern.weeks and set(weeks).isdisjoint(pattern.weeks):
            return "", ()
        weeks = tuple(sorted(set(weeks or pattern.weeks) & set(pattern.weeks or weeks)))
        if slot.dates and not (pattern.recurs or pattern.weeks or pattern.is_alternate):
            return pattern.times, ()
        has_start = between.start > 1 or bool(slot.dates)
        if pattern.is_alternate and not has_start:
            listed = weeks or range(1, self._calendar.most_weeks + 1)
            weeks = tuple(week for week in listed if (week - listed[0]) % 2 == 0)
        # A holiday does not change which weeks are the alternate ones.
        days = [day for day in self._days(slot, weeks, periods) if day in between]
        if pattern.is_alternate and has_start:
            start = min(slot.dates, default=self._first_meeting(slot, between.start))
            days = [day for day in days if ((day - 1) // 7 - (start - 1) // 7) % 2 == 0]
        if slot.dates or not days:
            return self._dated(pattern.times, days), ()
        touched = tuple(
            sorted({self._calendar.week(d, self._calendar.period_of(d) or 1) for d in days})
        )
        for enough in (weeks, touched):
            if self._days(slot, enough, periods) == days:
                return pattern.times, enough
        return self._dated(pattern.times, days), ()

    def _first_meeting(self, slot: times.Slot, start: int) -> int:
        return min(slot.days(start, 7), default=start)

    def _days(self, slot: times.Slot, weeks: Numbers, periods: Numbers) -> list[int]:
        """With holidays. Dates outside the periods stay if they can, to be warned of."""
        if slot.dates and not weeks:
            return sorted(slot.dates)
        calendar = self._calendar
        return sorted(
            day
            for period in periods
            for day in slot.days(calendar.days(period).start, len(calendar.days(period)))
            if not weeks or calendar.week(day, period) in weeks
        )

    def _dated(self, item: str, days: Iterable[int]) -> str:
        listed = [str(date.fromordinal(day)) for day in days if day not in self._holidays]
        self._budget.spend(len(listed))
        return " ".join([*listed, item.rpartition(" ")[2]]) if listed else ""

    def joined(self, timings: Sequence[Timing]) -> Timing:
        periods_of: dict[tuple[str, Numbers], set[int]] = defaultdict(set)
        for meets, weeks, periods in timings:
            for item in times.items(meets or "") or [""]:
                is_weekly = item and not times.slots(item)[0].dates
                periods_of[item, weeks or () if is_weekly else ()].update(periods or self._all)
        running = set[int]().union(*periods_of.values())
        weekly = {weeks for item, weeks in periods_of if item and not times.slots(item)[0].dates}
        shared = weekly.pop() if len(weekly) == 1 else ()
        items = []
        for (item, weeks), own in periods_of.items():
            slots = times.slots(item)
            if slots and not slots[0].dates and (weeks != shared or own != running):
                item = self._dated(item, self._days(slots[0], weeks, tuple(sorted(own))))
            items.append(item)
        periods = tuple(sorted(running)) if len(running) < len(self._all) else None
        return Timing("; ".join(dict.fromkeys(filter(None, items))), shared or None, periods)
