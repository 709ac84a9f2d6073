"""What calamine does not tell of a sheet, or tells too late."""

from dataclasses import dataclass, field

ERROR = "#ERROR!"
UNCALCULATED = "#FORMULA!"

Cell = tuple[int, int]  # a row and a column, counted from 0


@dataclass
class Outline:
    """What a sheet spans, its faulty cells, and the first and last cell of what is merged."""

    rows: int = 0
    columns: int = 0
    faults: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        if row >= self.rows:
            self.rows = row + 1
        if column >= self.columns:
            self.columns = column + 1
