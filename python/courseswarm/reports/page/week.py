"""A course's meetings as blocks in a week."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from courseswarm.model import times
from courseswarm.planning import wording

_FEW_DATES = 2
_LONGEST_BREAK = timedelta(21)  # a block that is absent for longer at either end gives its dates


class Block(NamedTuple):
    """Minutes count from the weekday's midnight, so `end` may pass 24:00."""

    weekday: int
    start: int
    end: int
    note: str  # if it is not in every week


def weekly_blocks(
    meetings: Sequence[times.Span], zone: str, weeks: Sequence[int]
) -> Iterator[Block]:
    """A change of clocks in only one of two zones splits a block in two."""
    dates = defaultdict[tuple[int, int, int], list[date]](list)
    for start, end in meetings:
        day, minute = _on_the_clock(start, zone)
        dates[day.weekday(), minute, minute + end - start].append(day)
    for (weekday, start, end), days in dates.items():
        first, last = (_on_the_clock(meetings[at][0], zone)[0] for at in (0, -1))
        if len(days) <= _FEW_DATES:
            note = ", ".join(map(wording.day, days))
        elif max(days[0] - first, last - days[-1]) > _LONGEST_BREAK:
            note = f"{wording.day(days[0])} to {wording.day(days[-1])}"
        else:
            note = ""
        yield Block(weekday, start, end, note or wording.weeks(weeks))


@lru_cache(maxsize=1 << 16)
def _on_the_clock(instant: int, zone: str) -> tuple[date, int]:
    clock = wording.clock(instant, zone)
    return date.fromisoformat(clock[:10]), 60 * int(clock[11:13]) + int(clock[14:])
