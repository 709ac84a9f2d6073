"""Days of the week in full, cut short, or run together as in `MWF`, `TTh` and `MoWeFr`."""

import re

_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TUESDAY, _WEDNESDAY, _THURSDAY, _SATURDAY, _SUNDAY = 1, 2, 3, 5, 6

EVERY_DAY = tuple(range(7))
_DAYS: dict[str, tuple[int, ...]] = {
    **{(name + "s")[:size]: (n,) for n, name in enumerate(_NAMES) for size in range(2, 11)},
    **{letter: (n,) for n, letter in enumerate("mtwrfsu")},
    "weds": (_WEDNESDAY,),
    **dict.fromkeys(("weekday", "weekdays", "workdays"), EVERY_DAY[:5]),
    **dict.fromkeys(("weekend", "weekends"), EVERY_DAY[5:]),
    **dict.fromkeys(("daily", "everyday"), EVERY_DAY),
}
_PIECE = "mon|tue|wed|thu|fri|sat|sun|mo|tu|we|th|fr|sa|su|[mtwrfsu]"


def weekdays(word: str, previous: int | None = None) -> tuple[int, ...]:
    """The days of a folded word, with Monday as 0, or () if it names none.

    The day before it settles the letters T and S, as in `M T W T F S S`.
    """
    if word == "t" and previous in (_TUESDAY, _WEDNESDAY):
        return (_THURSDAY,)
    if word == "s" and previous == _SATURDAY:
        return (_SUNDAY,)
    if word in _DAYS:
        return _DAYS[word]
    pieces = re.findall(_PIECE, word)
    if not pieces or "".join(pieces) != word:
        return ()
    days: list[int] = []
    for piece in pieces:
        days += weekdays(piece, days[-1] if days else previous)
    ordered = days[1:] if days[0] == _SUNDAY else days
    return tuple(days) if ordered == sorted(set(ordered)) else ()


def through(first: int, last: int) -> tuple[int, ...]:
    """The days of `Mon-Fri`, or of `Fri-Mon`."""
    return tuple((first + step) % 7 for step in range((last - first) % 7 + 1))


def without_placeholders(said: str) -> str:
    """Some exports give each day a place, as in `-m-w-f-` and `_t_r_`."""

    def days(week: re.Match[str]) -> str:
        is_range = week[0].strip("-") == week[0] and "_" not in week[0]
        return week[0] if is_range else " ".join(re.findall("[a-z]", week[0]))

    return re.sub(r"(?<!\S)[u_-]?[m_-][t_-][w_-][r_-][f_-][s_-]?[u_-]?(?!\S)", days, said)
