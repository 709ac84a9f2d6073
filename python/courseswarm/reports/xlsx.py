"""Plain tables as an Excel workbook. Every text is stored as text, so none can be a formula.

Libraries spend microseconds on each cell, and a large plan has millions. Here each distinct value
is turned into XML once.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import chain, repeat
from string import ascii_uppercase
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from courseswarm.planning.arrays.columns import Column
from courseswarm.reports.table import Table, concatenated

MOST_ROWS = 1_048_575  # in one sheet, below its header
_MOST_CHARACTERS = 32_767  # in one cell, where some count double
# Cell addresses are optional, and triple the time and the size. Simple viewers may rely on them.
_MOST_ADDRESSED_ROWS = 20_000
_TEXTS_AT_ONCE = 100
_ROWS_MEASURED, _WIDEST = 200, 100  # for the width of a column

_OFFICE = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OFFICE}/spreadsheetml/2006/main"'
_RELATIONS = f"{_OFFICE}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
# What XML cannot hold is written as _x001B_, so text that looks like that is escaped too.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><color rgb="FFFFFFFF"/><name val="Calibri"/></font></fonts>'
    '<fills count="3"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill>'
    '<fill><patternFill patternType="solid"><fgColor rgb="FF14655F"/></patternFill></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="1" fillId="2" borderId="0" xfId="0" applyFont="1" applyFill="1"/>'
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


class _Cells(dict[Any, str]):
    """For each value, the XML of its cell from the address on."""

    def __init__(self) -> None:
        super().__init__({None: "/>", "": "/>"})
        self.texts: list[str] = []

    def __missing__(self, value: Any) -> str:
        if not isinstance(value, str):
            return self.setdefault(value, f"><v>{value}</v></c>")
        self.texts.append(value)
        return self.setdefault(value, f' t="s"><v>{len(self.texts) - 1}</v></c>')


def write_xlsx(file: IO[bytes], tables: Mapping[str, Table]) -> None:
    """A sheet for each table, with a plain name and at most MOST_ROWS."""
    cells = _Cells()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in _skeleton(tables).items():
            archive.writestr(name, _PROLOGUE + xml)
        for number, table in enumerate(tables.values(), 1):
            with archive.open(f"xl/worksheets/sheet{number}.xml", "w") as part:
                part.writelines(_sheet(table, cells))
        archive.writestr("xl/sharedStrings.xml", _shared_strings(cells.texts))


def _shared_strings(texts: list[str]) -> str:
    """Most are ids, so they are looked at many at a time, and seldom need any change."""
    written: list[str] = []
    for start in range(0, len(texts), _TEXTS_AT_ONCE):
        some = texts[start : start + _TEXTS_AT_ONCE]
        written += some if _text(joined := "".join(some)) == joined else map(_text, some)
    items = '</t></si><si><t xml:space="preserve">'.join(written)
    return f'{_PROLOGUE}<sst {_MAIN}><si><t xml:space="preserve">{items}</t></si></sst>'


def _text(text: str) -> str:
    if len(text) > _MOST_CHARACTERS // 2:
        units = text.encode("utf-16-le", "replace")[: 2 * _MOST_CHARACTERS]
        text = units.decode("utf-16-le", "ignore")
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if text.isprintable() and "_x" not in text:  # as nearly all are, and far quicker to see
        return text
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def _area(table: Table, fixed: str = "") -> str:
    """As A1:C9, or with `fixed` as $A$1:$C$9."""
    last = ascii_uppercase[len(table.header) - 1]
    return f"{fixed}A{fixed}1:{fixed}{last}{fixed}{len(table) + 1}"


def _sheet(table: Table, cells: _Cells) -> Iterator[bytes]:
    letters = ascii_uppercase[: len(table.header)]
    area = _area(table)
    columns = zip(table.header, *table.take(slice(_ROWS_MEASURED)).rows, strict=True)
    widths = "".join(
        f'<col min="{number}" max="{number}" '
        f'width="{min(_WIDEST, max(map(len, map(str, column))) + 4)}" customWidth="1"/>'
        for number, column in enumerate(columns, 1)
    )
    named = zip(letters, table.header, strict=True)
    header = "".join(f'<c r="{letter}1" s="1"{cells[name]}' for letter, name in named)
    yield (
        f'{_PROLOGUE}<worksheet {_MAIN}><dimension ref="{area}"/><sheetViews>'
        '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" '
        f'state="frozen"/></sheetView></sheetViews><cols>{widths}</cols>'
        f'<sheetData><row r="1">{header}</row>'
    ).encode()
    yield from _rows(table, letters, cells)
    yield (
        f'</sheetData><autoFilter ref="{area}"/><ignoredErrors>'
        f'<ignoredError sqref="{area}" numberStoredAsText="1"/></ignoredErrors></worksheet>'
    ).encode()


def _rows(table: Table, letters: str, cells: _Cells) -> Iterator[bytes]:
    columns = (column.compact().map(cells.__getitem__) for column in table.columns.values())
    if len(table) > _MOST_ADDRESSED_ROWS:
        return concatenated(zip(chain(["<row><c"], repeat("<c")), columns, strict=False), "</row>")
    numbers = Column([f'{n}"' for n in range(2, len(table) + 2)], np.arange(len(table)))
    pieces = [('<row r="', numbers)]
    for letter, column in zip(letters, columns, strict=True):
        pieces += (f'{">" * (letter == "A")}<c r="{letter}', numbers), ("", column)
    return concatenated(pieces, "</row>")


def _skeleton(tables: Mapping[str, Table]) -> dict[str, str]:
    """The parts that say what the workbook holds."""
    parts = {f"worksheets/sheet{n}.xml": "worksheet" for n in range(1, len(tables) + 1)}
    parts |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
        for path, kind in {"workbook.xml": "sheet.main", **parts}.items()
    )
    sheets = "".join(
        f'<sheet name="{name}" sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(tables, 1)
    )
    filters = "".join(  # without these names, LibreOffice shows no filter buttons
        f'<definedName name="_xlnm._FilterDatabase" localSheetId="{n}" hidden="1">'
        f"'{name}'!{_area(table, '$')}</definedName>"
        for n, (name, table) in enumerate(tables.items())
    )
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_OFFICE}/package/2006/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>'
        ),
        "_rels/.rels": _links({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _links(parts),
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{sheets}</sheets><definedNames>{filters}</definedNames></workbook>"
        ),
        "xl/styles.xml": _STYLES,
    }


def _links(parts: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for n, (path, kind) in enumerate(parts.items(), 1)
    )
    return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{links}</Relationships>'
