"""Times of day, such as `18:00-19:30`, `6:00 PM – 7:30 PM`, `9-10:30am` and `1800-2000`."""

import re
from functools import lru_cache
from typing import NamedTuple

from courseswarm.model.times import DAY
from courseswarm.reading.cells.text import Unreadable

_NOON = DAY // 2
_HALF = r"(?: ?([ap])(?:\.? ?m\b\.?|\b))?"
_DIGITS = r"([0-9]{1,2})(?:[:.h]?([0-9]{2})(?::00)?)?(?: ?h\b)?"
_CLOCK = rf"(?:(?:12 ?)?(noon|midday|midnight)|{_DIGITS}{_HALF})"
CLOCK = re.sub(r"\((?!\?)", "(?:", _CLOCK) + "(?![0-9])"  # the same, without groups
TO = r" ?(?:-+|~|〜|to|until|till|through|thru|,? ?(?:and |but )?before) ?"
RANGE = f"{CLOCK}{TO}{CLOCK}"

_STATED = ("a", "p", "word")
_EARLIEST_MORNING = 7 * 60  # a bare time before this is more likely in the afternoon


class _Time(NamedTuple):
    minute: int
    half: str  # "a", "p" or "word" (noon) if stated; "24" if it is a 24-hour time; else ""


class Hours(NamedTuple):
    """Minutes from midnight. An end that is not after the start is on the next day."""

    start: int
    end: int
    guessed: bool = False

    def __str__(self) -> str:
        return "-".join(f"{m // 60:02}:{m % 60:02}" for m in (self.start, self.end))


ALL_DAY = Hours(0, DAY)


def _time(text: str) -> _Time:
    found = re.fullmatch(_CLOCK, text)
    if found and found[1]:
        return _Time(0 if found[1] == "midnight" else _NOON, "word")
    if found:
        hour, minute, half = int(found[2]), int(found[3] or 0), found[4]
        if minute < 60 and half and (hour <= 12 or (half == "p" and hour < 24)):
            return _Time(hour % 12 * 60 + minute + _NOON * (half == "p"), half)
        if minute < 60 and not half and hour * 60 + minute <= DAY:
            return _Time(hour * 60 + minute, "24" if text[0] == "0" or hour > 12 else "")
    raise Unreadable(f'has "{text}", which is not a time of day. Write it like 09:30 or 9:30 am.')


@lru_cache(maxsize=1 << 14)
def time_range(text: str, has_24_hour_clock: bool = False) -> Hours:
    """The hours of text that matches RANGE. The rest of the cell may show which clock it uses."""
    start, end = map(_time, re.split(TO, text, maxsplit=1))
    first, last, guessed = start.minute, end.minute, False
    if first == DAY:
        raise Unreadable("has a span that starts at 24:00. Write 00:00 on the next day.")
    if not start.half and end.half in _STATED:  # 9-10:30am, 11-1pm, 6-midnight
        first = (last - ((last - first) % _NOON or _NOON)) % DAY
    elif start.half in _STATED and not end.half:  # 9am-5
        last = (first + ((last - first) % _NOON or _NOON)) % DAY
    elif not (end.half or has_24_hour_clock):
        if last <= first < _NOON + 60 and last < _NOON:  # 9-5, 11:30-1:00
            last, guessed = last + _NOON, True
        elif not start.half and first < _EARLIEST_MORNING and last < _NOON:
            later = Hours(first + _NOON, last + _NOON)
            raise Unreadable(
                f"could mean {Hours(first, last)} or {later}. Add am or pm, or write one of those."
            )
        elif not start.half:  # 7-9 and 6-12 could be in the evening
            early = _EARLIEST_MORNING + (60 if ":" in text else 120)
            guessed = (first < early and last < 11 * 60) or (
                first < _EARLIEST_MORNING and last == _NOON
            )
    if last == 0 and end.half != "24":
        last, guessed = DAY, end.half == "a" and start.half != "p"  # 9-12am may mean noon
    return Hours(first, last, guessed)


def open_range(word: str, text: str) -> Hours:
    """The hours of `after 5pm` or `before noon`."""
    time = _time(text)
    if not time.half and time.minute != _NOON:
        raise Unreadable(f'has "{word} {text}", which could be morning or evening. Add am or pm.')
    return (
        Hours(time.minute % DAY, DAY) if word in ("after", "from") else Hours(0, time.minute or DAY)
    )
