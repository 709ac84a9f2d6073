"""The names of the settings, and one of them with its text."""

from typing import Any, NamedTuple

from courseswarm.reading.tables.headers import simplify

# The setting that each name stands for.
NAMES = {
    name: setting
    for setting, others in {
        "start": "startdate firstday starts",
        "period_days": "daysperperiod periodlength periodlengthdays",
        "periods": "numberofperiods",
        "timezone": "tz zone",
        "encoding": "",
        "day_first": "",
        "split_commas": "",
        "terms": "semesters",
        "holidays": "holiday breaks daysoff",
        "travel": "travelminutes traveltime",
        "choose": "",
        "goals": "goal",
        "lessons": "lessontimes",
        "guess": "",
    }.items()
    for name in (simplify(setting), *others.split())
}
LISTS = ("holidays", "goals", "lessons")  # each may be given in several places, which add up
# A file may use one of these words for a note of its own, as in `travel = "by bus"`.
COMMON_WORDS = ("terms", "travel", "choose", "guess", *LISTS)


class Entry(NamedTuple):
    key: str  # dotted, as in `columns.courses.id`
    text: str
    row: int | None = None
    value: Any = None  # as TOML or Python gave it
    is_remark: bool = False  # it stands among a sheet's remarks, though it could be a value
