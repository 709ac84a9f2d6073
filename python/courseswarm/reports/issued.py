"""The events that a student's earlier calendar holds, which a revision must update or cancel."""

import re
from datetime import timedelta
from statistics import median_high
from typing import NamedTuple

from courseswarm.model.cohort import Settings
from courseswarm.reports import ics

START = "X-COURSESWARM-START"  # the first day of the plan; release 1.0 did not write it
_START = re.compile(rf"^{START}:(\d{{8}})$", re.M)
_UID = re.compile(r"(?P<key>\w{20}-\w{20}-\d+-\d+)(-\w+)?@courseswarm", re.A)  # 1.0 had no scope
_SEQUENCE = re.compile("[0-9]{1,10}")
_KEPT = ("DTSTART", "DTEND", "TRANSP", "SUMMARY", "DESCRIPTION", "LOCATION")
_CANCELLED = "Cancelled: "  # in the title too, since some programs ignore the status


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


def issued_events(file: bytes, settings: Settings) -> dict[str, Issued]:
    """By the key in their ids. There are none if the file is of another term."""
    calendar = ics.unfolded(file)
    issued = {}
    for event in ics.events(calendar):
        ours = _UID.fullmatch(event.get("UID", ""))
        start = event.get("DTSTART") or next((event[k] for k in event if "DTSTART;" in k), "")
        if ours and start:
            number = _SEQUENCE.fullmatch(event.get("SEQUENCE", ""))
            issued[ours["key"]] = Issued(ours[0], int(number[0]) if number else 0, start, event)
    began = _START.search(calendar)
    starts = [event.start for event in issued.values()]
    return issued if starts and _same_term(began[1] if began else "", starts, settings) else {}


def _same_term(began: str, starts: list[str], settings: Settings) -> bool:
    """A term's start may be moved, so equal dates are not required."""
    leeway = (settings.first_day(2) - settings.start) / 2
    if ics.day(settings.start - leeway) <= began <= ics.day(settings.start + leeway):
        return True
    over = median_high(starts) < ics.day(settings.start - timedelta(1))  # a day for time zones
    yet_to_come = began >= ics.day(settings.first_day(settings.periods + 1))
    return not (over or yet_to_come)
