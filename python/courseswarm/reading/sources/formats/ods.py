"""The OpenDocument format."""

from collections.abc import Iterator
from itertools import product
from xml.etree import ElementTree

from courseswarm.reading import limits
from courseswarm.reading.sources.formats.outline import ERROR, UNCALCULATED, Outline
from courseswarm.reading.sources.formats.package import Package, attributes

_MOST_REPEATS = 1000  # of a faulty cell that are marked, downwards


def outlines(package: Package) -> Iterator[tuple[str, Outline]]:
    """Of every sheet, with its name. Calamine loads them all at once."""
    found, row = Outline(), 0
    for _, element in ElementTree.iterparse(package.open("content.xml")):
        if element.tag.endswith("}table"):
            yield attributes(element).get("name", ""), found
            found, row = Outline(), 0
        elif element.tag.endswith("}table-row"):
            rows = range(row, row := row + int(attributes(element).get("number-rows-repeated", 1)))
            _add_cells(found, element, rows)
            element.clear()


def _add_cells(found: Outline, cells: ElementTree.Element, rows: range) -> None:
    column = 0
    for cell in cells:
        given = attributes(cell)
        columns = range(column, column := column + int(given.get("number-columns-repeated", 1)))
        if "value-type" in given or "formula" in given:
            found.reach(rows.stop - 1, columns.stop - 1)
        if (fault := _fault(cell, given)) and len(found.faults) < limits.COLUMNS * _MOST_REPEATS:
            places = product(rows[:_MOST_REPEATS], columns[: limits.COLUMNS])
            found.faults.update(dict.fromkeys(places, fault))
        if (height := int(given.get("number-rows-spanned", 1))) > 1:
            for left in columns[: limits.COLUMNS]:
                found.merged.append(((rows.start, left), (rows.start + height - 1, left)))


def _fault(cell: ElementTree.Element, given: dict[str, str]) -> str:
    if any(key.endswith("}value-type") and value == "error" for key, value in cell.items()):
        return ERROR
    is_bare = "formula" in given and "value-type" not in given and not len(cell)
    return UNCALCULATED if is_bare else ""
