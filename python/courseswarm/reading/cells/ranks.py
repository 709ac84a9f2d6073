"""Ranks, in cells and in headers: `2`, `2nd choice`, `Preference 3`, `第一志愿`."""

import re

from courseswarm.reading import limits
from courseswarm.reading.cells.text import NOTHING, Unreadable, fold, words

_ORDINALS = {
    word: rank
    for names in (
        "first second third fourth fifth sixth seventh eighth ninth tenth",
        "one two three four five six seven eight nine ten",
        "一 二 三 四 五 六 七 八 九 十",
        "erst zweit dritt viert",
        "erste zweite dritte vierte",
        "primera segunda tercera cuarta",
        "premier deuxième troisième quatrième",
        "prima seconda terza quarta",
        "primeira segunda terceira quarta",
        "eerste tweede derde vierde",
        "top",
    )
    for rank, word in enumerate(names.split(), 1)
}
_RANK = rf"([0-9]{{1,3}})(?![0-9])(?:st|nd|rd|th|er|[eè][mr]e|de|e|a|\.)?|({'|'.join(_ORDINALS)})"
_CHOICE = (
    "choice|preference|pref|option|wish|pick|rank|priority|wahl|wunsch|choix|voeu|vœu|opción"
    "|opção|scelta|keuze|志愿|志願|希望|志望|지망"
)
_HEADERS = (
    rf"(?<![a-z])(?:{_CHOICE}) ?(?:no\.?|nr\.?|number|#|-|:|\(|\[)? ?(?:{_RANK})(?![a-z])",
    rf"(?<![a-z0-9])(?:{_RANK})(?:[ -]?| [a-z]+ )(?:{_CHOICE})(?![a-z])",
)
_BARE_ORDINAL = "([0-9]{1,2})(?:st|nd|rd|th)"
_BACKUP = r"(?:back-? ?up|alternate|alternative|reserve|fallback)(?: choice| option)?(?: #?[0-9])?"
_UNRANKED = ("0", "no", "not interested", "no preference", "not ranked", "unranked", "never")


def choice_header(header: str) -> tuple[int, str] | None:
    """The rank that a header gives its column, and the rest of the header."""
    said = fold(header[:500]).replace("_", " ")
    if bare := re.fullmatch(_BARE_ORDINAL, said):
        return int(bare[1]), ""
    if not any(word in said for word in _CHOICE.split("|")):
        return None
    found = next(filter(None, (re.search(form, said) for form in _HEADERS)), None)
    if not found:
        return None
    group = 1 if found[1] else 2
    rest = re.sub(r"^(st|nd|rd|th)|\(optional\)|\W", "", said[found.end(group) :])
    return _value(found), re.sub(r"\W", "", said[: found.start(group)]) + rest


def is_backup(header: str) -> bool:
    """Whether a column follows all the numbered choices."""
    return bool(re.fullmatch(_BACKUP, words(header)))


def rank(text: str) -> int | None:
    said = words(text)
    if said in NOTHING or said in _UNRANKED:
        return None
    found = re.fullmatch(
        rf"(?:(?:{_CHOICE}) ?|第)?#?(?:{_RANK})(?:[.,]0+)?(?: ?(?:{_CHOICE}))?(?: ?[-(=:] ?\D+)?",
        said,
    )
    if not found or not 1 <= _value(found) <= limits.ALTERNATIVES:
        raise Unreadable("is not a rank. Use 1 for the best, 2 for the next, or leave it blank.")
    return _value(found)


def _value(found: re.Match[str]) -> int:
    return int(found[1]) if found[1] else _ORDINALS[found[2]]
