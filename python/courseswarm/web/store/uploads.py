"""The files that were brought, as they came, and how they are to be read."""

import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from io import BytesIO
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import IO, Any

import courseswarm as cs
from courseswarm.files import write_together
from courseswarm.files.folders import new_folder
from courseswarm.model.arguments import one_of, whole
from courseswarm.reading import limits
from courseswarm.reading.review.intake import Intake
from courseswarm.reading.review.reviewing import LAYOUTS, Export, Review, Reviewed, review
from courseswarm.reading.sources.opening import read_bytes
from courseswarm.web.store.corrections import carried_corrections, carried_settings
from courseswarm.web.store.folder import DamageError, Folder, read_json, write_json
from courseswarm.web.store.typed import typed

_UPLOADS, _READING = "uploads", "reading.json"
_UNSAFE = re.compile(r'[<>:"|?*\x00-\x1f\x7f\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.I)
_TERM_FIELDS = {"name", "start", "end"}
_LONGEST_NAME = 60  # characters, which may have four bytes each


Settings = dict[str, str | list[dict[str, str]]]  # texts as typed; only the terms are a list


@dataclass(frozen=True)
class Filed:
    """What the last files with settings said, so that a change in newer ones can be told."""

    settings: Settings = field(default_factory=dict)
    mappings: dict[str, dict[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Reading:
    """reading.json. Files are named from `uploads`."""

    revision: int = 0
    sheets: list[tuple[str, str]] = field(default_factory=list)  # each file and sheet to choose
    tables: dict[str, Export] = field(default_factory=dict)
    settings: Settings = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # on the last upload
    filed: Filed | None = None  # release 1.1 did not write it


class Uploads:
    def __init__(self, folder: Folder, last_used: int = 0) -> None:
        """`last_used` is the highest revision that a version came from."""
        self._folder, self._last_used, self.reading = folder, last_used, Reading(filed=Filed())
        self.damage: cs.Problem | None = None  # to reading.json, until it is written anew
        if folder.at(_READING).exists() or last_used:
            try:
                with read_json(folder.at(_READING)) as data:
                    self.reading = _checked(typed(Reading, data))
            except DamageError as error:
                self.damage = error.problems[0]

    def change(self, **changes: Any) -> None:
        revision = max(self.reading.revision, self._last_used) + 1
        reading, path = (
            replace(self.reading, **changes, revision=revision),
            self._folder.at(_READING),
        )
        if self.damage and path.exists():  # someone may yet mend it
            names = (path.with_stem(f"reading-damaged-{number}") for number in count(1))
            path.rename(next(name for name in names if not os.path.lexists(name)))
        write_json(path, asdict(reading))
        self.reading, self.damage = reading, None

    def correct(self, name: str, export: Export) -> None:
        self.change(tables=self.reading.tables | {name: export})

    def review(self, reading: Reading) -> Review:
        for export in reading.tables.values():
            self._folder.at(_UPLOADS, export.file)
        return review(self._folder.at(_UPLOADS), reading.tables, reading.settings)

    def add(self, files: Iterable[tuple[str, IO[bytes]]], *, afresh: bool = False) -> None:
        """Keeps all the files or none."""
        earlier = Reading(filed=Filed()) if afresh else self.reading
        earlier = replace(earlier, filed=earlier.filed or self._read_settings_again())
        number = str(max(self._folder.numbers(_UPLOADS), default=0) + 1)
        with new_folder(self._folder.at(_UPLOADS, number), self._folder.scratch) as draft:
            intake = Intake(_write(files, draft))
        try:
            self._take(intake, number, earlier)
        except Exception:
            shutil.rmtree(self._folder.at(_UPLOADS, number), ignore_errors=True)
            raise

    def _take(self, intake: Intake, number: str, earlier: Reading) -> None:
        """What the user set or corrected stays, unless the new files changed it too."""
        older = earlier.filed or Filed()
        filed = Filed(intake.settings or older.settings, older.mappings | intake.mappings)
        settings = carried_settings(older.settings, earlier.settings, filed.settings)
        intake.mappings = {
            name: mapping
            for name, mapping in intake.mappings.items()
            if name not in earlier.tables or mapping != older.mappings.get(name)
        }
        tables = {
            name: replace(export, mapping=intake.mappings.get(name, export.mapping))
            for name, export in earlier.tables.items()
        }
        places = {(s.path, s.name): (f"{number}/{s.path.name}", s.name) for s in intake.sheets}
        mappings = {name: export.mapping for name, export in tables.items()}
        notes = list(map(str, intake.warnings))
        for name, (sheet, mapping) in intake.assigned(mappings).items():
            old, new = tables.get(name), Export(*places[sheet.path, sheet.name], mapping)
            tables[name] = self.succeeding(name, old, new, settings) if old else new
            if old and (made := len(old.cells) + len(old.ignored_rows)):
                kept = len(tables[name].cells) + len(tables[name].ignored_rows)
                notes.append(f"Your corrections to the {name}: {kept:,} of {made:,} still apply.")
        sheets = [*earlier.sheets, *places.values()]
        self.change(sheets=sheets, tables=tables, settings=settings, notes=notes, filed=filed)

    def succeeding(self, name: str, old: Export, new: Export, settings: Settings) -> Export:
        """`new`, with those corrections of `old` that apply to it."""

        def as_it_came(export: Export) -> Reviewed | None:
            alone = Reading(tables={name: export}, settings=settings)
            return self.review(alone).tables.get(name)

        if old == Export(old.file, old.sheet, new.mapping):
            return new
        older, newer = as_it_came(Export(old.file, old.sheet, old.mapping)), as_it_came(new)
        if older is None or newer is None:
            return new
        carried = carried_corrections(old, older, newer)
        # The mapping may name columns by headings that the user gave them.
        return replace(carried, mapping=old.mapping) if older.header == newer.header else carried

    def _read_settings_again(self) -> Filed:
        """From the last upload that had any."""
        for number in map(str, reversed(self._folder.numbers(_UPLOADS))):
            with suppress(cs.InputError):
                self._folder.refuse_links_out(_UPLOADS, number)
                intake = Intake(sorted(self._folder.at(_UPLOADS, number).glob("*")))
                if intake.settings or intake.mappings:
                    return Filed(intake.settings, intake.mappings)
        return Filed()

    def add_copies(self, paths: Iterable[Path]) -> None:
        self.add(((path.name, BytesIO(read_bytes(path))) for path in paths), afresh=True)


def _checked(reading: Reading) -> Reading:
    """Raises ValueError for a value that has the right type, but that the app never writes."""
    whole("revision", reading.revision, 1)
    for name, export in reading.tables.items():
        one_of("table", name, LAYOUTS)
        for row in (*export.ignored_rows, *(cell[0] for cell in export.cells)):
            whole("row", row, 1, limits.ROWS)
        headed, mended = (pair[0] for pair in export.headings), (cell[1] for cell in export.cells)
        for column in (*export.ignored_columns, *headed, *mended):
            whole("column", column, 1, limits.LINE_BYTES)
        if "\0" in export.file:
            raise ValueError("No file has such a name.")
    for name, value in reading.settings.items():
        is_terms = isinstance(value, list) and all(set(term) == _TERM_FIELDS for term in value)
        if not (is_terms if name == "terms" else isinstance(value, str)):
            raise ValueError(f"The setting {name} is of the wrong kind.")
    return reading


def _write(files: Iterable[tuple[str, IO[bytes]]], folder: Path) -> list[Path]:
    names: dict[str, str] = {}
    with write_together(folder) as group:
        for given, stream in files:
            name = safe_name(given)
            while name.casefold() in names:
                name = f"_{name}"
            names[name.casefold()] = name
            with group.open(name, binary=True) as file:
                shutil.copyfileobj(stream, file)
    if not names:
        raise cs.InputError("No file was chosen.")
    return [folder / name for name in names.values()]


def safe_name(given: str) -> str:
    """Without folders, and valid on every system."""
    name = _UNSAFE.sub("_", PureWindowsPath(given).name)[-_LONGEST_NAME:].strip(". ")
    return f"_{name}" if not name or _DEVICE.match(name) else name
