"""Numbered versions. Each is a clean cohort with a plan, written whole and never changed."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from hashlib import sha256
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from courseswarm.api.cohort import read
from courseswarm.files import write_csv
from courseswarm.files.folders import new_folder
from courseswarm.model.arguments import MOST_SEED, one_of, whole
from courseswarm.model.cohort import Cohort, Pin
from courseswarm.model.errors import InputError, Problem
from courseswarm.model.plan import Plan
from courseswarm.planning.editing.carrying import Originals, unedited
from courseswarm.planning.search.options import AIMS
from courseswarm.reading.clean.files import write_clean
from courseswarm.reading.plan import read_plan
from courseswarm.web.store.folder import DamageError, Folder, read_json, write_json
from courseswarm.web.store.searches import Search
from courseswarm.web.store.typed import typed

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
    search: Search | None = None  # what it found and proved, if it made this very plan
    digest: str = ""  # of the other files, so that no proof outlives an edit to them
    originals: Originals | None = None  # release 1.1 did not write them
    shift: int = 0  # all that moves of the calendar's start have added to the periods' numbers


class Version(NamedTuple):
    record: Record
    cohort: Cohort
    plan: Plan | None = None
    previous: Plan | None = None  # that the search was to change as little as it could


class Versions:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self.records = {number: self._listed(number) for number in folder.numbers(_VERSIONS)}
        self.altered: set[int] = set()  # those found to have other files than they were saved with
        with suppress(InputError, OSError):  # its pages will say why it cannot be read
            self._verified(self.latest)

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
        return self._folder.at(_VERSIONS).joinpath(str(number), _PLAN).exists()

    def load(self, number: int) -> Version:
        with self._reading(number):
            record, cohort, previous = self._verified(number), read(self.path(number)), None
            if not 1 <= record.from_period <= cohort.settings.periods:
                message = f"names period {record.from_period}, which the calendar does not have."
                raise InputError(Problem(message, str(self.path(number, _RECORD))))
        if self.path(number, _PREVIOUS).exists():
            with suppress(InputError):  # the version is of use without it, and counts as altered
                previous = read_plan(self.path(number, _PREVIOUS))
        return Version(
            record, cohort, self.plan(number) if self.has_plan(number) else None, previous
        )

    def plan(self, number: int) -> Plan:
        with self._reading(number):
            return read_plan(self.path(number, _PLAN))

    def as_filed(self, version: Version) -> Cohort:
        """The version's courses and pins as its files had them, before any edit."""
        record, cohort = version.record, version.cohort
        if record.originals is not None:
            return unedited(cohort, record.originals)
        # Under release 1.1, the first version from those files had their courses as they were.
        for number in (n for n, other in self.records.items() if other.reading == record.reading):
            with suppress(InputError):
                filed = read(self.path(number))
                return filed._with(pins=self._pins_of_files(number, filed))
        return cohort._with(pins=())

    def _pins_of_files(self, number: int, cohort: Cohort) -> tuple[Pin, ...]:
        """That version also kept the pins of the one before. In doubt, a pin is the user's."""
        if (before := self.records[number].undo) is None:
            return cohort.pins
        with suppress(InputError):
            kept = set(read(self.path(before)).pins)
            return tuple(pin for pin in cohort.pins if pin not in kept)
        return ()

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

    @contextmanager
    def _reading(self, number: int) -> Iterator[None]:
        """Gives a failure to read the version's files its remedy."""
        remedy = (
            f"Version {number} cannot be read. Put its files back from a backup, or else restore "
            "another version."
        )
        try:
            yield
        except InputError as error:
            raise DamageError(*error.problems, remedy) from error
        except OSError as error:
            problem = Problem(f"cannot be read: {error.strerror}.", str(error.filename or ""))
            raise DamageError(problem, remedy) from error

    def _verified(self, number: int) -> Record:
        """The record, without its proofs if the other files are no longer as they were saved."""
        self._folder.refuse_links_out(_VERSIONS, str(number))
        record = self._record(number)
        if record.digest == _digest(self.path(number)):
            self.altered.discard(number)
            return record
        self.altered.add(number)
        return replace(record, search=None)

    def _record(self, number: int) -> Record:
        with read_json(self.path(number, _RECORD)) as data:
            record = typed(Record, data)
            one_of("aim", record.aim, AIMS)
            whole("seed", record.seed, 0, MOST_SEED)
            whole("reading", record.reading, 0)
            whole("undo", record.undo or 0, 0, number - 1)  # or undoing would go round in a circle
            return record

    def _listed(self, number: int) -> Record:
        """One damaged version must not bar the way to the others."""
        try:
            return self._record(number)
        except InputError:
            return Record("This version cannot be read: its version.json is missing or damaged")


def _digest(folder: Path) -> str:
    digest = sha256()
    for name in _CONTENT:
        digest.update(sha256(p.read_bytes() if (p := folder / name).is_file() else b"").digest())
    return digest.hexdigest()
