"""Lists of objectives. Where a comma or an `or` splits one depends on the whole cohort."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from itertools import chain

from courseswarm.model.requests import OR, THEN
from courseswarm.reading import limits
from courseswarm.reading.cells.formulas import prerequisites, requests
from courseswarm.reading.cells.formulas.syntax import Glossary
from courseswarm.reading.cells.lists import (
    WHOLE,
    Names,
    item_name,
    split_at_commas,
    split_items,
)
from courseswarm.reading.cells.text import NOTHING, Guess, quote, spelling_key
from courseswarm.reading.records.commas import Commas
from courseswarm.reading.tables.table import Table

# The keys of words for no objective, unless a course teaches one of that name.
_COULD_BE_NAMES = frozenset(
    (
        *("na", "nil", "null", "nan", "nopreference", "nochoice", "nonerequired"),
        *("noprerequisite", "noprerequisites", "noprereqs", "nocorequisites"),
    )
)
_PREREQUISITES = ("requires", "corequisites")
_BRACKETS_OR_CODES = r"|^[(\[{]|^[^(]*\)|[0-9][a-z]?, ?[0-9]{2}"
_NEEDS = frozenset(map(str, range(2, limits.GOALS + 1)))
# Spares plain cohorts the time that the full patterns take to compile.
_ANY_SIGN = re.compile(
    r"[>()\[{&+:]|[^ -~]|, ?[0-9]"
    r"|\b(?:or|and|of|from|either|in|for|grades?|level|concurrent(?:ly)?)\b"
)


class _Shared(dict[str, str]):
    """Equal items share one string, which saves memory and makes every later look-up quicker."""

    def __missing__(self, item: str) -> str:
        return self.setdefault(item, item)


class Lists:
    """The columns that name objectives. Each objective is spelled as where it first stands."""

    def __init__(
        self, courses: Table, students: Table, choices: Iterable[str], split_commas: bool | None
    ) -> None:
        """`choices` are further fields of the students that hold requests."""
        self._split_commas = split_commas
        self._tables = dict.fromkeys(("objectives", *_PREREQUISITES), courses)
        self._tables |= dict.fromkeys(("goals", "knows", *choices), students)
        self._cells: dict[str, list[Names]] = {}  # one for each distinct text
        self._reworded: dict[str, str] = {}  # for each field, an example of how it was read
        shared = _Shared()
        self._typed = {field: self._split(field, shared) for field in self._tables}
        items = {f: dict.fromkeys(chain.from_iterable(cells)) for f, cells in self._cells.items()}
        clean = _clean_requests(items["goals"], items["objectives"] | items["knows"])
        items["goals"] = {item: None for item in items["goals"] if item not in clean}
        pieces = {
            item: [item] if self._is_whole(item) else split_at_commas(item)
            for item in chain.from_iterable(items.values())
        }
        signed = {f: _with_signs(f, items[f]) for f in items if f not in ("objectives", "knows")}
        commas = None
        if split_commas is None:
            commas = Commas(pieces, _unnamed(signed.values(), items["objectives"] | items["knows"]))
            pieces |= commas.decide()

        self._names, spellings = _spelled(pieces, items["objectives"])
        self._names |= {item: (text,) for item, text in clean.items()}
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

    def _split(self, field: str, shared: _Shared) -> list[Names | None]:
        cells = self._cells[field] = []
        share = shared.__getitem__

        def split(text: str) -> Names:
            cells.append(items := tuple(map(share, split_items(text))))
            return items

        return self._tables[field].column(field, split)

    def _is_whole(self, item: str) -> bool:
        return item.endswith(WHOLE) or self._split_commas is False

    def names(self, field: str) -> list[Names | None]:
        respelled = {item for item, names in self._names.items() if names != (item,)}
        changed: dict[Names | None, Names | None] = {
            cell: tuple({name: None for item in cell for name in self._names[item]}) or None
            for cell in self._cells[field]
            if not respelled.isdisjoint(cell) or len(set(cell)) < len(cell)
        }
        typed = self._typed[field]
        return list(map(changed.get, typed, typed) if changed else typed)

    def requests(self, field: str) -> list[Names | None]:
        formulas = self._formulas[field]

        @cache
        def read(item: str) -> Names | Guess:
            if item not in formulas:
                return self._names[item]
            found = requests.requests(item_name(item), self.glossary, not self._is_whole(item))
            if not isinstance(found, Guess):
                self._note(field, [item], found)
            return found

        def parse(text: str) -> Names | Guess | None:
            found = list(map(read, split_items(text)))
            lists = (value.value if isinstance(value, Guess) else value for value in found)
            clean = tuple(dict.fromkeys(chain.from_iterable(lists))) or None
            return next((Guess(clean, v.warning) for v in found if isinstance(v, Guess)), clean)

        return self._tables[field].column(field, parse) if formulas else self.names(field)

    def _note(self, field: str, typed: Iterable[str], clean: Names) -> None:
        if field not in self._reworded:
            before, after = "; ".join(filter(None, map(item_name, typed))), "; ".join(clean)
            if spelling_key(before) != spelling_key(after):
                self._reworded[field] = f"{quote(before)} under {field} as {quote(after)}"

    def notes(self) -> tuple[str, ...]:
        """On formulas that were not in the clean form, and so may have been meant as names."""
        examples = [self._reworded[f] for f in ("goals", *_PREREQUISITES) if f in self._reworded]
        return (f"Read formulas such as {', and '.join(examples)}.",) if examples else ()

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
            items = [item_name(item) if item in formulas else self._names[item] for item in typed]
            if formulas.isdisjoint(typed):
                return prerequisites.Prerequisites(tuple(dict.fromkeys(chain(*items))), (), ())
            split_commas = not any(map(self._is_whole, typed))
            found = prerequisites.prerequisites(items, self.glossary, split_commas)
            self._note(field, typed, found.earlier + found.concurrent)
            return found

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


def _spelled(
    pieces: dict[str, list[str]], taught: Iterable[str]
) -> tuple[dict[str, Names], dict[str, str]]:
    """The names in each item, without words for nothing; and the first spelling of each key."""
    keys = {spelling_key(piece) for item in taught for piece in pieces[item]}
    nothing = (NOTHING | _COULD_BE_NAMES) - (keys & _COULD_BE_NAMES)
    spellings: dict[str, str] = {}
    names = {
        item: tuple(
            spellings.setdefault(key, name)
            for name in map(item_name, parts)
            if (key := spelling_key(name)) not in nothing
        )
        for item, parts in pieces.items()
    }
    return names, spellings


def _with_signs(field: str, items: Iterable[str]) -> set[str]:
    """The items that may be formulas."""
    pattern = prerequisites.SIGN + _BRACKETS_OR_CODES if field in _PREREQUISITES else requests.SIGN
    return {i for i in items if _ANY_SIGN.search(i.lower()) and re.search(pattern, item_name(i))}


def _unnamed(signed: Iterable[set[str]], named: Iterable[str]) -> list[str]:
    """The items with signs that are not simply names, as `Health and safety` may be."""
    items = set[str]().union(*signed)
    keys = {spelling_key(item_name(name)) for name in named} if items else set()
    return [item for item in items if spelling_key(item_name(item)) not in keys]


def _clean_requests(items: Iterable[str], named: Collection[str]) -> dict[str, str]:
    """The items that are requests in the clean form already, each with its text.

    These need no parser, and most cohorts have no others. `named` are the items that courses teach
    or students know.
    """
    items = [item for item in items if OR in item or THEN in item]
    if not items or _with_signs("goals", named):  # a name may span an operator
        return {}
    if any(len(split_at_commas(item)) > 1 for item in named):  # the names are not yet settled
        return {}
    first = {spelling_key(name): name for name in map(item_name, reversed([*named]))}
    plain = {
        name for key, name in first.items() if key not in NOTHING and key not in _COULD_BE_NAMES
    }
    found = {}
    for item in items:
        text = item.strip()
        need, _, listed = text.partition(" of ")
        if need not in _NEEDS:
            need, listed = "1", text
        names = listed.replace(THEN, OR).split(OR)
        is_sound = int(need) <= len(plain.intersection(names)) == len(names) <= limits.ALTERNATIVES
        if is_sound and len(text) <= limits.FORMULA_CHARACTERS:
            found[item] = text
    return found
