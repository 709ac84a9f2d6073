"""CSV that a spreadsheet opens with the right letters, and without running any of it."""

import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import IO, Any

from courseswarm.files.whole import StrPath, write_whole

# Text that already has apostrophes before the sign gets one more, so that `unguard` is exact.
_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NEEDS_QUOTES = re.compile('[,"\r\n]')
_NEEDS_CARE = re.compile(f"{_NEEDS_QUOTES.pattern}|\0{_FORMULA.pattern}")  # in texts joined by \0
_BYTE_ORDER_MARK = "\ufeff"  # without it, Excel reads UTF-8 as the local code page
_ROWS_AT_ONCE = 4096


def guard(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def unguard(text: str) -> str:
    """Undo `guard`, and nothing else."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


class _Fields(dict[object, str]):
    """Each distinct value as a field of CSV, worked out once, since a plan repeats most of them."""

    def __missing__(self, cell: object) -> str:
        if isinstance(cell, float) and cell.is_integer():
            cell = int(cell)  # they are one key
        text = "" if cell is None else str(guard(cell))
        if _NEEDS_QUOTES.search(text):
            text = '"' + text.replace('"', '""') + '"'
        self[cell] = text
        return text


def as_fields(cells: Sequence[Any]) -> Sequence[str]:
    """Each as a field of CSV. Ids are many, and seldom need any change."""
    with suppress(TypeError):  # not all are text
        text = "\0".join(["", *cells])
        if not (any(sign in text for sign in ',"\r\n=+-@') and _NEEDS_CARE.search(text)):
            return cells
    return list(map(_Fields().__getitem__, cells))


def write_csv(
    target: StrPath | IO[Any], header: Sequence[str], rows: Iterable[Sequence[object]]
) -> None:
    """Write a table to a path, whole, or to a text stream opened as UTF-8 with `newline=""`."""
    if isinstance(target, str | os.PathLike):
        with write_whole(target) as stream:
            write_csv(stream, header, rows)
        return
    target.write(_BYTE_ORDER_MARK)
    as_field = _Fields().__getitem__
    lines = (",".join(map(as_field, row)) or '""' for row in chain([header], rows))
    while batch := list(islice(lines, _ROWS_AT_ONCE)):
        target.write("\r\n".join([*batch, ""]))
