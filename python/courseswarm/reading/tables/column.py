"""A column that feeds no field, unless its cells turn out to fit one."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property


class Column:
    """Holds only the cells that the file has, since its rows may be far shorter than its header."""

    def __init__(self, header: str, cells: Sequence[str] = ()) -> None:
        self.header = header
        self.runs = [(0, cells)]  # each is the index of a row, and the cells from there down
        self.misfit: tuple[str, str] | None = None  # the field that its header suggests, and why
        self._rows: Collection[int] = range(len(cells))

    def keep(self, rows: Collection[int]) -> None:
        """Let only these rows count. They are in order, and indexed as they were loaded."""
        self._rows = rows
        vars(self).pop("cells", None)

    @cached_property
    def cells(self) -> list[str]:
        """One for each row. To judge a column that may not be read, `texts` is cheaper."""
        cells = [""] * (max(self._rows, default=-1) + 1)
        for start, run in self.runs:
            cells[start : start + len(run)] = run
        return cells if len(cells) == len(self._rows) else [cells[row] for row in self._rows]

    def texts(self) -> Iterator[str]:
        """The cells that are not empty."""
        for start, run in self.runs:
            yield from (text for row, text in enumerate(run, start) if text and row in self._rows)
