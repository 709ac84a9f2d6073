"""The cells `meets` and `available`, from how people type them to the clean form of model.times.

A cell is split into parts that each name days or hours. Days and the hours next to them make up
one item of the clean form.
"""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, groupby

from courseswarm.reading import limits
from courseswarm.reading.cells.numbers import runs
from courseswarm.reading.cells.text import NOTHING, Guess, Unreadable, Unusable, fold, quote, words
from courseswarm.reading.cells.times import dates, phrases
from courseswarm.reading.cells.times.clock import ALL_DAY, Hours, open_range, time_range
from courseswarm.reading.cells.times.days import (
    MOST_DATES,
    REMEDY,
    Conventions,
    Days,
    Pattern,
    add_days,
    range_ends,
)
from courseswarm.reading.cells.times.places import without_places
from courseswarm.reading.cells.times.weekdays import (
    EVERY_DAY,
    without_placeholders,
)

_SELF_PACED = NOTHING | {
    *("self-paced", "self paced", "selfpaced", "self-study", "self study", "on demand"),
    *("on-demand", "async", "asynchronous", "online", "any time", "anytime", "any"),
}
_ALWAYS = frozenset(
    ("any", "always", "any time", "anytime", "all", "flexible", "24/7", "unlimited", "-")
)
_NEVER = frozenset(("none", "nil", "never", "no", "not available", "unavailable"))
_TO_BE_ARRANGED = (
    r"(?i)\b(tba|tbd|tbc|arr|arranged?|arrngd|to be (announced|determined|confirmed|scheduled)"
    r"|appt|by (appointment|arrangement)|nach vereinbarung|por definir|a definir|à définir)\b"
    r"|待定|未定|미정|^[ -]*0?0:?00 ?- ?0?0:?00$"
)

# Most cells are clean already. These need none of the slow patterns below.
_CLEAN_ITEM = re.compile(
    "(?:(?=[MTWFS])(?:Mon )?(?:Tue )?(?:Wed )?(?:Thu )?(?:Fri )?(?:Sat )?(?:Sun )?"
    "|day (?:[1-9][0-9]{0,2} )+)"
    "(?:[01][0-9]|2[0-3]):[0-5][0-9]-(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]|24:00)"
)


Meetings = str | tuple[Pattern, ...]  # a text if it is in the clean form already


_Part = Days | list[Hours]


def is_to_be_arranged(text: str) -> bool:
    return bool(text and not _is_clean(text) and re.search(_TO_BE_ARRANGED, text))


def meets(text: str, conventions: Conventions | None = None) -> Meetings | Guess:
    if _is_clean(text):
        return text
    if words(text) in _SELF_PACED:
        return ""
    conventions, doubts = conventions or Conventions(), list[str]()
    said = without_places(_folded(text), partial(_is_readable, conventions=conventions), doubts)
    if is_to_be_arranged(said):
        raise Unreadable('gives no time. Fill one in, write "self-paced", or remove the row.')
    lines = phrases.lines_of_meetings(said, partial(_tokens, conventions=conventions), doubts)
    return _schedule(lines, said, conventions, doubts, is_free_time=False)


def available(text: str, conventions: Conventions | None = None) -> Meetings | Guess:
    if _is_clean(text):
        return text
    if words(text) in _ALWAYS:
        return ""
    if words(text) in _NEVER:
        raise Unreadable(
            'could mean never free, or no limits. Write "any" for always; '
            'for a student who can take nothing, set "max_courses" to 0.'
        )
    if words(text) in NOTHING:
        return Guess("", "was read as always free. Give days and times if that is wrong.")
    conventions, said = conventions or Conventions(), _folded(text)
    lines = [_tokens(line, conventions) for line in re.split(r"[;|\n]", said)]
    return _schedule(lines, said, conventions, [], is_free_time=True)


def prefers(text: str, conventions: Conventions | None = None) -> Meetings | Guess:
    is_blank = words(text) in NOTHING or words(text) in ("no", "no preference", "don't mind")
    return "" if is_blank else available(text, conventions)


def lessons(text: str) -> tuple[Hours, ...]:
    """The hours of each lesson of the day."""
    found = [token for item in re.split("[;|\n]", _folded(text)) for token in phrases.tokens(item)]
    if not all(token["range"] for token in found) or len(found) > limits.LESSONS:
        remedy = 'Write it like ["08:00-08:45", "08:55-09:40"].'
        raise Unreadable(f"is not a list of up to {limits.LESSONS} spans of time. {remedy}")
    hours = tuple(time_range(token["range"], has_24_hour_clock=True) for token in found)
    if (bounds := [minute for lesson in hours for minute in lesson[:2]]) != sorted(bounds):
        raise Unusable("has lessons that overlap or are out of order. Use the 24-hour clock.")
    return hours


def _folded(text: str) -> str:
    if len(text) > limits.SCHEDULE_CHARACTERS:
        raise Unreadable(f"is longer than {limits.SCHEDULE_CHARACTERS:,} characters, the limit.")
    if sum(map(text.count, ";|\n")) > limits.SCHEDULE_ITEMS:
        raise Unreadable(f"has more than {limits.SCHEDULE_ITEMS:,} items, the limit.")
    return fold(text)


def _tokens(said: str, conventions: Conventions) -> phrases.Line:
    said = dates.with_both_years(without_placeholders(" ".join(said.split())))
    said = dates.with_years(said, conventions.horizon, conventions.day_first)
    return phrases.tokens(conventions.translator.in_english(said))


