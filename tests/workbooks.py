"""Small workbooks in every format. Sheets are rows of text, numbers, None, ERROR and ABOVE."""

import struct
import zipfile
from itertools import takewhile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

ERROR = "#DIV/0!"
ABOVE = object()  # merged with the cell above


def _cells(rows):
    """The row, the column and the value of each filled cell, and the last row that it covers."""
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if value is not None and value is not ABOVE:
                covered = takewhile(lambda below, c=c: ABOVE in below[c : c + 1], rows[r + 1 :])
                yield r, c, value, r + len(list(covered))


def write_xlsx(path, sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, c, value, last in _cells(rows):
            sheet.cell(r + 1, c + 1, value)
            if last > r:
                sheet.merge_cells(None, r + 1, c + 1, last + 1, c + 1)
    if change:
        change(book)
    book.save(path)


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, c, value, last in _cells(rows):
            (sheet.row(r).set_cell_error if value == ERROR else sheet.row(r).write)(c, value)
            if last > r:
                sheet.merge(r, last, c, c)
    book.save(path)


def write_ods(path, sheets):
    """A row may also be a pair of a count and the cells to repeat."""

    def cell(value, height):
        if value is None or value is ABOVE:
            return "<table:table-cell/>" if value is None else "<table:covered-table-cell/>"
        kind = 'calcext:value-type="error" office:string-value=""' * (value == ERROR)
        span = f'table:number-rows-spanned="{height}"' * (height > 1)
        text = "".join(f"<text:p>{escape(line)}</text:p>" for line in str(value).split("\n"))
        attributes = f'office:value-type="string" {kind} {span}'
        return f"<table:table-cell {attributes}>{text}</table:table-cell>"

    def table(name, rows):
        counted = [row if isinstance(row, tuple) else (1, row) for row in rows]
        heights = {(r, c): last - r + 1 for r, c, _, last in _cells([row for _, row in counted])}
        inner = "".join(
            f'<table:table-row table:number-rows-repeated="{count}">'
            + "".join(cell(value, heights.get((r, c))) for c, value in enumerate(row))
            + "</table:table-row>"
            for r, (count, row) in enumerate(counted)
        )
        return f'<table:table table:name="{name}">{inner}</table:table>'

    tables = "".join(map(table, sheets, sheets.values()))
    spaces = " ".join(
        f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{tables}</office:document-content>"
        )


def _record(kind, content=b""):
    """As [MS-XLSB] 2.1.4 has it."""

    def number(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + number(n >> 7)

    return number(kind) + number(len(content)) + content


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _binary_sheet(rows):
    size = struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)
    cells, merged, row = b"", b"", None
    for r, c, value, last in _cells(rows):
        if r != row:
            cells += _record(0, struct.pack("<I", row := r) + bytes(13))
        place = struct.pack("<II", c, 0)
        if value == ERROR:
            cells += _record(3, place + b"\x07")
        elif isinstance(value, str):
            cells += _record(6, place + _text(value))
        else:
            cells += _record(5, place + struct.pack("<d", value))
        merged += _record(176, struct.pack("<4I", r, last, c, c)) * (last > r)
    data = _record(145) + cells + _record(146)
    return _record(129) + _record(148, size) + data + merged + _record(130)


def _link(id, kind, target):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return f'<Relationship Id="{id}" Type="{kinds}/{kind}" Target="{target}"/>'


def write_xlsb(path, sheets):
    listed, links = b"", ""
    with zipfile.ZipFile(path, "w") as archive:
        for n, (name, rows) in enumerate(sheets.items(), 1):
            archive.writestr(f"xl/worksheets/sheet{n}.bin", _binary_sheet(rows))
            listed += _record(156, struct.pack("<II", 0, n) + _text(f"rId{n}") + _text(name))
            links += _link(f"rId{n}", "worksheet", f"worksheets/sheet{n}.bin")
        book = _record(131) + _record(143) + listed + _record(144) + _record(157, bytes(26))
        archive.writestr("xl/workbook.bin", book + _record(132))
        archive.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{links}</Relationships>")
        link = _link("rId1", "officeDocument", "xl/workbook.bin")
        archive.writestr("_rels/.rels", f"<Relationships>{link}</Relationships>")


WRITERS = {"xlsx": write_xlsx, "xls": write_xls, "xlsb": write_xlsb, "ods": write_ods}
