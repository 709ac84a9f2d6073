"""What the settings mean, and what is wrong with them."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Settings, Term
from courseswarm.model.errors import Problem
from courseswarm.model.times import to_minutes
from courseswarm.reading import limits
from courseswarm.reading.cells import labels, numbers
from courseswarm.reading.cells.text import Guess, Unreadable, listing, nearest, quote, tidy, words
from courseswarm.reading.cells.times import zones
from courseswarm.reading.findings import Findings
from courseswarm.reading.settings.entries import NAMES, Entry, read_entries
from courseswarm.reading.settings.holidays import holidays, holidays_text
from courseswarm.reading.settings.terms import plannable_date, read_terms, terms_grid
from courseswarm.reading.sources.opening import is_path
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.headers import simplify

# A setting that only resembles one of these may be a note, as `term = "Fall"` is.
_COMMON_WORDS = ("terms", "holidays", "travel", "choose", "goals", "lessons")
_YES_OR_NO = dict.fromkeys(("true", "yes", "1"), True) | dict.fromkeys(("false", "no", "0"), False)


class Given:
    """The settings as they were given. Each is parsed when it is asked for."""

    def __init__(self, file: str, findings: Findings) -> None:
        self.file, self.findings = file, findings
        self.entries: dict[str, Entry] = {}
        self.columns: dict[str, dict[str, str]] = {}

    def add(self, entry: Entry) -> None:
        path = entry.key.removeprefix("settings.").split(".")
        key = simplify(path[-1])
        if simplify(path[0]) == "columns":
            self._add_mapping(entry, path)
        elif NAMES.get(key) == "holidays" and len(path) == 1:  # a sheet may have a row for each
            earlier = self.entries.get("holidays", Entry("", "")).text
            text = entry.text if entry.value is None else holidays_text(entry.value)
            self.entries["holidays"] = entry._replace(text=f"{earlier}; {text}".strip("; "))
        elif key in NAMES and len(path) > 1:
            self._refuse(entry, f"is under [{path[0]}]. Move it to the top of the file.")
        elif NAMES.get(key) in self.entries:
            self._refuse(entry, "is set twice. Keep one.")
        elif key in NAMES:
            if entry.text.strip() or NAMES[key] not in _COMMON_WORDS:
                self.entries[NAMES[key]] = entry
        elif (near := nearest(key, NAMES, 0.8)) and NAMES[near] not in _COMMON_WORDS:
            self._refuse(entry, f'is not a setting. Did you mean "{NAMES[near]}"?')
        else:
            known = listing(dict.fromkeys(NAMES.values()), 20)
            message = f"ignored {quote(entry.key)}. The settings are {known}."
            self.findings.warnings.append(Problem(message, self.file, entry.row))

    def _add_mapping(self, entry: Entry, path: list[str]) -> None:
        tables = {layout.name: layout for layout in layouts.COHORT}
        layout = tables.get(simplify(path[1])) if len(path) == 3 else None
        if layout is None:
            self._refuse(
                entry, "belongs under [columns.students], [columns.courses] or [columns.pins]."
            )
            return
        fields = {simplify(field): field for field in layout.fields}
        if simplify(path[2]) not in fields:
            hint = " Move it to the top of the file." * (simplify(path[2]) in NAMES)
            self._refuse(entry, f"is not a column. There are {listing(layout.fields, 40)}.{hint}")
        elif re.search("[{}]", re.sub(r"\{[^{}]+\}", "", entry.text)):
            self._refuse(entry, 'has a stray brace. Write it like "{Subject}-{Section}".')
        else:
            self.columns.setdefault(layout.name, {})[fields[simplify(path[2])]] = entry.text

    def _refuse(self, entry: Entry, message: str) -> None:
        self.findings.problems.append(
            Problem(f"{quote(entry.key)} {message}", self.file, entry.row)
        )

    def get(
        self, setting: str, parse: Callable[[str], Any], default: Any = None, failed: Any = None
    ) -> Any:
        """A setting's value. If it is refused, `failed` lets the reading go on."""
        entry = self.entries.get(setting, Entry(setting, ""))
        subject = f"{setting} = {quote(entry.text)}"
        try:
            value = parse(text) if (text := tidy(entry.text)) else None
        except Unreadable as error:
            self.findings.problems.append(Problem(f"{subject} {error}", self.file, entry.row))
            value = failed
        if isinstance(value, Guess):
            self.findings.warnings.append(
                Problem(f"{subject} {value.warning}", self.file, entry.row)
            )
            value = value.value
        return default if value is None else value

    def switch(self, setting: str) -> Any:
        return self.get(setting, lambda text: labels.choice(text, _YES_OR_NO, "Use true or false."))

    def encoding(self) -> str:
        return str(self.get("encoding", _encoding, ""))

    def calendar(
        self, other_zones: Iterable[str], day_first: bool | None, sheet: Grid | None
    ) -> Settings:
        """`sheet` may hold the terms."""
        start = self.get("start", lambda text: plannable_date(text, day_first))
        days = self.get("period_days", _days, failed=1)
        periods = self.get(
            "periods", lambda text: numbers.whole(text, 1, limits.PERIODS), failed=limits.PERIODS
        )
        next_monday = date.today() + timedelta(7 - date.today().weekday())
        settings = Settings(
            start or next_monday,
            days or 10,
            periods or 6,
            self.get("timezone", lambda text: zones.timezone(text, other_zones), "UTC"),
            start_is_default=start is None,
            holidays=self.get("holidays", lambda text: holidays(text, day_first), ()),
            travel=self.get("travel", _travel, 0),
            periods_is_default=periods is None,
        )
        if terms := self._terms(sheet, day_first):
            return self._in_terms(settings, terms, start=start, period_days=days, periods=periods)
        days, periods = settings.period_days, settings.periods
        if days * periods > limits.HORIZON_DAYS and not self.findings.problems:
            message = (
                f"{periods:,} periods of {days:,} days last longer than the limit of "
                f"{limits.HORIZON_DAYS:,} days. Use fewer or shorter periods."
            )
            self.findings.problems.append(Problem(message, self.file))
        return settings

    def _terms(self, sheet: Grid | None, day_first: bool | None) -> tuple[Term, ...]:
        entry = self.entries.get("terms", Entry("terms", ""))
        if entry.text and not isinstance(entry.value, str | int | None):
            if sheet:
                self.warn("terms", f"replace those of {sheet.name}.")
            sheet = terms_grid(entry.value, self.file)
        elif entry.text:
            remedy = "Give each its name, start and end, under [[terms]] or on a sheet Terms."
            self.warn("terms", f"was ignored. {remedy}")
        return read_terms(sheet, day_first, self.findings) if sheet else ()

    def _in_terms(self, settings: Settings, terms: tuple[Term, ...], **given: Any) -> Settings:
        settings = replace(
            settings,
            start=terms[0].start,
            period_days=max((term.end - term.start).days + 1 for term in terms),
            periods=len(terms),
            terms=terms,
            start_is_default=False,
            periods_is_default=False,
        )
        for setting, value in given.items():
            if value not in (None, getattr(settings, setting)):
                self.warn(setting, "was ignored, since the terms say when the periods are.")
        return settings

    def warn_of_holidays(self, calendar: Calendar) -> None:
        days = calendar.settings.holidays
        if days and not any(day.toordinal() in calendar.horizon() for day in days):
            self.warn("holidays", f"all lie outside the {calendar.describe()}. Check their year.")

    def warn(self, setting: str, message: str) -> None:
        entry = self.entries[setting]
        self.findings.warnings.append(
            Problem(f"{quote(entry.key)} {message}", self.file, entry.row)
        )


