"""What the synthetic programmes share."""

from collections.abc import Sequence
from datetime import date, timedelta
from random import Random

from courseswarm.model.cohort import Term

ZONE = "America/Chicago"
_FIRST_YEAR, _TERM_DAYS = 2027, 95  # fourteen weeks, from a Monday to a Friday
_SHARE_WITH_PREFERENCE = 0.3
CLASS_TIMES = (
    *(f"Mon Wed Fri {hour:02}:00-{hour:02}:50" for hour in range(8, 17)),
    *(f"Tue Thu {hour:02}:00-{hour + 1:02}:15" for hour in range(8, 18, 2)),
)


def terms(count: int) -> list[Term]:
    """Fall and Spring in turn."""

    def term(number: int) -> Term:
        year = _FIRST_YEAR + (number + 1) // 2
        season, first = ("Spring", date(year, 1, 18)) if number % 2 else ("Fall", date(year, 9, 1))
        monday = first + timedelta(-first.weekday() % 7)
        return Term(f"{season} {year}", monday, monday + timedelta(_TERM_DAYS))

    return list(map(term, range(count)))


def favourites(random: Random, names: Sequence[str], count: int) -> list[str]:
    """Best first. The first of `names` is wanted about four times as often as the last."""
    chosen: dict[str, None] = {}
    while len(chosen) < count:
        place = random.randrange(len(names))
        if random.random() * (1 + 3 * place / len(names)) < 1:
            chosen[names[place]] = None
    return list(chosen)


def request(need: int, ranked: Sequence[str]) -> str:
    return f"{need} of " * (need > 1) + " > ".join(ranked)


def preference(random: Random) -> str:
    has_one = random.random() < _SHARE_WITH_PREFERENCE
    return "Mon Tue Wed Thu Fri 09:00-16:00" if has_one else ""