def _is_readable(said: str, conventions: Conventions) -> bool:
    try:
        _parts(_tokens(said, conventions), conventions, has_24_hour_clock=True)
    except Unreadable:
        return False
    return True


def _is_clean(text: str) -> bool:
    if len(text) > limits.SCHEDULE_CHARACTERS:
        return False
    items = text.split("; ")
    return all(map(_CLEAN_ITEM.fullmatch, items)) and len(set(items)) == len(items)


def _schedule(
    lines: list[phrases.Line],
    said: str,
    conventions: Conventions,
    doubts: list[str],
    is_free_time: bool,
) -> Meetings | Guess:
    has_24_hour_clock = bool(re.search(r"\b(1[3-9]|2[0-4]):[0-5]", said))
    _check_ranges(chain(*lines), conventions.day_first)
    parts = [_parts(line, conventions, has_24_hour_clock) for line in lines if line]
    pairs = list(_pair_up(parts, is_free_time))
    if not pairs:
        raise Unreadable(f"has no days and no times. {REMEDY}")
    if sum(len(d.ranges) + len(d.dates) + len(d.numbers) for d, _ in pairs) > MOST_DATES:
        raise Unreadable(f"stands for more than {MOST_DATES:,} dates. Use weekdays.")
    if is_free_time and any(days.has_weeks for days, _ in pairs):
        raise Unreadable("names weeks, which only a course can. Give weekdays or dates.")
    patterns = tuple(dict.fromkeys(p for days, hours in pairs for p in days.patterns(hours)))
    clean = "; ".join(dict.fromkeys(pattern.times for pattern in patterns))
    if any(hours.guessed for _, hours in pairs):
        doubts.append(f"was read as {quote(clean)}. Add am or pm if that is wrong.")
    value = clean if is_free_time or not any(any(p[1:]) for p in patterns) else patterns
    return Guess(value, " It ".join(dict.fromkeys(doubts))) if doubts else value


def _check_ranges(tokens: Iterable[phrases.Token], day_first: bool | None) -> None:
    """Before any of them is spelled out."""
    ranges = (range_ends(token, day_first) for token in tokens if token["until"])
    if sum((last - first).days + 1 for first, last in ranges) > MOST_DATES:
        raise Unreadable(f"stands for more than {MOST_DATES:,} dates. Use weekdays.")


def _pair_up(lines: list[list[_Part]], is_free_time: bool) -> Iterator[tuple[Days, Hours]]:
    """Hours go with the days before them, unless the line starts with hours and ends in days."""
    days, lacks_hours = None, False
    for line in lines:
        if isinstance(line[0], list) and isinstance(line[-1], Days) and not lacks_hours:
            line[::2], line[1::2] = line[1::2], line[::2]
        for part in line:
            if isinstance(part, list):
                if days is None and not is_free_time:
                    raise Unreadable(f"has a time but no day. {REMEDY}")
                yield from ((days or Days(EVERY_DAY), hours) for hours in part)
            elif days and lacks_hours and is_free_time:
                yield days, ALL_DAY
            elif days and lacks_hours:  # "Mon; Wed 9:00-10:00"
                if days.numbers or days.dates or days.ranges or days.has_weeks or not part.weekdays:
                    raise Unreadable(f"has a day but no time. {REMEDY}")
                part.weekdays += set(days.weekdays)
            lacks_hours = isinstance(part, Days)
            days = part if isinstance(part, Days) else days
    if days and lacks_hours:
        if not is_free_time:
            raise Unreadable(f"has a day but no time. {REMEDY}")
        yield days, ALL_DAY


def _parts(line: phrases.Line, conventions: Conventions, has_24_hour_clock: bool) -> list[_Part]:
    """Runs of days and runs of hours, which alternate."""
    parts: list[_Part] = []
    for timed, run in groupby(line, lambda token: phrases.kind(token) == phrases.HOURS):
        if timed:
            parts.append(
                [h for token in run for h in _hours(token, conventions, has_24_hour_clock)]
            )
        else:
            parts.append(days := Days())
            for token in run:
                add_days(days, token, conventions)
    return parts


def _hours(token: phrases.Token, conventions: Conventions, has_24_hour_clock: bool) -> list[Hours]:
    if token["range"]:
        return [time_range(token["range"], has_24_hour_clock)]
    if token["lessons"]:
        return _lessons(token["lessons"], conventions.lessons)
    return [open_range(token["open"], token["clock"]) if token["open"] else ALL_DAY]


def _lessons(listed: str, lessons: tuple[Hours, ...]) -> list[Hours]:
    """Consecutive lessons are one meeting, with the breaks between them."""
    if not lessons:
        raise Unusable(
            "has numbers of lessons. Give their times in the settings, "
            'like lessons = ["08:00-08:45", "08:55-09:40"].'
        )
    found: set[int] = set()
    for item in re.split("[,、・&]|and", listed):
        ends = [int(number) for number in re.findall("[0-9]+", item)]
        if not 1 <= ends[0] <= ends[-1] <= len(lessons):
            raise Unusable(f'has a lesson beyond 1 to {len(lessons)}, the setting "lessons".')
        found.update(range(ends[0], ends[-1] + 1))
    return [Hours(lessons[a - 1].start, lessons[b - 1].end) for a, b in runs(sorted(found))]
