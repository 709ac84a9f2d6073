"""Excel's usual format: xlsx and xlsm."""

import re
from typing import IO
from xml.etree import ElementTree

from courseswarm.reading.sources.formats.outline import ERROR, UNCALCULATED, Outline
from courseswarm.reading.sources.formats.package import Package

_FILLED_CELL = re.compile(rb' r="([A-Z]+)(\d+)"[^>]*+(?<!/)>')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c(?=[^>]*\st="e")[^>]*?\sr="([A-Z]+)(\d+)"')
_BARE_FORMULA = re.compile(  # no result is stored; a formula that gave "" is typed as text
    rb'<c(?![^>]*\st="str")\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*><f\b[^>]*+(?:(?<=/)>|>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)


def outline(package: Package, sheet: str) -> Outline:
    sheets = package.elements("xl/workbook.xml")
    link = next(e["id"] for e in sheets if e.get("name") == sheet and "id" in e)
    part = package.linked("workbook.xml", link)
    return _by_patterns(package.open(part)) or _by_parsing(package.open(part))


def _by_patterns(stream: IO[bytes]) -> Outline | None:
    """Quick, but only for cells that are written as Excel writes them."""
    found, rest = Outline(), b""
    while block := stream.read(1 << 22):
        block = rest + block
        rest = block[-10_000:]  # blocks overlap, so that no cell is cut in two
        if _has_unusual_cell(block):
            return None
        if cells := _FILLED_CELL.findall(block):
            letters, numbers = map(set, zip(*cells, strict=True))
            found.reach(max(map(int, numbers)) - 1, max(map(_column, letters)))
        for sign, pattern, fault in (
            (b't="e"', _ERROR_CELL, ERROR),
            (b"<f", _BARE_FORMULA, UNCALCULATED),
        ):
            for column, row in pattern.findall(block) if sign in block else ():
                found.faults[int(row) - 1, _column(column)] = fault
    return found


def _has_unusual_cell(block: bytes) -> bool:
    """Some writers leave out a cell's place, or put a prefix on each tag."""
    end = block.rfind(b">")
    return (
        b"<c>" in block
        or b":row" in block
        or block.count(b"<c ", 0, end) > block.count(b'<c r="', 0, end)
    )


def _by_parsing(stream: IO[bytes]) -> Outline:
    found, row = Outline(), -1
    for _, element in ElementTree.iterparse(stream):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            place = re.fullmatch("([A-Z]+)([0-9]+)", cell.get("r", ""))
            column = _column(place[1].encode()) if place else column + 1
            own_row = int(place[2]) - 1 if place else row
            inner = {child.tag.rpartition("}")[2]: child.text for child in cell}
            if inner:
                found.reach(own_row, column)
            if cell.get("t") == "e":
                found.faults[own_row, column] = ERROR
            elif "f" in inner and not inner.get("v") and cell.get("t") != "str":
                found.faults[own_row, column] = UNCALCULATED
        element.clear()
    return found


def _column(letters: bytes) -> int:
    digits = enumerate(reversed(letters[:8]))
    return int(sum((letter - 64) * 26**place for place, letter in digits)) - 1
