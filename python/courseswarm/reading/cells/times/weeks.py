"""The weeks of a period: `1-7; 9`, `odd`, `weeks 2-14 (even)`, `1-16周(单)`."""

import re

from courseswarm.reading import limits
from courseswarm.reading.cells.text import NOTHING, Unreadable, fold, words

ODD, EVEN = r"odd\b|ungerade\b|单|單|奇数|홀수", r"even\b|gerade\b|双|雙|偶数|짝수"
ALTERNATE = (
    r"(?:alternat(?:e|ing)|alt\.?|every (?:other|second|2nd|two|2))(?: weeks?)?"
    "|bi-?weekly|fortnightly"
)
_EVERY = ("all", "every", "any", "all weeks", "every week", "weekly", "full term", "每周")
_FILLER = r"(?<![a-z])(?:weeks?|wks?|w|wochen?|only|numbered|in)(?![a-z])\.?|[第周週주()\[\]{}:]"
_REMEDY = 'Write it like "1-7; 9", "odd" or "even".'


def are_alternate(text: str) -> bool:
    """Which weeks those are depends on the first meeting."""
    return bool(re.fullmatch(ALTERNATE, words(text)))


def weeks(text: str, last: int) -> tuple[int, ...] | None:
    """All of them are (). `last` is the last week of the longest period."""
    said = words(fold(text).replace("\n", ";"))
    if said in NOTHING or said in _EVERY:
        return None
    if re.fullmatch("[01]{8,}", said) and "1" in said:  # a digit for each week
        return tuple(week for week, digit in enumerate(said[: limits.WEEKS], 1) if digit == "1")
    said = re.sub(r" ?(?:-|~|\bto\b|\.\.|至) ?", "-", " ".join(re.sub(_FILLER, " ", said).split()))
    said = re.sub(rf"^({ODD}|{EVEN}) ?([0-9]+-[0-9]+)$", r"\2 \1", re.sub(r"\.0+$", "", said))
    item = re.compile(
        rf"(?:([0-9]{{1,9}})(?![0-9])(?:-([0-9]{{1,9}}))?|(?={ODD}|{EVEN})) ?(?:({ODD})|({EVEN}))?"
        r"(?:[;,、・|/&+ ]|and)*"
    )
    found: set[int] = set()
    place = 0
    while place < len(said) or not found:
        if not (listed := item.match(said, place)):
            raise Unreadable(f"is not a list of weeks. {_REMEDY}")
        first, final = int(listed[1] or 1), int(listed[2] or listed[1] or max(last, 2))
        if not 1 <= first <= final <= limits.WEEKS:
            raise Unreadable("has a week that no period has. The first week of a period is 1.")
        parities = (1,) if listed[3] else (0,) if listed[4] else (0, 1)
        found.update(week for week in range(first, final + 1) if week % 2 in parities)
        place = listed.end()
    return tuple(sorted(found))