def _travel(text: str) -> int | None:
    with suppress(Unreadable):
        hours = numbers.hours(text, minutes_each=1)
        if not isinstance(hours, float):
            return None
        if hours * 60 <= limits.TRAVEL_MINUTES:
            return to_minutes(hours)
    raise Unreadable(f"is not a number of minutes from 0 to {limits.TRAVEL_MINUTES:,}.")


def _days(text: str) -> int | None:
    if weeks := re.fullmatch("([0-9]{1,3}) ?weeks?", words(text)):
        text = str(7 * int(weeks[1]))
    return numbers.whole(re.sub(" ?days?$", "", words(text)), 1, limits.HORIZON_DAYS)


def _encoding(text: str) -> str:
    try:
        if "a,b".encode(text).decode(text) == "a,b" and text not in ("idna", "punycode"):
            return text
    except (LookupError, ValueError):
        pass
    raise Unreadable('is not an encoding. Use a name like "cp1252", "gbk" or "shift_jis".')


def read_settings(source: Any, findings: Findings) -> Given:
    """`source` is a mapping, a grid, the path of a file, or None."""
    name = Path(source).name if is_path(source) else getattr(source, "name", "")
    given = Given(name, findings)
    for entry in read_entries(source, name):
        given.add(entry)
    if is_path(source) and not (given.entries or given.columns):
        findings.warnings.append(Problem("sets nothing, so the defaults are used.", name))
    return given
