"""Numbered versions. Each is a folder with a clean cohort and a plan, and is never changed.

A large folder takes seconds to write. So an edit to one is first stored by itself, as the file
`N.edit.json`, which means version N - 1 with that edit. `finish` later puts a folder in its place.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from hashlib import sha256
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import courseswarm as cs
from courseswarm.files import write_csv
from courseswarm.files.folders import new_folder
from courseswarm.model.arguments import MOST_SEED, one_of, whole
from courseswarm.model.plan import Plan
from courseswarm.reading.clean.files import write_clean
from courseswarm.reading.plan import read_plan
from courseswarm.reports.page.searches import Search
from courseswarm.web.carrying import Editable, Originals, unedited
from courseswarm.web.store.edits import Edit
from courseswarm.web.store.folder import DamageError, Folder, read_json, write_json
from courseswarm.web.store.typed import typed

_VERSIONS, _RECORD, _PLAN, _PREVIOUS = "versions", "version.json", "plan.csv", "previous.csv"
_PLAN_COLUMNS = ("student", "period", "course", "result", "objectives")
_CONTENT = ("students.csv", "courses.csv", "settings.toml", "pins.csv", _PLAN, _PREVIOUS)
_EDIT = ".edit.json"
_AIMS = ("served", "goals", "soonest", "fair", "paper")
_FEW_ROWS = 10_000  # a folder with no more is written at once, in about 0.1 s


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
    cohort: cs.Cohort
    plan: Plan | None = None
    previous: Plan | None = None  # that the search was to change as little as it could


@dataclass(frozen=True)
class _Unfinished:
    """N.edit.json."""

    record: Record
    edit: Edit
    has_plan: bool


class Versions:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        numbers = sorted({*self._edit_numbers(), *folder.numbers(_VERSIONS)})
        self.records = {number: self._listed(number) for number in numbers}
        self.altered: set[int] = set()  # those found to have other files than they were saved with
        with suppress(cs.InputError, OSError):  # its pages will say why it cannot be read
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
        with suppress(cs.InputError):
            if unfinished := self._unfinished(number):
                return unfinished.has_plan
        return self._folder.at(_VERSIONS).joinpath(str(number), _PLAN).exists()

    def load(self, number: int) -> Version:
        edits: list[_Unfinished] = []
        with self._reading(number):
            while unfinished := self._unfinished(number - len(edits)):
                edits.insert(0, unfinished)
        version = self._load_folder(number - len(edits))
        with self._reading(number):
            return _with_edits(version, edits) if edits else version

    def _load_folder(self, number: int) -> Version:
        with self._reading(number):
            record, cohort, previous = self._verified(number), cs.read(self.path(number)), None
            if not 1 <= record.from_period <= cohort.settings.periods:
                message = f"names period {record.from_period}, which the calendar does not have."
                raise cs.InputError(cs.Problem(message, str(self.path(number, _RECORD))))
        if self.path(number, _PREVIOUS).exists():
            with suppress(cs.InputError):  # the version is of use without it, and counts as altered
                previous = read_plan(self.path(number, _PREVIOUS))
        return Version(
            record, cohort, self.plan(number) if self.has_plan(number) else None, previous
        )

    def plan(self, number: int) -> Plan:
        if not self.path(number).exists():
            return self.load(number).plan or Plan(())
        with self._reading(number):
            return read_plan(self.path(number, _PLAN))

    def as_filed(self, version: Version) -> Editable:
        """The version's courses and pins as its files had them, before any edit."""
        record, cohort = version.record, version.cohort
        if record.originals is not None:
            return unedited(cohort, record.originals)
        # Under release 1.1, the first version from those files had their courses as they were.
        for number in (n for n, other in self.records.items() if other.reading == record.reading):
            with suppress(cs.InputError):
                filed = cs.read(self.path(number))
                return Editable(filed.courses, self._pins_of_files(number, filed))
        return Editable(cohort.courses, ())

    def _pins_of_files(self, number: int, cohort: cs.Cohort) -> tuple[cs.Pin, ...]:
        """That version also kept the pins of the one before. In doubt, a pin is the user's."""
        if (before := self.records[number].undo) is None:
            return cohort.pins
        with suppress(cs.InputError):
            kept = set(cs.read(self.path(before)).pins)
            return tuple(pin for pin in cohort.pins if pin not in kept)
        return ()

    def save(self, version: Version) -> Version:
        """As the next version. Its cohort is read back, so one that is not valid is never kept."""
        return self._add(self._write(self.latest + 1, _dated(version), reads_back=True))

    def save_edit(self, version: Version, edit: Edit) -> Version:
        """As the next version, which is the latest with this edit. It may be left to `finish`."""
        number, version, plan = self.latest + 1, _dated(version), version.plan
        tables = version.cohort.students, version.cohort.courses, plan.enrolments if plan else ()
        if sum(map(len, tables)) <= _FEW_ROWS:
            return self._add(self._write(number, version))
        unfinished = _Unfinished(version.record, edit, plan is not None)
        write_json(self._edit_path(number), asdict(unfinished))
        return self._add(version)

    @property
    def are_finished(self) -> bool:
        return not self._edit_numbers()

    def finish(self) -> None:
        """Gives each version its folder. One that cannot be read does not bar the others."""
        known: dict[int, Version] = {}
        damage = None
        for number in self._edit_numbers():
            try:
                if unfinished := self._unfinished(number):
                    before = known.get(number - 1) or self.load(number - 1)
                    known = {number: self._write(number, _with_edits(before, [unfinished]))}
                self._edit_path(number).unlink()
            except cs.InputError as error:
                damage = damage or error
        if damage:
            raise damage

    def _add(self, version: Version) -> Version:
        self.records = self.records | {self.latest + 1: version.record}  # others may be reading
        return version

    def _write(self, number: int, version: Version, *, reads_back: bool = False) -> Version:
        with new_folder(self.path(number), self._folder.scratch) as folder:
            write_clean(version.cohort, folder)
            try:
                cohort = cs.read(folder) if reads_back else version.cohort
            except cs.InputError as error:  # their places are in files that nobody will see
                raise cs.InputError(*(problem.message for problem in error.problems)) from error
            for name, plan in ((_PLAN, version.plan), (_PREVIOUS, version.previous)):
                if plan is not None:
                    rows = ((*row[:-1], ";".join(row.objectives)) for row in plan.enrolments)
                    write_csv(folder / name, _PLAN_COLUMNS, rows)
            record = replace(version.record, digest=_digest(folder))
            write_json(folder / _RECORD, asdict(record))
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
        except cs.InputError as error:
            raise DamageError(*error.problems, remedy) from error
        except OSError as error:
            problem = cs.Problem(f"cannot be read: {error.strerror}.", str(error.filename or ""))
            raise DamageError(problem, remedy) from error

    def _verified(self, number: int) -> Record:
        """The record, without its proofs if the other files are no longer as they were saved."""
        if unfinished := self._unfinished(number):
            return unfinished.record
        self._folder.refuse_links_out(_VERSIONS, str(number))
        record = self._record(number)
        if record.digest == _digest(self.path(number)):
            self.altered.discard(number)
            return record
        self.altered.add(number)
        return replace(record, search=None)

    def _record(self, number: int) -> Record:
        if unfinished := self._unfinished(number):
            return unfinished.record
        with read_json(self.path(number, _RECORD)) as data:
            return _checked(typed(Record, data), number)

    def _edit_numbers(self) -> list[int]:
        stems = (p.name.removesuffix(_EDIT) for p in self._folder.at(_VERSIONS).glob(f"*{_EDIT}"))
        return sorted(int(stem) for stem in stems if re.fullmatch("[1-9][0-9]{0,8}", stem))

    def _edit_path(self, number: int) -> Path:
        return self._folder.at(_VERSIONS, f"{number}{_EDIT}")

    def _unfinished(self, number: int) -> _Unfinished | None:
        """None if the version has a folder. Another process may give it one at any moment."""
        folder, file = self._folder.at(_VERSIONS) / str(number), self._edit_path(number)
        if folder.exists() or not file.exists():
            return None
        try:
            with read_json(file) as data:
                unfinished = typed(_Unfinished, data)
                _checked(unfinished.record, number)
                return unfinished
        except DamageError:
            if folder.exists():
                return None
            raise

    def _listed(self, number: int) -> Record:
        """One damaged version must not bar the way to the others."""
        try:
            return self._record(number)
        except cs.InputError:
            return Record("This version cannot be read: its version.json is missing or damaged")


def _checked(record: Record, number: int) -> Record:
    one_of("aim", record.aim, _AIMS)
    whole("seed", record.seed, 0, MOST_SEED)
    whole("reading", record.reading, 0)
    whole("undo", record.undo or 0, 0, number - 1)  # or undoing would go round in a circle
    return record


def _with_edits(version: Version, edits: Sequence[_Unfinished]) -> Version:
    draft = cs.Draft(version.cohort, version.plan)
    for unfinished in edits:
        unfinished.edit.apply(draft)
    return Version(edits[-1].record, draft.cohort, Plan(draft.plan) if edits[-1].has_plan else None)


def _dated(version: Version) -> Version:
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    return version._replace(record=replace(version.record, saved=now, digest=""))


def _digest(folder: Path) -> str:
    digest = sha256()
    for name in _CONTENT:
        digest.update(sha256(p.read_bytes() if (p := folder / name).is_file() else b"").digest())
    return digest.hexdigest()
