"""Periods by the names of their terms: `Fall 2027`, `2027 Fall`, `FA27`, or just `Fall`."""

import re
from collections.abc import Sequence

from courseswarm.model.cohort import Term
from courseswarm.reading.cells import numbers
from courseswarm.reading.cells.text import Unreadable, fold, listing, quote, words

_FILLER = ("term", "terms", "semester", "semesters", "sem", "quarter", "trimester", "only", "every")
_SYNONYMS = {"autumn": "fall"}
_EVERY = ("both", "all terms", "every term", "each term", "every semester", "all semesters")


def periods(text: str, last: int, terms: Sequence[Term] = ()) -> tuple[int, ...] | None:
    """Numbers are those of the periods, if there are so many. All of them are ()."""
    if words(text) in _EVERY:
        return ()
    try:
        return numbers.periods(text, last)
    except Unreadable:
        if not terms:
            return numbers.periods(re.sub(r"(?i)\b(term|semester|sem|[tsq])s? ?", "", text), last)
    found: set[int] = set()
    for item in filter(str.strip, re.split("[;|\n]", text)):
        pieces = [item] if _named(item, terms) else re.split(r"(?i)[,/&+]|\b(?:and|or)\b", item)
        for piece in filter(str.strip, pieces):
            found.update(_named(piece, terms) or _numbered(piece, terms))
    return tuple(sorted(found)) or None


def _words(text: str) -> list[str]:
    found = re.findall(r"[0-9]+|[^\W\d_]+", fold(text))
    return [_SYNONYMS.get(word, word) for word in found]


def _named(text: str, terms: Sequence[Term]) -> list[int]:
    given, names = _words(text), [_words(term.name) for term in terms]
    if exact := [period for period, name in enumerate(names, 1) if name == given]:
        return exact
    if text.strip().isdecimal() and len(text.strip()) < 4:
        return []
    found = set(range(1, len(terms) + 1))
    known = {word for name in names for word in name}
    given = [word for word in given if word in known or word not in _FILLER]
    for word in given:
        meant = {word} & known or {other for other in known if _is_short_for(word, other)}
        is_clear = len(meant) == 1  # `S` may be spring or summer
        found &= {period for period, name in enumerate(names, 1) if is_clear and meant & {*name}}
    return sorted(found) if given else []


def _is_short_for(word: str, other: str) -> bool:
    return other == f"20{word}" if word.isdecimal() else other.startswith(word)


def _numbered(text: str, terms: Sequence[Term]) -> tuple[int, ...]:
    try:
        if found := numbers.periods(re.sub(r"(?i)\b(term|semester)s? ?", "", text), len(terms)):
            return found
    except Unreadable:
        pass
    names = listing(term.name for term in terms)
    raise Unreadable(
        f"has {quote(text.strip())}, which is not a term. Use 1 to {len(terms)}, or one of {names}."
    )
