"""Which file or sheet holds each part of a cohort."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from courseswarm.model.errors import InputError, Problem
from courseswarm.reading.cells.text import listing, nearest, quote
from courseswarm.reading.settings.entries import SHEETS
from courseswarm.reading.sources.opening import (
    choose_sheet,
    is_path,
    named_sheet,
    open_grid,
    open_workbook,
    read_bytes,
)
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.headers import Layout, find_header, simplify

if TYPE_CHECKING:
    from courseswarm.reading.sources.workbook import Workbook

PARTS = ("students", "courses", "settings", "pins")
WORKBOOK = "cohort.xlsx"

_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_TABLES = (".csv", ".tsv", ".txt", *_WORKBOOKS)
_SUFFIXES = dict.fromkeys(PARTS, _TABLES) | {"settings": (".toml", *_TABLES), "cohort": _WORKBOOKS}


class Whereabouts:
    """The source of each part. One that is not among `parts` is looked for in the workbook."""

    def __init__(self, parts: dict[str, Any], files: list[Path]) -> None:
        self.parts, self.files = parts, files
        self.book: Workbook | None = None
        self.warnings: list[Problem] = []

    def grid(self, layout: Layout, encoding: str) -> Grid:
        if self.book and layout.name not in self.parts:
            return self.book.grid(choose_sheet(self.book, layout))
        return open_grid(self.parts.get(layout.name, ()), layout, encoding)


def locate(path: Path | None, named: dict[str, Any]) -> Whereabouts:
    """Find a cohort in a folder or a workbook. Parts that are `named` replace its own."""
    found = Whereabouts(named, files=[Path(source) for source in named.values() if is_path(source)])
    if path is None:
        if not {"students", "courses"} <= named.keys():
            raise InputError(
                "Name a cohort's folder or workbook, or both its students and its courses."
            )
    elif path.is_dir():
        _look_in_folder(path, found)
    else:
        _look_in_workbook(path, found)
    return found


def _look_in_folder(folder: Path, found: Whereabouts) -> None:
    files = cohort_files(folder)
    found.files += (path for paths in files.values() for path in paths)
    for part in PARTS:
        if part in files and part not in found.parts:
            found.parts[part] = _only(files[part], part)
    has_tables = "students" in files or "courses" in files
    lacking = [part for part in PARTS[:2] if part not in found.parts]
    if "cohort" in files and (lacking or not has_tables):
        _look_in_workbook(_only(files["cohort"], "cohort"), found)
    elif lacking and not has_tables and (book := lone_workbook(folder)):
        _look_in_workbook(book, found)
    elif lacking:
        raise InputError(*(_missing_file(part, folder) for part in lacking))
    elif "cohort" in files:
        message = f"ignored {quote(files['cohort'][0].name)}, since other files hold the cohort."
        found.warnings.append(Problem(message, str(folder)))
    for part in files:
        if found.book and (sheet := named_sheet(found.book, (part,))) and part in PARTS:
            message = f"ignored the sheet {quote(sheet)}, since the folder has a file for it."
            found.warnings.append(Problem(message, found.book.name))
    names = [p.name for p in folder.iterdir() if p.suffix.lower() in (*_TABLES, ".toml", ".ini")]
    _warn_of_near_misses(names, str(folder), found)


def _look_in_workbook(path: Path, found: Whereabouts) -> None:
    if not path.exists():
        raise InputError(Problem("there is no such folder or file.", str(path)))
    found.book = open_workbook(read_bytes(path), path.name)
    if found.book is None:
        remedy = "Name the folder that holds it, or use --students and --courses."
        raise InputError(Problem(f"is neither a folder nor a workbook. {remedy}", str(path)))
    if len(found.book.sheets) < 2 and not {"students", "courses"} & found.parts.keys():
        remedy = 'It needs the sheets "Students" and "Courses"; or use --students and --courses.'
        raise InputError(Problem(f"has only one sheet. {remedy}", path.name))
    found.files.append(path)
    for part, names in (("settings", SHEETS), ("pins", layouts.PINS.sheets)):
        if part not in found.parts and (sheet := named_sheet(found.book, names)):
            found.parts[part] = found.book.grid(sheet)
    _look_for_terms(found.book, found)
    _warn_of_near_misses(found.book.sheets, path.name, found)
    found.parts.setdefault("pins", ())


def _look_for_terms(book: "Workbook", found: Whereabouts) -> None:
    if sheet := named_sheet(book, layouts.TERMS.sheets):
        if find_header(book.grid(sheet).rows, layouts.TERMS):
            found.parts["terms"] = book.grid(sheet)
        else:
            message = f'ignored the sheet {quote(sheet)}, which lacks "name", "start" or "end".'
            found.warnings.append(Problem(message, book.name))


def _warn_of_near_misses(names: list[str], place: str, found: Whereabouts) -> None:
    others = [name for name in names if Path(name).stem.lower() not in PARTS]
    for part in PARTS[2:]:
        if part not in found.parts and (near := _near_miss(part, others)):
            message = f'ignored {quote(near)}. If it holds the {part}, rename it to "{part}".'
            found.warnings.append(Problem(message, place))
    for name in others:
        setting = Path(name).stem.lower()
        is_sheet_of_terms = setting == "terms" and found.book and name in found.book.sheets
        if setting in ("terms", "holidays") and not is_sheet_of_terms:
            message = f"ignored {quote(name)}. Give the {setting} in the settings."
            found.warnings.append(Problem(message, place))


def cohort_files(folder: Path) -> dict[str, list[Path]]:
    """The files in a folder for each part, and under "cohort" those that may hold all parts."""
    found: dict[str, list[Path]] = {}
    for path in sorted(folder.iterdir()) if folder.is_dir() else ():
        stem, suffix = path.stem.lower().strip().removesuffix(".toml"), path.suffix.lower()
        if suffix in _SUFFIXES.get(stem, ()):
            found.setdefault(stem, []).append(path)
    return found


def _only(paths: list[Path], part: str) -> Path:
    if len(paths) > 1:
        names = listing(path.name for path in paths)
        message = f"has several files for the {part}: {names}. Keep one, or name the one to read."
        raise InputError(Problem(message, str(paths[0].parent)))
    return paths[0]


def lone_workbook(folder: Path) -> Path | None:
    """The folder's only workbook, leaving aside plans and a spreadsheet's lock files."""
    books = [
        path
        for path in folder.iterdir()
        if path.suffix.lower() in _WORKBOOKS
        and not path.name.lower().startswith(("plan", "~$", "."))
    ]
    return books[0] if len(books) == 1 else None


def _near_miss(part: str, names: list[str]) -> str | None:
    """A file or sheet that may have been meant as this part."""
    keys = {simplify(name.partition(".")[0]): name for name in names}
    near = next(
        (key for key in keys if key.startswith(part[:-1]) and len(key) < len(part) + 6), None
    )
    return keys.get(near or (nearest(part, keys, 0.8) if keys else "") or "")


def _missing_file(part: str, folder: Path) -> Problem:
    tables = [path.name for path in sorted(folder.iterdir()) if path.suffix.lower() in _TABLES]
    near = _near_miss(part, tables)
    remedy = f"Rename {quote(near)}" if near else "Add one"
    return Problem(f"has no {part}.csv. {remedy}, or name the file with --{part}.", str(folder))


def refuse_existing_cohort(folder: Path) -> None:
    if found := cohort_files(folder):
        names = listing(path.name for paths in found.values() for path in paths)
        raise InputError(Problem(f"already holds {names}. Choose another folder.", str(folder)))
