"""Lists of objectives. Where a comma or an `or` splits one depends on the whole cohort."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

from courseswarm.reading.cells.formulas import prerequisites, requests
from courseswarm.reading.cells.formulas.syntax import Glossary, objective_key
from courseswarm.reading.cells.text import NOTHING, Guess, ListCell, listing, quote, tidy
from courseswarm.reading.tables.table import Table

Names = tuple[str, ...]

_SEPARATOR = re.compile("[;；|\n]")
_COMMA = re.compile(r"[,，、](?![^()]{0,200}\))")  # but not between brackets
_BULLET = re.compile(r"(?:[•*-]\s+)+")
_COULD_BE_NAMES = ("na", "nil", "null", "nan")  # of objectives, if a course teaches them
_PREREQUISITES = ("requires", "corequisites")
# Spares plain cohorts the time that the full patterns take to compile.
_ANY_SIGN = re.compile(
    r"(?i)[>＞()\[&+:或]|\b(?:or|and|of|from|either|in|for|grades?|level|concurrent(?:ly)?)\b"
)
_BETWEEN_OPERANDS = re.compile("(?i)>| or | and ")
_ROUNDS = 8
_WHOLE = "\0"  # marks an item of a Python list. Tidying removes it, so no typed item has it.


def split_items(text: str) -> Names:
    if isinstance(text, ListCell) and _COMMA.search(text):
        return tuple(item + _WHOLE for item in _SEPARATOR.split(text))
    plain = text.isascii() and "|" not in text and "\n" not in text
    return tuple(text.split(";") if plain else _SEPARATOR.split(text))


def _name(item: str) -> str:
    name = " ".join(tidy(item).split())
    return name[bullet.end() :] if (bullet := _BULLET.match(name)) else name


class Lists:
    """The columns that name objectives. Each objective is spelled as where it first stands."""

    def __init__(
        self, courses: Table, students: Table, choices: Iterable[str], split_commas: bool | None
    ) -> None:
        """`choices` are further fields of the students that hold requests."""
        self._split_commas = split_commas
        self._tables = dict.fromkeys(("objectives", *_PREREQUISITES), courses)
        self._tables |= dict.fromkeys(("goals", "knows", *choices), students)
        self._typed = {f: table.column(f, split_items) for f, table in self._tables.items()}
        self._cells = {f: dict.fromkeys(filter(None, typed)) for f, typed in self._typed.items()}
        items = {f: dict.fromkeys(chain.from_iterable(cells)) for f, cells in self._cells.items()}
        pieces = {
            item: [item] if self._is_whole(item) else _COMMA.split(item)
            for item in chain.from_iterable(items.values())
        }
        signed = {field: _with_signs(field, items[field]) for field in items}
        commas = None
        if split_commas is None:
            commas = _Commas(pieces, set().union(*signed.values()) - items["objectives"].keys())
            pieces |= commas.decide()

        taught = {objective_key(piece) for item in items["objectives"] for piece in pieces[item]}
        nothing = NOTHING - taught.intersection(_COULD_BE_NAMES)
        spellings: dict[str, str] = {}
        self._names = {
            item: tuple(
                spellings.setdefault(key, name)
                for name in map(_name, parts)
                if (key := objective_key(name)) not in nothing
            )
            for item, parts in pieces.items()
        }
        known = (self._names[item] for item in chain(items["objectives"], items["knows"]))
        self.glossary = Glossary(chain.from_iterable(known), spellings)
        self._formulas = {
            field: {i for i in found if not all(map(self.glossary.knows, self._names[i]))}
            for field, found in signed.items()
        }
        for item, message in commas.doubts(set().union(*self._formulas.values())) if commas else ():
            field = next(field for field in items if item in items[field])
            index = next(i for i, cell in enumerate(self._typed[field]) if cell and item in cell)
            self._tables[field].warn(index, field, message)

    def _is_whole(self, item: str) -> bool:
        return item.endswith(_WHOLE) or self._split_commas is False

    def names(self, field: str) -> list[Names | None]:
        lists: dict[Names | None, Names | None] = {None: None}
        for cell in self._cells[field]:
            lists[cell] = tuple({name: None for item in cell for name in self._names[item]}) or None
        return list(map(lists.__getitem__, self._typed[field]))

    def requests(self, field: str) -> list[Names | None]:
        formulas = self._formulas[field]

        @cache
        def read(item: str) -> Names | Guess:
            if item not in formulas:
                return self._names[item]
            return requests.requests(_name(item), self.glossary, not self._is_whole(item))

        def parse(text: str) -> Names | Guess | None:
            found = list(map(read, split_items(text)))
            lists = (value.value if isinstance(value, Guess) else value for value in found)
            clean = tuple(dict.fromkeys(chain.from_iterable(lists))) or None
            return next((Guess(clean, v.warning) for v in found if isinstance(v, Guess)), clean)

        return self._tables[field].column(field, parse) if formulas else self.names(field)

    def prerequisites(self) -> list[list[Names | None]]:
        """What each course requires, and its corequisites, some of which may stand among those."""
        (earlier, alongside), (own, more) = map(self._clauses, _PREREQUISITES)
        return [earlier, joined(own, more, alongside)]

    def _clauses(self, field: str) -> tuple[list[Names | None], list[Names | None]]:
        table, formulas = self._tables[field], self._formulas[field]
        if barred := [i for i, cell in enumerate(table.cells.get(field, ())) if "|" in cell]:
            message = '"|" was read as "all of". Write "or" for alternatives, and ";" for all.'
            table.warn(barred[0], field, message + table.also(barred))
        if not formulas:
            return self.names(field), [None] * len(table)

        def parse(text: str) -> prerequisites.Prerequisites:
            typed = split_items(text)
            items = [_name(item) if item in formulas else self._names[item] for item in typed]
            if formulas.isdisjoint(typed):
                return prerequisites.Prerequisites(tuple(dict.fromkeys(chain(*items))), (), ())
            split_commas = not any(map(self._is_whole, typed))
            return prerequisites.prerequisites(items, self.glossary, split_commas)

        found = table.column(field, parse)
        doubts = defaultdict(list)
        for index, cell in enumerate(found):
            for doubt in dict.fromkeys(cell.doubts if cell else ()):
                doubts[doubt].append(index)
        for doubt, rows in doubts.items():
            text = quote(table.cells[field][rows[0]].strip())
            table.warn(rows[0], field, f"{text} {doubt}{table.also(rows)}")
        return (
            [cell.earlier or None if cell else None for cell in found],
            [cell.concurrent or None if cell else None for cell in found],
        )


def joined(first: list[Names | None], *others: list[Names | None]) -> list[Names | None]:
    """The lists of several columns, row by row."""
    if not any(map(any, others)):
        return first
    rows = zip(first, *others, strict=True)
    return [tuple(dict.fromkeys(chain.from_iterable(filter(None, row)))) or None for row in rows]


def _with_signs(field: str, items: Iterable[str]) -> set[str]:
    """The items that may be formulas."""
    if field in ("objectives", "knows"):
        return set()
    pattern = prerequisites.SIGN + r"|^[(\[]|^[^(]*\)" if field in _PREREQUISITES else requests.SIGN
    return {item for item in items if _ANY_SIGN.search(item) and re.search(pattern, _name(item))}


class _Commas:
    """An item is split where one of its parts is an objective by itself, and otherwise kept."""

    _MOST_DOUBTS = 20

    def __init__(self, pieces: dict[str, list[str]], formulas: Iterable[str]) -> None:
        self._pieces = {item: parts for item, parts in pieces.items() if len(parts) > 1}
        self._keys = {
            item: tuple(objective_key(_name(part)) for part in parts)
            for item, parts in self._pieces.items()
        }
        single: Iterable[str] = (
            (item for item in pieces if item not in self._pieces) if self._pieces else ()
        )
        plain = (item for item in formulas if len(pieces[item]) == 1) if self._pieces else ()
        single = chain(single, *map(_BETWEEN_OPERANDS.split, plain))
        self._alone = {objective_key(_name(item)) for item in single} - NOTHING
        self._kept: set[Names] = set()
        self._longest = 0
        self._decided: dict[str, list[str]] = {}

    def decide(self) -> dict[str, list[str]]:
        known = set(self._alone)
        for _ in range(_ROUNDS):  # the parts of a split item may settle another item
            self._kept = {_trimmed(k) for k in self._keys.values() if known.isdisjoint(k)}
            self._longest = max(map(len, self._kept), default=0)
            self._decided = {item: list(self._split(item)) for item in self._pieces}
            parts = set(chain.from_iterable(self._decided.values()))
            known.update(objective_key(_name(part)) for part in parts)
            known -= NOTHING
            if all(len(keys) == 1 or known.isdisjoint(keys) for keys in self._kept):
                break
        return self._decided

    def _split(self, item: str) -> Iterator[str]:
        """The parts of an item, where a run of them that is kept whole elsewhere stays one."""
        parts, keys = self._pieces[item], self._keys[item]
        if _trimmed(keys) in self._kept:
            yield item.strip(",，、 ")
            return
        start = 0
        while start < len(parts):
            ends = range(min(len(parts), start + min(self._longest, 8)), start + 1, -1)
            end = next((end for end in ends if keys[start:end] in self._kept), start + 1)
            yield ",".join(parts[start:end])
            start = end

    def doubts(self, formulas: set[str]) -> list[tuple[str, str]]:
        """Items whose reading the cohort does not confirm, with what to say of each."""
        found: dict[Names, tuple[str, str]] = {}
        told = set(self._alone | NOTHING)
        for item, parts in self._decided.items():
            keys = _trimmed(self._keys[item]) if item not in formulas else ()
            if len(parts) == 1 and len(keys) > 1:
                message = (
                    f"{quote(_name(item))} was read as one objective, since no part of it stands "
                    'alone. To split it, use ";", or set split_commas = true in the settings.'
                )
            elif len(parts) == len(keys) > 1 and not told.issuperset(keys):
                told.update(keys)
                message = (
                    f"{quote(_name(item))} was split into {listing(map(_name, parts))}. "
                    "To keep it whole, set split_commas = false in the settings."
                )
            else:
                continue
            found.setdefault(keys, (item, message))
            if len(found) == self._MOST_DOUBTS:
                break
        return list(found.values())


def _trimmed(keys: Iterable[str]) -> Names:
    return tuple(filter(None, keys))
