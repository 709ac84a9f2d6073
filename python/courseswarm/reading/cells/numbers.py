"""Counts, levels, durations, priorities and periods. None is a blank, and inf is no limit."""

import math
import re
from collections.abc import Iterable

from courseswarm.reading import limits
from courseswarm.reading.cells.text import NOTHING, Guess, Unreadable, fold, words

_UNLIMITED = frozenset(
    ("unlimited", "no limit", "no cap", "uncapped", "any", "inf", "infinite", "infinity", "∞")
)
_DECIMAL = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)"
_NUMBER = re.compile(rf"[+-]?{_DECIMAL}(?:e[+-]?[0-9]+)?")
_GROUPED = r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?"
_CLOCK = r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?(?: ?(?:h|hrs?|hours?))?"
_UNITS = (
    rf"(?:p(?:0y)?(?:0m)?(?:0d)?t)?(?:({_DECIMAL}) ?(?:h|hrs?|hours?)(?:,| and)? ?)?"
    rf"(?:({_DECIMAL}) ?(?:m|mins?|minutes?)|(?<=h)([0-5][0-9])(?![0-9.,]* ?s))?"
    rf"(?:,? ?({_DECIMAL}) ?(?:s|secs?|seconds?))?"
)
_LEVELS = {
    word: level
    for level, names in enumerate(
        (
            "very easy, very low, beginner, novice, introductory",
            "easy, low, elementary",
            "medium, moderate, average, normal, intermediate",
            "difficult, hard, high, advanced",
            "very difficult, very hard, very high, expert",
        ),
        1,
    )
    for word in names.split(", ")
}


def _readings(text: str) -> list[float]:
    """The numbers that folded text may be: first as a decimal, then with thousands marked."""
    found = [float(text.replace(",", "."))] if _NUMBER.fullmatch(text) else []
    if not text.isdigit() and (grouped := re.fullmatch(_GROUPED, text)):
        found.append(float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"))
    return found


def _real(text: str, remedy: str) -> float:
    readings = _readings(text)
    if not readings:
        raise Unreadable(f"is not a number. {remedy}")
    if len(readings) > 1 and "," in text:
        raise Unreadable(f"could be {readings[0]:g} or {readings[1]:g}. Write one of those.")
    return readings[0]


def _whole(text: str, least: int, most: int, remedy: str) -> int:
    readings = _readings(text)
    if not readings:
        raise Unreadable(f"is not a number. {remedy}")
    possible = [number for number in readings if least <= number <= most]
    if len(possible) > 1 and "." in text:
        raise Unreadable(
            f"could be {possible[0]:g} or {possible[1]:g}. Write a plain whole number."
        )
    if not possible:
        raise Unreadable(f"is out of range. {remedy}")
    if not possible[-1].is_integer():
        raise Unreadable(f"is not a whole number. {remedy}")
    return int(possible[-1])


def whole(text: str, least: int, most: int) -> int | None:
    said = words(text)
    return None if said in NOTHING else _whole(said, least, most, f"Use {least} to {most:,}.")


def _no_limit(said: str) -> float | Guess | None:
    if said in ("none", "nil"):
        return Guess(None, "was read as a blank cell, not as zero. Write 0 if you mean zero.")
    return math.inf if said in _UNLIMITED else None


def count(text: str) -> float | Guess | None:
    said = words(text)
    if said in NOTHING or said in _UNLIMITED:
        return _no_limit(said)
    said = re.sub(r" ?(seats?|places?|students?|courses?)$", "", said)
    return _whole(said, 0, limits.COUNT, f'Use 0 to {limits.COUNT:,}, or "unlimited".')


def level(text: str) -> int | None:
    said = words(text)
    if said in NOTHING:
        return None
    if named := _LEVELS.get(re.sub("[_-]", " ", said)):
        return named
    if labelled := re.fullmatch(r"(?:level ?)?([1-5])(?: ?/ ?5| ?[-(:=] ?[a-z ]+\)?)?", said):
        return int(labelled[1])
    if not _readings(said):
        raise Unreadable('is not a level. Use 1 to 5, or "very easy" to "very difficult".')
    return _whole(said, 1, 5, "Use 1 to 5.")


def hours(text: str, minutes_each: int = 60) -> float | Guess | None:
    """A duration in hours. A bare number counts units of `minutes_each` minutes."""
    said = words(text)
    if said in NOTHING or said in _UNLIMITED:
        return _no_limit(said)
    remedy = 'Write it like "1.5", "1:30" or "90 min".'
    if _readings(said):
        value = _real(said, remedy) / (60 / minutes_each)
    elif clock := re.fullmatch(_CLOCK, said):
        value = (int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)) / 3600
    elif (units := re.fullmatch(_UNITS, said)) and any(units.groups()):
        value = _real(units[1] or "0", remedy) + _real(units[2] or units[3] or "0", remedy) / 60
        value += _real(units[4] or "0", remedy) / 3600
    else:
        raise Unreadable(f"is not a length of time. {remedy}")
    if not 0 <= value <= limits.HOURS:
        raise Unreadable(f"is out of range. Use 0 to {limits.HOURS:,} hours.")
    return abs(value)  # never -0.0


