"""CSV, TSV and their kin, with any usual separator."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.sources.encodings import find_encoding
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.headers import COMPLETE, Layout

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([,;\t|:])"?\s*', re.IGNORECASE)  # Excel hides this line
_OTHER_FORMAT = re.compile(r"\s*(<[?!a-zA-Z]|%PDF|\{\\rtf|\[?\s*\{\s*\")")
_LINES_SAMPLED = 100


def delimited_grid(data: bytes, name: str, layout: Layout, encoding: str = "") -> Grid:
    _check_size(data, name)
    encoding, warnings = find_encoding(data, name, encoding)
    sample = list(islice(_lines(data, encoding), _LINES_SAMPLED))
    if sample and _OTHER_FORMAT.match(sample[0]):
        remedy = "Open it in a spreadsheet, and save it as .xlsx or as CSV."
        raise InputError(Problem(f"is neither a table of text nor a workbook. {remedy}", name))

    stated = _SEPARATOR_LINE.fullmatch(sample[0]) if sample else None
    separator = stated[1] if stated else _separator(sample, layout)

    def lines() -> Iterator[str]:
        return islice(_lines(data, encoding), 1 if stated else 0, None)

    return Grid(name, _records(lines(), lines(), separator, name), warnings=warnings)


def _check_size(data: bytes, name: str) -> None:
    if len(data) > limits.ROWS and _line_ends(data) > limits.ROWS:
        raise InputError(Problem(f"has more than {limits.ROWS:,} lines, the limit.", name))
    for end in range(limits.LINE_BYTES, len(data), limits.LINE_BYTES):
        if all(data.find(mark, end - limits.LINE_BYTES, end) < 0 for mark in b"\n\r"):
            limit = f"{limits.LINE_BYTES >> 20} MiB"
            raise InputError(Problem(f"has a line of more than {limit}, the limit.", name))


def _line_ends(data: bytes) -> int:
    """LF, CR, or the two together, which UTF-16 and UTF-32 pad with zeros."""
    if b"\r" not in data:
        return data.count(b"\n")
    pairs = sum(data.count(b"\r" + b"\0" * zeros + b"\n") for zeros in (0, 1, 3))
    return data.count(b"\n") + data.count(b"\r") - pairs


def _separator(sample: list[str], layout: Layout) -> str:
    """The separator under which a line is the header, or comes nearest to it."""
    best = (0, 0, ",")
    for line in sample:
        for separator in _SEPARATORS:
            if separator in line:
                row = _split(line[:20_000], separator)
                best = max(best, (layout.score(row), len(row), separator))
        if best[0] >= COMPLETE:
            break
    return best[2]


def _lines(data: bytes, encoding: str) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding, newline="")


def _split(line: str, separator: str) -> list[str]:
    """One line, with misplaced quotes read as a spreadsheet reads them."""
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _records(
    lines: Iterator[str], again: Iterator[str], separator: str, name: str
) -> Iterator[list[str]]:
    """`again` has the same lines, for a second look at one that the strict reader rejects."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    rows = lines_read = lines_read_again = 0
    while True:
        try:
            for row in reader:
                rows, lines_read = rows + 1, reader.line_num
                yield row
            return
        except csv.Error as error:
            line = next(islice(again, lines_read - lines_read_again, None))
            is_one_line = reader.line_num == lines_read + 1
            rows, lines_read, lines_read_again = rows + 1, lines_read + 1, lines_read + 1
            if is_one_line and len(line) > csv.field_size_limit():
                raise InputError(Problem("a cell is too long. Shorten it.", name, rows)) from error
            # Text after a closing quote does no harm. An open quote would swallow other rows.
            if not is_one_line or line.count('"') % 2:
                message = 'a quote mark (") is never closed. Correct that cell.'
                raise InputError(Problem(message, name, rows)) from error
            yield _split(line, separator)
