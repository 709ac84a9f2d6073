"""Workbooks: xlsx, xlsm, xlsb, xls and ods."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from courseswarm.model.errors import InputError, Problem
from courseswarm.reading import limits
from courseswarm.reading.sources.formats import ods, xlsb, xlsx
from courseswarm.reading.sources.formats.outline import Outline
from courseswarm.reading.sources.formats.package import Package
from courseswarm.reading.tables.grid import Grid, as_text


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._loaded: dict[str, list[list[str]]] = {}
        with self._refusing_damage():
            self._package = Package(data) if data.startswith(b"PK") else None
            if self._package:
                self._check_unpacking(self._package.unpacked_sizes, len(data))
            self._outlines = self._outlines_of_all(data)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]

    def grid(self, sheet: str) -> Grid:
        if sheet not in self._loaded:
            with self._refusing_damage():
                self._loaded[sheet] = self._load(sheet)
        return Grid(self._label(sheet), self._loaded[sheet])

    def forget(self, sheet: str) -> None:
        """Frees the memory of a sheet that is not needed again."""
        self._loaded.pop(sheet, None)

    def _check_unpacking(self, parts: list[int], packed: int) -> None:
        """A long plan has many full sheets, but then its file is large too."""
        limit = f"unpacks to more than {limits.FILE_BYTES >> 20} MiB"
        if max(parts, default=0) > limits.FILE_BYTES:
            raise InputError(Problem(f"has a part that {limit}, the limit.", self.name))
        if sum(parts) > max(limits.FILE_BYTES, limits.UNPACKING * packed):
            message = f"{limit} and {limits.UNPACKING} times its own size, the limit."
            raise InputError(Problem(message, self.name))

    def _label(self, sheet: str) -> str:
        return f'{self.name}, sheet "{sheet}"' if len(self.sheets) > 1 else self.name

    def _outlines_of_all(self, data: bytes) -> list[Outline]:
        """For the formats whose sheets calamine loads all at once."""
        if self._package is None:
            from courseswarm.reading.sources.formats import xls

            named = [(f"number {n}", outline) for n, outline in enumerate(xls.outlines(data), 1)]
        elif "content.xml" in self._package:
            named = [(f'"{name}"', outline) for name, outline in ods.outlines(self._package)]
        else:
            return []
        for sheet, outline in named:
            self._check_size(sheet, outline)
        return [outline for _, outline in named]

    def _outline(self, sheet: str) -> Outline:
        if self._outlines or self._package is None:
            return self._outlines[self._book.sheet_names.index(sheet)]
        read = xlsb.outline if "xl/workbook.bin" in self._package else xlsx.outline
        outline = read(self._package, sheet)
        self._check_size(f'"{sheet}"', outline)
        return outline

    def _load(self, name: str) -> list[list[str]]:
        outline = self._outline(name)
        sheet = self._book.get_sheet_by_name(name)
        rows = [
            [cell if type(cell) is str else as_text(cell) for cell in row]
            for row in sheet.to_python(skip_empty_area=False)
        ]
        if outline.faults:  # calamine leaves out those beyond the last value
            rows += ([] for _ in range(outline.rows - len(rows)))
            for cells in rows:
                cells += [""] * (outline.columns - len(cells))
        for (row, column), fault in outline.faults.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = rows[row][column] or fault
        for (top, left), (bottom, _) in outline.merged or sheet.merged_cell_ranges or ():
            for covered in rows[top + 1 : bottom + 1]:  # a cell merged downwards is in each row
                if left < len(covered):
                    covered[left] = rows[top][left]
        return rows

    def _check_size(self, sheet: str, outline: Outline) -> None:
        if outline.rows * outline.columns > limits.SHEET_CELLS:
            message = (
                f"sheet {sheet} spans {outline.rows:,} rows and {outline.columns:,} columns. "
                f"The limit is {limits.SHEET_CELLS:,} cells. Delete stray cells, or save it as CSV."
            )
            raise InputError(Problem(message, self.name))

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except PasswordError:
            raise InputError(
                Problem("has a password. Save a copy without it.", self.name)
            ) from None
        except BaseException as error:  # a panic in calamine's Rust is not an Exception
            message = (
                "is damaged, or is not a workbook. Open it in a spreadsheet and save it again."
            )
            raise InputError(Problem(message, self.name)) from error
