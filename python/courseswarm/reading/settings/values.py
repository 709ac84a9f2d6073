"""The values of the simpler settings, and how to tell a value from a note."""

import re
from contextlib import suppress

from courseswarm.model.times import to_minutes
from courseswarm.reading import limits
from courseswarm.reading.cells import labels, numbers
from courseswarm.reading.cells.text import Unreadable, Unusable, tidy, words
from courseswarm.reading.cells.times import schedules
from courseswarm.reading.settings.holidays import holidays

_YES_OR_NO = dict.fromkeys(("true", "yes", "1"), True) | dict.fromkeys(("false", "no", "0"), False)
_NUMBER = "[+-]?[0-9.,]+"


def switch(text: str) -> bool | None:
    return labels.choice(text, _YES_OR_NO, "Use true or false.")


def choose(text: str) -> int | None:
    return numbers.whole(text, 1, limits.GOALS)


def travel(text: str) -> int | None:
    with suppress(Unreadable):
        hours = numbers.hours(text, minutes_each=1)
        if not isinstance(hours, float):
            return None
        if hours * 60 <= limits.TRAVEL_MINUTES:
            return to_minutes(hours)
    raise Unreadable(f"is not a number of minutes from 0 to {limits.TRAVEL_MINUTES:,}.")


def period_days(text: str) -> int | None:
    if weeks := re.fullmatch("([0-9]{1,3}) ?weeks?", words(text)):
        text = str(7 * int(weeks[1]))
    return numbers.whole(re.sub(" ?days?$", "", words(text)), 1, limits.HORIZON_DAYS)


def encoding(text: str) -> str:
    try:
        if "a,b".encode(text).decode(text) == "a,b" and text not in ("idna", "punycode"):
            return text
    except (LookupError, ValueError):
        pass
    raise Unreadable('is not an encoding. Use a name like "cp1252", "gbk" or "shift_jis".')


def why_a_note(setting: str, text: str) -> str:
    """Why a text is no attempt at a value, or "". `by bus` is a note, but -5 is a wrong travel."""
    try:
        if not (text := tidy(text)):
            return ""
        if setting == "holidays":
            holidays(text, None)
        elif setting == "lessons":
            schedules.lessons(text)
        elif setting == "guess":
            switch(text)
        elif setting in ("travel", "choose") and not re.fullmatch(_NUMBER, text):
            (travel if setting == "travel" else choose)(text)
    except Unreadable as error:
        return "" if isinstance(error, Unusable) else str(error)
    return ""
