"""Dated times that carry an offset from UTC, or a date at both ends."""

import re
from datetime import datetime, timedelta, timezone

from courseswarm.model import times

_DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_TIME = r"([0-9]{1,2}:[0-9]{2})(?::00(?:\.0+)?)?"
_OFFSET = " ?(z|(?:utc|gmt)(?:[+-][0-9]{1,2}(?::?[0-9]{2})?)?|[+-][0-9]{2}:?[0-9]{2})"
# A lone -10:00 after the start is the end, so the start's offset is tried last.
_SPAN = (
    rf"(?i)({_DATE})[ t]{_TIME}(?:{_OFFSET})?? ?(?:[-–/]|to|until) ?(?:({_DATE})[ t])?{_TIME}"
    rf"(?:{_OFFSET})?(?![0-9:+]| ?(?:[-–/]|to|until) ?[0-9]| ?[ap]\.?m)"
)


def in_zone(text: str, zone: str) -> str:
    """The text with each such span as the clocks of a zone show it."""
    return re.sub(_SPAN, lambda span: _local(span, zone), text)


def _local(span: re.Match[str], zone: str) -> str:
    day, starts, first_offset, last_day, ends, last_offset = span.groups()
    if not (first_offset or last_day or last_offset):
        return span[0]
    try:
        start = _moment(day, starts, first_offset or last_offset, zone)
        end = _moment(last_day or day, ends, last_offset or first_offset, zone)
        end += timedelta(end <= start and not last_day)
    except (ValueError, OverflowError):
        return span[0]  # reading it will say what is wrong
    is_one_meeting = timedelta() < end - start <= timedelta(1)
    return f"{start:%Y-%m-%d %H:%M}-{end:%H:%M}" if is_one_meeting else span[0]


def _moment(day: str, clock: str, offset: str | None, zone: str) -> datetime:
    hours, minutes = map(int, clock.split(":"))
    if minutes > 59 or hours * 60 + minutes > times.DAY:
        raise ValueError(clock)
    moment = datetime.fromisoformat(day) + timedelta(hours=hours, minutes=minutes)
    if offset is None:
        return moment
    found = re.search("([+-])([0-9]+)", offset.replace(":", ""))
    ahead = timedelta()
    if found:
        digits = found[2]
        hours, minutes = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
        ahead = timedelta(hours=hours, minutes=minutes) * (1 if found[1] == "+" else -1)
    return moment.replace(tzinfo=timezone(ahead)).astimezone(times.zone(zone)).replace(tzinfo=None)