def credits(text: str) -> float | Guess | None:
    said = words(text)
    if said in NOTHING or said in _UNLIMITED:
        return _no_limit(said)
    said = re.sub(r" ?(credit hours?|credits?|units?|ects|hours?|hrs?|cr|cp|points?)$", "", said)
    remedy = f"Use 0 to {limits.CREDITS:,}, with at most two decimals."
    variable = re.fullmatch(f"({_DECIMAL}) ?(?:-|to|or) ?{_DECIMAL}", said)
    value = _real(variable[1] if variable else said, remedy)
    if not 0 <= value <= limits.CREDITS:
        raise Unreadable(f"is out of range. {remedy}")
    rounded = abs(round(value, 2))
    if variable or abs(value - rounded) > 1e-9:
        return Guess(rounded, f"was read as {rounded:g}. Write one number if that is wrong.")
    return rounded


def priority(text: str) -> float | None:
    said = words(text)
    if said in NOTHING:
        return None
    remedy = f"Use {limits.LEAST_PRIORITY} to {limits.MOST_PRIORITY}; more counts for more."
    value = _real(said, remedy)
    if not limits.LEAST_PRIORITY <= value <= limits.MOST_PRIORITY:
        raise Unreadable(f"is out of range. {remedy}")
    return value


def period(text: str, last: int) -> int | None:
    said = words(text)
    if said in NOTHING or said == "any":
        return None
    remedy = f"Use 1 to {last:,}." if last > 1 else "There is only period 1."
    return _whole(re.sub(r"^(period|p) ?", "", said), 1, last, remedy)


def periods(text: str, last: int) -> tuple[int, ...] | None:
    """Periods such as `1;3`, `1, 3` or `1-3`. All of them are ()."""
    said = words(fold(text).replace("\n", ";"))
    if said in ("all", "any", "every", "always", "all periods"):
        return ()
    if said in NOTHING - {"none", "nil"}:
        return None
    said = re.sub(r" ?(?:-|to|\.\.) ?", "-", re.sub(r"\b(?:periods?|p) ?", "", said))
    found: set[int] = set()
    for item in re.split(r"(?:[;,|/&+ ]|and)+", re.sub(r"[.,]0+$", "", said).strip(";,| ")):
        numbers = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item)
        if not numbers:
            raise Unreadable('is not a list of periods. Write it like "1;3" or "1-3".')
        first, final = int(numbers[1]), int(numbers[2] or numbers[1])
        if not 1 <= first <= final <= last:
            raise Unreadable(
                f'is out of range. Use 1 to {last:,}, or change "periods" in the settings.'
            )
        found.update(range(first, final + 1))
    return tuple(sorted(found))


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and the last of each run of consecutive numbers."""
    found: list[tuple[int, int]] = []
    for number in numbers:
        follows = found and number == found[-1][1] + 1
        found.append((found.pop()[0] if follows else number, number))
    return found
