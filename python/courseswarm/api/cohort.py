"""A cohort, from files or from Python objects."""

from datetime import date
from pathlib import Path
from typing import Any

from courseswarm.files.whole import StrPath
from courseswarm.model import cohort as model
from courseswarm.reading.assembling import assemble
from courseswarm.reading.locating import locate
from courseswarm.reading.settings.given import next_monday


class _Default(int):
    """A number that can be told from the same one given by the caller."""


_PERIOD_DAYS, _PERIODS = _Default(10), _Default(6)


class Cohort(model.Cohort):
    """Students, courses and settings that have been found valid.

    `students`, `courses` and `pins` are each a list of `Student`, `Course` or `Pin` objects, a list
    of dicts, or a pandas or polars data frame. Their cells may be written as in the files. Period 1
    begins on `start`, or else next Monday. `terms`, each a name, a first day and a last day,
    replace `start`, `period_days` and `periods`. `holidays` are dates, or texts such as
    "2028-03-13 to 2028-03-17". `travel` is the minutes needed between two sites. `choose`, `goals`,
    `lessons` and `guess` help to read an export, as in the settings of a folder. The last two
    keywords let `**asdict(cohort.settings)` give a new cohort the settings of another.

    Raises InputError with every problem found. Likely mistakes are listed in `warnings`.
    """

    def __init__(
        self,
        students: Any,
        courses: Any,
        *,
        pins: Any = (),
        start: date | str | None = None,
        period_days: int = _PERIOD_DAYS,
        periods: int = _PERIODS,
        timezone: str = "UTC",
        terms: Any = (),
        holidays: Any = (),
        travel: int = 0,
        choose: int | None = None,
        goals: Any = (),
        lessons: Any = (),
        guess: bool = True,
        start_is_default: bool = False,
        periods_is_default: bool = False,
    ) -> None:
        # A flag no longer holds once the caller has changed its value.
        if start_is_default and start == next_monday():
            start = None
        if periods_is_default and periods == _PERIODS:
            periods = _PERIODS
        settings = {
            "start": start,
            "period_days": None if period_days is _PERIOD_DAYS else period_days,
            "periods": None if periods is _PERIODS else periods,
            "timezone": timezone,
            "terms": terms,
            "holidays": holidays,
            "travel": travel,
            "choose": choose,
            "goals": goals,
            "lessons": lessons,
            "guess": guess,
        }
        self._read(None, students=students, courses=courses, settings=settings, pins=pins)

    def _read(self, path: StrPath | None, **parts: Any) -> None:
        named = {part: source for part, source in parts.items() if source is not None}
        found = locate(None if path is None else Path(path), named)
        super().__init__(**vars(assemble(found)))

    def write(self, folder: StrPath) -> None:
        """Write students.csv, courses.csv, settings.toml and any pins.csv, in their clean form.

        The files that the cohort was read from are never replaced.
        """
        from courseswarm.reading.clean.files import write_clean

        write_clean(self, Path(folder))


def read(
    path: StrPath | None = None,
    *,
    students: StrPath | None = None,
    courses: StrPath | None = None,
    settings: StrPath | None = None,
    pins: StrPath | None = None,
) -> Cohort:
    """Read a cohort from a folder or from one workbook. Each keyword replaces that file.

    Raises InputError with every problem found. Likely mistakes are listed in the cohort's
    `warnings`.
    """
    cohort = Cohort.__new__(Cohort)
    cohort._read(path, students=students, courses=courses, settings=settings, pins=pins)
    return cohort
