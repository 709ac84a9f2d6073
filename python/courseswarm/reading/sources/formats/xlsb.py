"""Excel's binary format, whose records [MS-XLSB] describes."""

import struct
from collections.abc import Iterator

from courseswarm.reading.sources.formats.outline import ERROR, Outline
from courseswarm.reading.sources.formats.package import Package

_ROW, _SHEET, _MERGED = 0, 156, 176
_FILLED_CELLS = frozenset((*range(2, 12), 62))
_ERROR_CELLS = (3, 11)  # a value, and the result of a formula


def outline(package: Package, sheet: str) -> Outline:
    link = dict(_sheets(package.open("xl/workbook.bin").read()))[sheet]
    data = package.open(package.linked("workbook.bin", link)).read()
    found, row = Outline(), 0
    for kind, start in _records(data):
        if kind in _FILLED_CELLS:
            [column] = struct.unpack_from("<I", data, start)
            found.reach(row, column)
            if kind in _ERROR_CELLS:
                found.faults[row, column] = ERROR
        elif kind == _ROW:
            [row] = struct.unpack_from("<I", data, start)
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", data, start)
            found.merged.append(((top, left), (bottom, right)))
    return found


def _sheets(data: bytes) -> Iterator[tuple[str, str]]:
    """The name of each sheet, and the link to its part."""
    for kind, start in _records(data):
        if kind == _SHEET:
            link, end = _text(data, start + 8)
            yield _text(data, end)[0], link


def _text(data: bytes, start: int) -> tuple[str, int]:
    [length] = struct.unpack_from("<i", data, start)  # -1 for no text
    end = start + 4 + 2 * max(length, 0)
    return data[start + 4 : end].decode("utf-16-le"), end


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """The kind of each record, and where its content starts."""
    place = 0
    while place < len(data):
        kind, place = _number(data, place)
        size, place = _number(data, place)
        yield kind, place
        place += size


def _number(data: bytes, place: int) -> tuple[int, int]:
    """Seven bits a byte, with the eighth set if more follow."""
    value = 0
    for shift in (0, 7, 14, 21):
        byte, place = data[place], place + 1
        value |= (byte & 127) << shift
        if byte < 128:
            break
    return value, place
