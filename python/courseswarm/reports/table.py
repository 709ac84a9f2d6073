"""A table by its columns. A plan has millions of cells, but each value becomes text only once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import IO, Any

import numpy as np

from courseswarm.files.spreadsheet import as_fields, write_csv
from courseswarm.planning.columns import Column, Indices

_CELLS_AT_ONCE = 1 << 17


class Table:
    def __init__(self, columns: Mapping[str, Column[Any]]) -> None:
        self.columns, self.header = dict(columns), tuple(columns)

    @staticmethod
    def of(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> "Table":
        return Table({name: Column.of(row[n] for row in rows) for n, name in enumerate(header)})

    def __len__(self) -> int:
        return len(self.columns[self.header[0]])

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        return list(zip(*(column.tolist() for column in self.columns.values()), strict=True))

    def head(self, rows: int) -> "Table":
        return Table({name: column.take(slice(rows)) for name, column in self.columns.items()})

    def write_csv(self, file: IO[str]) -> None:
        write_csv(file, self.header, ())
        columns = [column.trimmed() for column in self.columns.values()]
        fields = (Column(as_fields(column.values), column.codes) for column in columns)
        _, *pieces = (piece for column in fields for piece in (",", column))
        file.writelines(concatenated(*pieces, "\r\n"))


def concatenated(*pieces: Column[str] | str) -> Iterator[str]:
    """The pieces of one row after another, in batches. A plain text is in every row."""
    columns = _fewest(pieces)
    rows, step = len(columns[0][1]), _CELLS_AT_ONCE // len(columns)
    for start in range(0, rows, step):
        cells = np.empty((min(step, rows - start), len(columns)), object)
        for place, (texts, codes) in enumerate(columns):
            cells[:, place] = texts[codes[start : start + step]]
        yield "".join(cells.ravel().tolist())


def _fewest(pieces: Iterable[Column[str] | str]) -> list[tuple[Indices, Indices]]:
    """Texts and codes of columns that say the same. What varies together is joined beforehand."""
    columns: list[tuple[Indices, Indices]] = []
    pending = ""
    for piece in pieces:
        if isinstance(piece, str):
            pending += piece
        elif columns and len(piece.values) == 1:
            pending += piece.values[0]
        else:
            texts = _objects([pending + text for text in piece.values] if pending else piece.values)
            if columns and piece.codes is columns[-1][1]:
                texts = columns.pop()[0] + texts
            columns.append((texts, piece.codes))
            pending = ""
    texts, codes = columns.pop()
    return [*columns, (texts + _objects([pending]), codes)]


def _objects(texts: Iterable[str]) -> Indices:
    return np.fromiter(texts, object)
