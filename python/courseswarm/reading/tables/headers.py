"""Finding a table's header row, and which of its columns feed which field."""

import re
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import islice
from typing import NamedTuple, Self

from courseswarm.model.errors import InputError
from courseswarm.reading import limits
from courseswarm.reading.cells.ranks import choice_header
from courseswarm.reading.cells.text import fold, listing, nearest, quote

ROWS_SEARCHED = 100  # for the header
COMPLETE = 100  # the least score of a row that has all the required columns

# Notes that leave a header's meaning as it is. "Hours (per week)" must not pass for "Hours".
_HARMLESS_NOTE = re.compile(r"[(\[] ?(optional|required|1 ?(-|to) ?5|h|hrs|hours|s) ?[)\]]")
_ANY_NOTE = re.compile(r"\(.*\)|\[.*\]", re.DOTALL)
# How a form heads each row of a grid. It looks at the end first, rather than once for each "[".
BRACKETED = re.compile(r"(?=.*\]\Z)(.*)\[(.+)\]", re.DOTALL)
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


def simplify(header: str) -> str:
    """The letters and digits of a name, so that `Student ID` matches `student_id`."""
    return "".join(filter(str.isalnum, _HARMLESS_NOTE.sub("", fold(header[:200]))))


def without_notes(header: str) -> str:
    return simplify(_ANY_NOTE.sub("", fold(header[:200])))


class Recipe(NamedTuple):
    """How a field is made from a row: columns, with the text before, between and after them."""

    columns: tuple[int, ...]
    glue: tuple[str, ...]

    @classmethod
    def joining(cls, columns: Sequence[int], *between: str) -> Self:
        return cls(tuple(columns), ("", *between[: len(columns) - 1], ""))


class Layout:
    """A kind of table. `mapping` holds the user's own recipes, from `[columns.NAME]`.

    The names in `tentative` have other meanings too, so they count only if their cells fit.
    The required field `spread` may have no column of its own, as when columns rank choices.
    """

    def __init__(
        self,
        name: str,
        *,
        sheets: str,
        required: tuple[str, ...],
        columns: dict[str, str],
        tentative: dict[str, str] | None = None,
        spread: str = "",
        last_resorts: Mapping[str, tuple[str, ...]] | None = None,
        lists: tuple[str, ...] = (),
        joined: Mapping[str, Sequence[tuple[str, ...]]] | None = None,
        guessed_joins: Mapping[str, Sequence[tuple[str, ...]]] | None = None,
        most_ids: int | None = None,
    ) -> None:
        self.name, self.sheets = name, tuple(sheets.split(", "))
        self.required, self.lists, self.most_ids = required, lists, most_ids
        self.names, self.tentative = _simplified(columns), _simplified(tentative or {})
        self.fields = list(self.names | self.tentative)
        self.spread, self.last_resorts = spread, last_resorts or {}
        self.joined, self.guessed_joins = joined or {}, guessed_joins or {}
        self.mapping: Mapping[str, str] = {}

    def mapped(self, mapping: Mapping[str, str]) -> Self:
        changed = copy(self)
        changed.mapping = mapping
        return changed

    def without_last_resorts(self) -> Self:
        changed = copy(self)
        changed.last_resorts = {}
        return changed

    def score(self, row: list[str]) -> int:
        """How much a row looks like the header."""
        recipes, _ = match(row[: limits.COLUMNS], self)
        lacking = set(self.required) - recipes.keys()
        if lacking == {self.spread} and ranks_choices(row[: limits.COLUMNS]):
            lacking.clear()
        return len(recipes) + COMPLETE * (not lacking)


def ranks_choices(header: list[str]) -> bool:
    return sum(name.endswith("]") or bool(choice_header(name)) for name in header) > 1


def _simplified(columns: dict[str, str]) -> dict[str, list[str]]:
    return {field: names.replace(" ", "").split(",") for field, names in columns.items()}


