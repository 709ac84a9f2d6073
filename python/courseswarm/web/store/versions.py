"""Numbered versions. Each is a clean cohort with a plan, written whole and never changed."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from hashlib import sha256
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from courseswarm.api.cohort import read
from courseswarm.files import write_csv
from courseswarm.files.folders import new_folder
from courseswarm.model.cohort import Cohort
from courseswarm.model.errors import InputError
from courseswarm.model.plan import Plan
from courseswarm.reading.clean.files import write_clean
from courseswarm.reading.plan import read_plan
from courseswarm.web.store.folder import Folder, read_json, write_json

_VERSIONS, _RECORD, _PLAN, _PREVIOUS = "versions", "version.json", "plan.csv", "previous.csv"
_PLAN_COLUMNS = ("student", "period", "course", "result", "objectives")
_CONTENT = ("students.csv", "courses.csv", "settings.toml", "pins.csv", _PLAN, _PREVIOUS)


@dataclass(frozen=True)
class Record:
    """version.json."""

    description: str
    saved: str = ""
    undo: int | None = None  # the version that undoing this one restores
    reading: int = 0  # the revision of reading.json that the cohort came from
    aim: str = "served"  # these three pass on to the next search
    seed: int = 1
    from_period: int = 1
    search: dict[str, Any] | None = None  # what it found and proved, if it made this very plan
    digest: str = ""  # of the other files, so that no proof outlives an edit to them


class Version(NamedTuple):
    record: Record
    cohort: Cohort
    plan: Plan | None = None
    previous: Plan | None = None  # that the search was to change as little as it could


class Versions:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self.records = {number: self._listed(number) for number in folder.numbers(_VERSIONS)}

    @property
    def latest(self) -> int:
        """It is 0 before the first."""
        return max(self.records, default=0)

    def last_searched(self) -> int:
        """The version from which the latest was reached by edits alone, or else the latest."""
        searched = (n for n in self._lineage(self.latest) if self.records[n].search)
        return next(searched, self.latest)

    def first_plan(self, number: int) -> int:
        """The plan from which this one was reached by edits and re-plans, or the oldest left."""
        first = number
        for earlier in takewhile(self.has_plan, self._lineage(number)):
            first = earlier
            if self.records[first].search and not self.path(first).joinpath(_PREVIOUS).exists():
                break
        return first

    def _lineage(self, number: int | None) -> Iterator[int]:
        """This version, the one that it was made from, and so on."""
        while number in self.records:
            yield number
            number = self.records[number].undo

    def path(self, number: int, *names: str) -> Path:
        return self._folder.at(_VERSIONS, str(number), *names)

    def has_plan(self, number: int) -> bool:
        return self.path(number).joinpath(_PLAN).exists()

    def load(self, number: int) -> Version:
        self._folder.refuse_links_out(_VERSIONS, str(number))
        record = self._record(number)
        if record.digest != _digest(self.path(number)):
            record = replace(record, search=None)
        paths = self.path(number, _PLAN), self.path(number, _PREVIOUS)
        plans = (read_plan(path) if path.exists() else None for path in paths)
        return Version(record, read(self.path(number)), *plans)

    def plan(self, number: int) -> Plan:
        return read_plan(self.path(number, _PLAN))

    def save(self, version: Version) -> Version:
        """As the next version. Its cohort is read back, so one that is not valid is never kept."""
        number = self.latest + 1
        with new_folder(self.path(number), self._folder.scratch) as draft:
            write_clean(version.cohort, draft)
            try:
                cohort = read(draft)
            except InputError as error:  # their places are in files that nobody will see
                raise InputError(*(problem.message for problem in error.problems)) from error
            for name, plan in ((_PLAN, version.plan), (_PREVIOUS, version.previous)):
                if plan is not None:
                    rows = ((*row[:-1], ";".join(row.objectives)) for row in plan.enrolments)
                    write_csv(draft / name, _PLAN_COLUMNS, rows)
            now = datetime.now().astimezone().isoformat(timespec="seconds")
            record = replace(version.record, saved=now, digest=_digest(draft))
            write_json(draft / _RECORD, asdict(record))
        self.records = self.records | {number: record}  # others may be going through them
        return version._replace(record=record, cohort=cohort)

    def _record(self, number: int) -> Record:
        with read_json(self.path(number, _RECORD)) as data:
            return Record(**data)

    def _listed(self, number: int) -> Record:
        """One damaged version must not bar the way to the others."""
        try:
            return self._record(number)
        except InputError:
            return Record("This version cannot be read")


def _digest(folder: Path) -> str:
    digest = sha256()
    for name in _CONTENT:
        digest.update(sha256(p.read_bytes() if (p := folder / name).exists() else b"").digest())
    return digest.hexdigest()
