"""The events that a student's earlier calendar holds, which a revision must update or cancel."""

import re
from datetime import date, timedelta
from statistics import median_high
from typing import NamedTuple

from courseswarm.model.cohort import Settings
from courseswarm.reports import ics

START = "X-COURSESWARM-START"  # the first day of the plan; release 1.0 did not write it
_START = re.compile(rf"^{START}:(\d{{8}})$", re.M)
_STAMP = re.compile(r"^DTSTAMP:(\d{8})", re.M)
_UID = re.compile(r"(?P<key>\w{20}-\w{20}-\d+-\d+)(-\w+)?@courseswarm", re.A)  # 1.0 had no scope
_SEQUENCE = re.compile("[0-9]{1,10}")
_KEPT = ("DTSTART", "DTEND", "TRANSP", "SUMMARY", "DESCRIPTION", "LOCATION")
_CANCELLED = "Cancelled: "  # in the title too, since some programs ignore the status
_DAY = timedelta(1)
_FURTHEST_MOVE = timedelta(weeks=11)  # the next term may be issued early, and begin 12 weeks on


class Issued(NamedTuple):
    uid: str
    sequence: int
    start: str
    properties: dict[str, str]

    def cancellation(self) -> str:
        """The lines of the event, from its start on."""
        kept = {k: v for k, v in self.properties.items() if k.partition(";")[0] in _KEPT}
        title = kept.get("SUMMARY", "").removeprefix(_CANCELLED)
        return ics.lines(kept | {"SUMMARY": _CANCELLED + title})


def uid(key: str, scope: str) -> str:
    return f"{key}-{scope}@courseswarm"


def issued_events(file: bytes, settings: Settings, today: date) -> dict[str, Issued]:
    """By the key in their ids. There are none if the file is of another term."""
    calendar = ics.unfolded(file)
    issued = {}
    for event in ics.events(calendar):
        ours = _UID.fullmatch(event.get("UID", ""))
        start = event.get("DTSTART") or next((event[k] for k in event if "DTSTART;" in k), "")
        if ours and start:
            number = _SEQUENCE.fullmatch(event.get("SEQUENCE", ""))
            issued[ours["key"]] = Issued(ours[0], int(number[0]) if number else 0, start, event)
    if not issued:
        return {}
    starts = sorted(event.start for event in issued.values())
    began, stamp = _START.search(calendar), _STAMP.search(calendar)
    term = _Term(began[1] if began else starts[0][:8], starts, stamp[1] if stamp else "")
    return issued if term.overlaps(settings) or term.was_moved(settings, today) else {}


class _Term(NamedTuple):
    """That of an earlier file. Its times are as the file has them, and so compare as text."""

    first_day: str
    starts: list[str]  # of its events, in order
    written_on: str

    def overlaps(self, settings: Settings) -> bool:
        leeway = (settings.first_day(2) - settings.start) / 2
        if self._begins_within(leeway, settings.start):
            return True
        over = median_high(self.starts) < ics.day(settings.start - _DAY)  # a day for time zones
        yet_to_come = self.first_day >= ics.day(settings.first_day(settings.periods + 1))
        return not (over or yet_to_come)

    def was_moved(self, settings: Settings, today: date) -> bool:
        """Postponed or brought forward, before it took place. If it did, the new one is a repeat.

        A file that was written after its last event had the wrong dates, and nothing took place.
        """
        took_place = self.first_day < ics.day(today) and self.written_on <= self.starts[-1]
        return not took_place and self._begins_within(_FURTHEST_MOVE, settings.start)

    def _begins_within(self, leeway: timedelta, day: date) -> bool:
        return ics.day(day - leeway) <= self.first_day <= ics.day(day + leeway)