def find_header(rows: Iterable[list[str]], layout: Layout) -> tuple[int, list[str]] | None:
    """The place and the cells of the first row that has all the required columns.

    Of a header in two rows, the row that names more columns counts.
    """
    top = list(islice(rows, ROWS_SEARCHED))
    for place, row in enumerate(top):
        if (score := layout.score(row)) >= COMPLETE:
            below = top[place + 1] if place + 1 < len(top) else []
            return (place + 1, below) if layout.score(below) > score else (place, row)
    return None


def match(header: list[str], layout: Layout) -> tuple[dict[str, Recipe], list[str]]:
    """The recipe of each field that the header offers, and what is wrong with it."""
    keys = [simplify(name) for name in header]
    recipes: dict[str, Recipe] = {}
    faults: list[str] = []
    taken: set[int] = set()
    for field in layout.fields:
        if field not in layout.names and field not in layout.mapping:
            continue
        try:
            if field in layout.mapping:
                recipe = _from_mapping(layout.mapping[field], header, keys)
            else:
                free = ["" if place in taken else key for place, key in enumerate(keys)]
                recipe = _from_names(field, layout, header, free, faults)
                taken.update(recipe.columns if recipe else ())
        except InputError as error:
            faults.append(f'the settings make "{field}" from {error}')
            continue
        if recipe:
            recipes[field] = recipe
    return recipes, faults


def _from_mapping(template: str, header: list[str], keys: list[str]) -> Recipe | None:
    if not template.strip():
        return None
    pieces = _PLACEHOLDER.split(template) if "{" in template else ["", template, ""]
    columns = []
    for name in pieces[1::2]:
        exact = [place for place, text in enumerate(header) if text.strip() == name.strip()]
        wanted = simplify(name)
        places = exact or [place for place, key in enumerate(keys) if key and key == wanted]
        if len(places) > 1:
            raise InputError(f"{quote(name)}, but several columns have that name. Rename one.")
        if not places:
            there = listing(filter(None, header), 12)
            raise InputError(f"{quote(name)}, but there is no such column. There are {there}.")
        columns.append(places[0])
    return Recipe(tuple(columns), tuple(pieces[::2]))


def _from_names(
    field: str, layout: Layout, header: list[str], keys: list[str], faults: list[str]
) -> Recipe | None:
    names = layout.names[field]
    if names[0] not in keys and (recipe := first_join(layout.joined.get(field, ()), keys)):
        return recipe
    if field in layout.required and not set(names) & set(keys):
        keys = [key and without_notes(text) for key, text in zip(keys, header, strict=True)]
        if field == layout.spread and sum(key in names for key in keys) > 1:
            return None  # `Goals [Pottery]` may hold ranks, which only its cells can show
    if field in layout.lists:  # "Goal 1", "Goal 2"
        keys = [key.rstrip("0123456789") for key in keys]
    best = next((n for n in (*names, *layout.last_resorts.get(field, ())) if n in keys), None)
    if best is None:
        return None
    places = [place for place, key in enumerate(keys) if key == best]
    if len(places) > 1 and field not in layout.lists:
        faults.append(f"{len(places)} columns are called {quote(header[places[0]])}. Keep one.")
    return Recipe.joining(places, *";" * len(places))


def first_join(joins: Sequence[tuple[str, ...]], keys: list[str]) -> Recipe | None:
    """The recipe of the first set of names, such as Days and Time, that each head one column."""
    for parts in joins:
        wanted = [part.replace(" ", "") for part in parts]
        if all(keys.count(key) == 1 for key in wanted):
            return Recipe.joining([keys.index(key) for key in wanted], " ", "-")
    return None


def missing(field: str, header: list[str], layout: Layout) -> str:
    by_key = {simplify(name): name for name in header if name.strip()}
    near = next(filter(None, (nearest(name, by_key) for name in layout.names[field])), None)
    found = (
        f"Is it {quote(by_key[near])}?" if near else f"There are {listing(by_key.values(), 12)}."
    )
    remedy = f'Rename the right one to "{field}"'
    if layout.most_ids:
        remedy += f", or name it in the settings under [columns.{layout.name}]"
    return f'there is no column "{field}". {found} {remedy}.'
