"""What the settings mean, and what is wrong with them."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Settings, Term
from courseswarm.model.errors import Problem
from courseswarm.reading import limits
from courseswarm.reading.cells import numbers
from courseswarm.reading.cells.text import Guess, Unreadable, listing, nearest, quote, tidy, words
from courseswarm.reading.cells.times import zones
from courseswarm.reading.findings import Findings
from courseswarm.reading.settings import values
from courseswarm.reading.settings.entries import read_entries
from courseswarm.reading.settings.holidays import holidays, holidays_text
from courseswarm.reading.settings.names import COMMON_WORDS, LISTS, NAMES, Entry
from courseswarm.reading.settings.terms import are_terms, plannable_date, read_terms, terms_grid
from courseswarm.reading.sources.opening import is_path
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.grid import Grid
from courseswarm.reading.tables.headers import simplify

_HOW_TO_GIVE_TERMS = "Give each its name, start and end, under [[terms]] or on a sheet Terms."


class Given:
    """The settings as they were given. Each is parsed when it is asked for."""

    def __init__(self, file: str, findings: Findings) -> None:
        self.file, self.findings = file, findings
        self.entries: dict[str, Entry] = {}
        self.columns: dict[str, dict[str, str]] = {}
        self._items: dict[str, list[str]] = defaultdict(list)  # of each list

    def add(self, entry: Entry) -> None:
        path = entry.key.removeprefix("settings.").split(".")
        key = simplify(path[-1])
        setting = NAMES.get(key, "")
        # Only a file can have notes. A keyword or a form's field is always meant as the setting.
        may_be_note = bool(self.file) and setting in COMMON_WORDS
        object_to = self._ignore if may_be_note else self._refuse
        if setting == "holidays" and entry.value is not None:
            entry = entry._replace(text=holidays_text(entry.value))
        if simplify(path[0]) == "columns":
            self._add_mapping(entry, path)
        elif not setting:
            self._add_unknown(entry, key)
        elif len(path) > 1:
            object_to(entry, f"is under [{path[0]}]. Move it to the top of the file.")
        elif may_be_note and (why := _why_a_note(setting, entry)):
            self._ignore(entry, why)
        elif setting in self.entries and setting not in LISTS:
            object_to(entry, "is set twice. Keep one.")
        elif entry.text.strip() or setting not in COMMON_WORDS:
            self.entries.setdefault(setting, entry)
            self._items[setting].append(entry.text)

    def join_lists(self) -> None:
        for setting, items in self._items.items():
            if len(items) > 1:
                text = "; ".join(item.strip("; ") for item in items)
                self.entries[setting] = self.entries[setting]._replace(text=text)

    def _add_unknown(self, entry: Entry, key: str) -> None:
        if (near := nearest(key, NAMES, 0.8)) and NAMES[near] not in COMMON_WORDS:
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
        if layout.spread and simplify(path[2]) == "choices":
            if entry.text.strip():
                self._refuse(
                    entry, 'can only be "", to read none. Head them "Choice 1", "Choice 2".'
                )
            self.columns.setdefault(layout.name, {})["choices"] = ""
        elif simplify(path[2]) not in fields:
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

    def _ignore(self, entry: Entry, message: str) -> None:
        message = f"ignored {quote(entry.key)} = {quote(entry.text.strip('; '))}, which {message}"
        self.findings.warnings.append(Problem(message, self.file, entry.row))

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
        return self.get(setting, values.switch)

    def encoding(self) -> str:
        return str(self.get("encoding", values.encoding, ""))

    def calendar(
        self, other_zones: Iterable[str], day_first: bool | None, sheet: Grid | None
    ) -> Settings:
        """`sheet` may hold the terms."""
        start = self.get("start", lambda text: plannable_date(text, day_first))
        days = self.get("period_days", values.period_days, failed=1)
        periods = self.get(
            "periods", lambda text: numbers.whole(text, 1, limits.PERIODS), failed=limits.PERIODS
        )
        settings = Settings(
            start or next_monday(),
            days or 10,
            periods or 6,
            self.get("timezone", lambda text: zones.timezone(text, other_zones), "UTC"),
            start_is_default=start is None,
            holidays=self.get("holidays", lambda text: holidays(text, day_first), ()),
            travel=self.get("travel", values.travel, 0),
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
        if words(entry.text) in ("false", "no", "none"):  # which turns the sheet off
            return ()
        if entry.text and not isinstance(entry.value, str | int | None):
            if sheet:
                self.warn("terms", f"replace those of {sheet.name}.")
            sheet = terms_grid(entry.value, self.file)
        elif entry.text:
            self.warn("terms", f"was ignored. {_HOW_TO_GIVE_TERMS}")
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


def _why_a_note(setting: str, entry: Entry) -> str:
    if entry.is_remark:
        return "stands among remarks. If it is one of the list, move it beside or below the first."
    if setting == "terms" and entry.text and not isinstance(entry.value, str | int | None):
        return "" if are_terms(entry.value) else f"is not a list of terms. {_HOW_TO_GIVE_TERMS}"
    return values.why_a_note(setting, entry.text)


def next_monday() -> date:
    return date.today() + timedelta(7 - date.today().weekday())


def read_settings(source: Any, findings: Findings) -> Given:
    """`source` is a mapping, a grid, the path of a file, or None."""
    name = Path(source).name if is_path(source) else getattr(source, "name", "")
    given = Given(name, findings)
    for entry in read_entries(source, name):
        given.add(entry)
    given.join_lists()
    if is_path(source) and not (given.entries or given.columns):
        findings.warnings.append(Problem("sets nothing, so the defaults are used.", name))
    return given
