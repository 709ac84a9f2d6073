"""Tables that are already in Python: data frames, dicts and our own records."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import Field, fields, is_dataclass
from itertools import chain
from operator import attrgetter
from typing import Any

from courseswarm.model.cohort import Course, Student
from courseswarm.model.errors import InputError, Problem
from courseswarm.reading.cells.text import CrossedCell, DateCell, ListCell, UnevenCell
from courseswarm.reading.tables.grid import Grid, as_text
from courseswarm.reading.tables.headers import Layout, Recipe, first_join, match, simplify
from courseswarm.reading.tables.joining import join_columns

_CELLS = str, ListCell, DateCell, UnevenCell, CrossedCell
_OWN = Student, Course
_KINDS = "Give a list of objects or dicts, a pandas or polars data frame, or the path of a file."


def objects_grid(source: Any, layout: Layout, name: str) -> Grid:
    header, rows, own = _header_and_rows(source, layout, name)
    cells = ([v if type(v) in _CELLS else as_text(v) for v in row] for row in chain([header], rows))
    return Grid(name, cells, is_file=False, fields=own)


def _header_and_rows(
    source: Any, layout: Layout, name: str
) -> tuple[Iterable[Any], Iterable[Iterable[Any]], list[str]]:
    if hasattr(source, "itertuples"):  # pandas, where the ids may be the index
        if source.index.name is not None and source.index.name not in source.columns:
            source = source.reset_index()
        return source.columns, source.itertuples(index=False, name=None), []
    if hasattr(source, "iter_rows") and hasattr(source, "columns"):  # polars
        return source.columns, source.iter_rows(), []
    if isinstance(source, Mapping | bytes) or not isinstance(source, Iterable):
        raise InputError(Problem(f"cannot read a {type(source).__name__}. {_KINDS}", name))
    records = list(source)
    if len(set(map(type, records))) == 1 and is_dataclass(records[0]):
        names = [field.name for field in fields(records[0]) if _is_used(field, records)]
        if len(names) > 1:
            return (
                names,
                map(attrgetter(*names), records),
                names if isinstance(records[0], _OWN) else [],
            )
    dicts = [_as_dict(record, name, row) for row, record in enumerate(records, 1)]
    own = {key for r, d in zip(records, dicts, strict=True) if isinstance(r, _OWN) for key in d}
    dicts = _with_shared_names(dicts, layout)
    keys = list(dict.fromkeys(chain.from_iterable(dicts)))
    return keys, (map(record.get, keys) for record in dicts), list(own)


def _with_shared_names(dicts: list[Mapping[Any, Any]], layout: Layout) -> list[Mapping[Any, Any]]:
    """Where records give one field under different keys, all get it under the field's name."""
    shapes = set(map(tuple, dicts))
    if len(shapes) < 2:
        return dicts
    recipes = {shape: _recipes(shape, layout) for shape in shapes}
    keys_of = defaultdict(set)
    for shape, own in recipes.items():
        for field, recipe in own.items():
            keys_of[field].add(tuple(shape[column] for column in recipe.columns))
    mixed = {field for field, keys in keys_of.items() if len(keys) > 1}

    def renamed(record: Mapping[Any, Any]) -> Mapping[Any, Any]:
        shape, changed = tuple(record), dict(record)
        for field in mixed & recipes[shape].keys():
            columns, glue = recipes[shape][field]
            cells = [[as_text(changed.pop(shape[column]))] for column in columns]
            [changed[field]] = join_columns(field, glue, cells, field in layout.lists)
        return changed

    return list(map(renamed, dicts)) if mixed else dicts


def _recipes(keys: tuple[Any, ...], layout: Layout) -> dict[str, Recipe]:
    header = list(map(as_text, keys))
    recipes, _ = match(header, layout)
    names = list(map(simplify, header))
    for field, joins in layout.guessed_joins.items():
        is_settled = field in names or (field in recipes and recipes[field].columns[1:])
        if not is_settled and (recipe := first_join(joins, names)):
            recipes[field] = recipe
    for field in layout.tentative.keys() & layout.names.keys() - recipes.keys():
        places = (p for p, name in enumerate(names) if name in layout.tentative[field])
        if (place := next(places, None)) is not None:
            recipes[field] = Recipe.joining([place])
    return recipes


def _is_used(field: Field[Any], records: list[Any]) -> bool:
    return not field.kw_only or any(getattr(r, field.name) is not field.default for r in records)


def _as_dict(record: Any, name: str, row: int) -> Mapping[Any, Any]:
    if isinstance(record, Mapping):
        return record
    if hasattr(record, "_fields"):
        return dict(zip(record._fields, record, strict=True))
    if is_dataclass(record):
        return {f.name: getattr(record, f.name) for f in fields(record) if _is_used(f, [record])}
    raise InputError(Problem(f"cannot read a {type(record).__name__}. {_KINDS}", name, row))
