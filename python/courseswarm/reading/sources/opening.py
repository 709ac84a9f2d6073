"""From a path or an object to a grid. A file is known by its content, not by its name."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from courseswarm.model.errors import InputError, Problem
from courseswarm.model.plan import CUT_SHORT
from courseswarm.reading import limits
from courseswarm.reading.sources.delimited import delimited_grid
from courseswarm.reading.sources.objects import objects_grid
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.headers import Layout, find_header, simplify

if TYPE_CHECKING:
    from courseswarm.reading.sources.workbook import Workbook

_WORKBOOK_SIGNS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe has no size, so it is read up to the limit.
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > most else file.read() if size else file.read(most + 1)
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}.", str(path))) from error
    if max(size, len(data)) > most:
        raise InputError(Problem(f"is larger than {most >> 20} MiB, the limit.", path.name))
    return data


def open_workbook(data: bytes, name: str) -> "Workbook | None":
    if not data.startswith(_WORKBOOK_SIGNS):
        return None
    from courseswarm.reading.sources.workbook import Workbook

    return Workbook(data, name)


def named_sheet(book: "Workbook", names: tuple[str, ...]) -> str | None:
    by_name = {simplify(sheet): sheet for sheet in reversed(book.sheets)}
    return next((by_name[name] for name in names if name in by_name), None)


def choose_sheet(book: "Workbook", layout: Layout) -> str:
    """The sheet with the table's name, or else the only one with its columns."""
    if named := named_sheet(book, layout.sheets):
        return named
    if layout.name == "plan" and "Plan" + CUT_SHORT in book.sheets:
        raise InputError(Problem("holds only a part of the plan. Use plan.csv.", book.name))
    if len(book.visible) == 1:
        return book.visible[0]
    fitting = [sheet for sheet in book.visible if find_header(book.grid(sheet).rows, layout)]
    if len(fitting) == 1:
        return fitting[0]
    sheets = ", ".join(f'"{sheet}"' for sheet in fitting or book.visible)
    remedy = f'Rename the right one of {sheets} to "{layout.name.title()}".'
    raise InputError(
        Problem(f"it is not clear which sheet has the {layout.name}. {remedy}", book.name)
    )


def open_grid(source: Any, layout: Layout, encoding: str = "") -> Grid:
    if isinstance(source, Grid):
        return source
    if not is_path(source):
        return objects_grid(source, layout, layout.name)
    path = Path(source)
    data = read_bytes(path)
    if book := open_workbook(data, path.name):
        return book.grid(choose_sheet(book, layout))
    return delimited_grid(data, path.name, layout, encoding)
