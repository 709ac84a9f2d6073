"""A table by its columns. A plan has millions of cells, but each value becomes text only once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from io import StringIO
from itertools import chain, repeat
from typing import IO, Any

import numpy as np

from courseswarm._curriculum import RowJoiner
from courseswarm.files.spreadsheet import as_fields, write_csv
from courseswarm.planning.arrays.columns import Column, Indices

_CELLS_AT_ONCE = 1 << 18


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

    def take(self, rows: slice) -> "Table":
        return Table({name: column.take(rows) for name, column in self.columns.items()})

    def write_csv(self, file: IO[bytes]) -> None:
        write_csv(header := StringIO(newline=""), self.header, ())
        file.write(header.getvalue().encode())
        columns = (column.compact() for column in self.columns.values())
        fields = (Column(as_fields(column.values), column.codes) for column in columns)
        file.writelines(concatenated(zip(chain([""], repeat(",")), fields, strict=False), "\r\n"))


def concatenated(columns: Iterable[tuple[str, Column[str]]], end: str) -> Iterator[bytes]:
    """Rows in UTF-8, in batches. Each column comes with the text that goes before its cells."""
    codes: list[Indices] = []

    def texts() -> Iterator[tuple[str, Sequence[str]]]:
        for before, column in columns:
            codes.append(column.codes)
            yield before, column.values

    joiner, step = RowJoiner(texts()), _CELLS_AT_ONCE // len(codes)
    for start in range(0, len(codes[0]), step):
        batch = np.stack([column[start : start + step] for column in codes], 1, dtype=np.int32)
        yield joiner.join(batch.ravel(), end)
