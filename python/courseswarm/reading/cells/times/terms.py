"""Periods by the names of their terms: `Fall 2027`, `2027 Fall`, `FA27`, or just `Fall`."""

import re
from collections.abc import Sequence

from courseswarm.model.cohort import Term
from courseswarm.reading.cells import numbers
from courseswarm.reading.cells.text import Guess, Unreadable, Unusable, fold, listing, quote, words

_FILLER = ("term", "terms", "semester", "semesters", "sem", "quarter", "trimester", "only", "every")
_SEASONS = ("fall", "winter", "spring", "summer")
_SYNONYMS = {"autumn": "fall"}
_EVERY = ("both", "all terms", "every term", "each term", "every semester", "all semesters")


class NotPlanned(Unusable):
    """A cell names only terms that the cohort does not have, as a whole catalogue may."""


def periods(text: str, last: int, terms: Sequence[Term] = ()) -> tuple[int, ...] | Guess | None:
    """Numbers are those of the periods, if there are so many. All of them are ()."""
    if words(text) in _EVERY:
        return ()
    try:
        return numbers.periods(text, last)
    except Unreadable:
        if not terms:
            return numbers.periods(re.sub(r"(?i)\b(term|semester|sem|[tsq])s? ?", "", text), last)
    found: set[int] = set()
    others = []
    for item in filter(str.strip, re.split("[;|\n]", text)):
        pieces = [item] if _named(item, terms) else re.split(r"(?i)[,/&+]|\b(?:and|or)\b", item)
        for piece in filter(str.strip, pieces):
            if not (named := _named(piece, terms)) and _is_season(piece):
                others.append(piece.strip())
            else:
                found.update(named or _numbered(piece, terms, is_whole=piece == text))
    if others and not found:
        raise NotPlanned(f"is not a term. {_remedy(terms)}")
    if others:
        return Guess(tuple(sorted(found)), f"has {listing(others)}, which is not among the terms.")
    return tuple(sorted(found)) or None


def is_not_planned(text: str, terms: Sequence[Term]) -> bool:
    try:
        periods(text, len(terms), terms)
    except Unreadable as error:
        return isinstance(error, NotPlanned)
    return False


def period(text: str, last: int, terms: Sequence[Term]) -> int | None:
    """One period, by its number or its term's name."""
    named = [] if words(text).isdecimal() and int(words(text)[:9]) <= last else _named(text, terms)
    if len(named) > 1:
        raise Unreadable(f"could be {listing(terms[n - 1].name for n in named)}. Name one term.")
    return named[0] if named else numbers.period(text, last)


def _is_season(text: str) -> bool:
    named = [word for word in _words(text) if word not in _FILLER and not word.isdecimal()]
    return len(named) == 1 and named[0] in _SEASONS


def _remedy(terms: Sequence[Term]) -> str:
    return f"Use 1 to {len(terms)}, or one of {listing(term.name for term in terms)}."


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


def _numbered(text: str, terms: Sequence[Term], is_whole: bool) -> tuple[int, ...]:
    try:
        if found := numbers.periods(re.sub(r"(?i)\b(term|semester)s? ?", "", text), len(terms)):
            return found
    except Unreadable:
        pass
    subject = "" if is_whole else f"has {quote(text.strip())}, which "
    raise Unreadable(f"{subject}is not a term. {_remedy(terms)}")
