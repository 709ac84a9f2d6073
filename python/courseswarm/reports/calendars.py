"""An iCalendar file for each student.

An event's key is the student, the course and the meeting's number, so it survives a change of time
or period. Its id adds a scope from the cohort's start, which tells terms apart. An event that the
student's earlier file had keeps its id, and is cancelled if the plan lacks it.
"""

import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import cache
from hashlib import sha256
from pathlib import Path as FilePath

from courseswarm.files import ensure_writable, write_csv, write_together
from courseswarm.model import times
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Settings
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths.steps import Path, Step
from courseswarm.planning.wording import duration, label, series, title
from courseswarm.reports import ics
from courseswarm.reports.issued import START, issued_events, uid

INDEX = "index.csv"
_SAFE_NAME = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9_-]{0,63}", re.I | re.A)
_OPENING = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//courseswarm//Course plan//EN\r\n"
# A calendar must have a component, even if it has no events.
_NO_EVENTS = (
    "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n"
    "TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n"
)


def write_calendars(outcome: Outcome, folder: FilePath) -> dict[str, FilePath]:
    """Returns each student's file."""
    students = outcome.cohort.students
    names = file_names([student.id for student in students])
    ensure_writable(folder, [INDEX, *names], protect=outcome.cohort.sources)
    writer = _Writer(outcome.cohort.settings, outcome.instance.history.from_period)
    with write_together(folder) as files:
        for name, path in zip(names, outcome.paths, strict=False):  # then come those who left
            earlier = (folder / name).read_bytes() if (folder / name).exists() else b""
            with files.open(name) as file:
                file.write(writer.calendar(path, earlier))
        with files.open(INDEX) as file:
            rows = ((s.id, s.name, name) for s, name in zip(students, names, strict=True))
            write_csv(file, ("student", "name", "file"), rows)
    return {student.id: folder / name for student, name in zip(students, names, strict=True)}


def file_names(ids: Sequence[str]) -> list[str]:
    """The id itself where that is safe on every system, and differs by more than its case."""
    alike = Counter(id.lower() for id in ids)

    def stem(id: str) -> str:
        if _SAFE_NAME.fullmatch(id) and alike[id.lower()] == 1:
            return id
        readable = "-".join(re.findall("[A-Za-z0-9]+", id))[:40] or "student"
        return f"{readable}~{_digest(id)}"

    return [f"{stem(id)}.ics" for id in ids]


def _digest(text: str) -> str:
    return sha256(text.encode(errors="surrogatepass")).hexdigest()[:20]


def _is_part_of(step: Step, other: Step) -> bool:
    """Whether it is the other step, or another section of that course in that period."""
    return step is other or (step.period == other.period and step.is_of(other.course))


class _Writer:
    def __init__(self, settings: Settings, from_period: int) -> None:
        self._settings, self._calendar = settings, Calendar(settings)
        self._scope = _digest(settings.start.isoformat())[:8]
        self._now = int(time.time()) // 60
        self._stamp, self._today = ics.moment(self._now), times.local(self._now, "UTC").date()
        # Events before the first open period are history, unless the start has been postponed.
        first_open = settings.first_day(from_period)
        if from_period == 1:
            first_open = min(first_open, self._today)
        self._first_open_day = ics.day(first_open - timedelta(1))
        self._bodies = cache(self._describe)

    def calendar(self, path: Path, earlier: bytes) -> str:
        issued = issued_events(earlier, self._settings, self._today)
        events = {
            issued[key].uid if key in issued else uid(key, self._scope): ("CONFIRMED", body)
            for key, body in self._events(path)
        }
        for old in issued.values():
            if old.uid not in events and old.start >= self._first_open_day:
                events[old.uid] = "CANCELLED", old.cancellation()
        # Programs take an event as news only if this has grown.
        sequence = max([self._now, *(old.sequence + 1 for old in issued.values())])
        components = "".join(
            f"BEGIN:VEVENT\r\nUID:{id}\r\nDTSTAMP:{self._stamp}\r\nSEQUENCE:{sequence}\r\n"
            f"STATUS:{status}\r\n{body}END:VEVENT\r\n"
            for id, (status, body) in events.items()
        )
        name = ics.text(f"Courses of {path.student.name or path.student.id}")
        heading = ics.lines({"X-WR-CALNAME": name, START: ics.day(self._settings.start)})
        return f"{_OPENING}{heading}{components or _NO_EVENTS}END:VCALENDAR\r\n"

    def _events(self, path: Path) -> Iterator[tuple[str, str]]:
        attempts = Counter[str]()
        dropped = [step for step in path.steps if step.result == "dropped"]
        for step in path.steps:
            attempts[step.course.id] += 1
            if any(_is_part_of(step, other) for other in dropped):
                continue  # but it is counted, so that a later attempt has its own ids
            key = f"{_digest(path.student.id)}-{_digest(step.course.id)}-{attempts[step.course.id]}"
            waiting = tuple(path.building_on(step)) if step.self_paced else ()
            for number, body in enumerate(self._bodies(step, waiting), 1):
                yield f"{key}-{number}", body

    def _describe(self, step: Step, waiting: tuple[Step, ...]) -> list[str]:
        """The events of a step. A course without meetings is one, to the end of its period."""
        course, calendar = step.course, self._calendar
        about = f"{label(course)}, {calendar.name(step.period)}."
        about += f" Teaches {', '.join(course.objectives)}."
        events: list[dict[str, str]] = [
            {"DTSTART": ics.moment(start), "DTEND": ics.moment(end)} for start, end in step.meetings
        ]
        if step.span and not step.meetings:
            about += (
                f" Self-paced, {duration(step.minutes)}." if step.self_paced else " No set times."
            )
            if waiting:
                about += f" Finish it before {series([label(s.course) for s in waiting])}."
            last = calendar.last_day(step.period)
            first = times.local(step.span[0], self._settings.timezone).date()
            days = {
                "DTSTART;VALUE=DATE": ics.day(min(first, last)),
                "DTEND;VALUE=DATE": ics.day(last + timedelta(1)),
            }
            events = [days | {"TRANSP": "TRANSPARENT"}]
        words = {
            "SUMMARY": title(course) or course.id,
            "DESCRIPTION": about,
            "LOCATION": course.site,
        }
        texts = {key: ics.text(text) for key, text in words.items() if text}
        return [ics.lines(event | texts) for event in events]
