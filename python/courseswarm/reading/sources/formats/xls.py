"""Excel's old format, whose records [MS-XLS] describes."""

import io
import struct
from collections.abc import Iterator

import olefile

from courseswarm.reading.sources.formats.outline import ERROR, Outline

_FORMULA, _END, _PASSWORD, _SHEET, _NUMBERS, _BOOL_OR_ERROR, _BEGIN = 6, 10, 47, 133, 189, 517, 2057
_CELLS = frozenset((_FORMULA, _NUMBERS, _BOOL_OR_ERROR, 214, 253, 515, 516, 638))


def outlines(data: bytes) -> list[Outline]:
    """Of every sheet, charts included, in order. Calamine loads them all at once."""
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        name = next(filter(container.exists, ("Workbook", "Book")), None)
        stream = container.openstream(name).read() if name else b""
    records = list(_records(stream, 0))
    if any(kind == _PASSWORD for kind, _ in records):
        return []  # calamine says so
    starts = [struct.unpack_from("<I", content)[0] for kind, content in records if kind == _SHEET]
    found = {start: _outline(stream, start) for start in set(starts)}
    return [found[start] for start in starts]


def _outline(stream: bytes, start: int) -> Outline:
    found = Outline()
    for kind, content in _records(stream, start):
        if kind in _CELLS:
            row, column = struct.unpack_from("<HH", content)
            found.reach(row, int.from_bytes(content[-2:], "little") if kind == _NUMBERS else column)
            is_result = kind == _FORMULA and content[12:14] == b"\xff\xff"
            if (kind == _BOOL_OR_ERROR and content[7]) or (is_result and content[6] == 2):
                found.faults[row, column] = ERROR
    return found


def _records(stream: bytes, place: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that begins here, leaving out those inside it, such as charts."""
    depth = 0
    while place + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, place)
        place += 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[place - size : place]
