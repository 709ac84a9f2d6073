"""Periods are known by their dates, so a plan survives a change of the cohort's start."""

from dataclasses import replace
from datetime import date

from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Settings
from courseswarm.model.plan import Plan


def redated(plan: Plan, settings: Settings) -> tuple[Plan, list[str]]:
    """The plan with its periods numbered as today's calendar numbers them, and a note if need be.

    Periods before the calendar count down from 0. If the dates fit no numbering, as when the
    programme is put off by a few days, the rows keep their numbers and move with the calendar.
    """
    dated = plan.first_days or ((plan.anchor,) if plan.anchor else ())
    calendar = Calendar(settings)
    shift, notes = _shift(plan, dated, calendar), []
    if shift:
        old = max(1, 1 - shift)
        notes.append(
            f"The plan's rows keep their dates, so its period {old} is now period {old + shift}. "
            'To move them with the calendar instead, delete its column "period_start".'
        )
        rows = tuple(row._replace(period=row.period + shift) for row in plan.enrolments)
        dated = tuple((period + shift, day) for period, day in dated)
        plan = replace(plan, enrolments=rows, anchor=dated[0], first_days=dated)
    inside = (pair for pair in dated if 1 <= pair[0] <= settings.periods)
    if moved := [(period, day) for period, day in inside if day != calendar.first_day(period)]:
        period, day = moved[0]
        notes.append(
            f"The plan dates rows of {calendar.name(period)} from {day}, but that now starts on "
            f"{calendar.first_day(period)}. They keep their period, and take its new dates."
        )
    return plan, notes


def _shift(plan: Plan, dated: tuple[tuple[int, date], ...], calendar: Calendar) -> int:
    """What to add to the plan's periods."""
    settings = calendar.settings
    shifts = [now - then for then, day in dated if (now := _starting(calendar, day)) is not None]
    if 0 in shifts or not dated:
        return 0  # the other rows were moved by hand, and kept their old dates
    last = max((row.period for row in plan.enrolments), default=0)
    if shifts:
        shift = shifts[0]
    elif settings.terms and max(dated)[1] < settings.start and max(dated)[0] >= last:
        shift = -max(dated)[0]
    else:
        return 0
    # A calendar that is clear of the old one is the same programme at another time, unless the
    # plan shows that it has taken place.
    is_clear = abs((settings.start - min(dated)[1]).days) >= len(calendar.horizon())
    if not settings.terms:
        is_clear = abs(shift) >= settings.periods
    is_outside = not any(1 <= row.period + shift <= settings.periods for row in plan.enrolments)
    has_results = any(row.result for row in plan.enrolments)
    return 0 if is_clear and is_outside and not has_results else shift


def _starting(calendar: Calendar, day: date) -> int | None:
    """The period that starts on a day. A term whose dates were corrected is still that term."""
    settings = calendar.settings
    if not settings.terms:
        periods, rest = divmod((day - settings.start).days, settings.period_days)
        return None if rest else periods + 1
    for period, term in enumerate(settings.terms, 1):
        if 2 * abs(day - term.start) <= term.end - term.start:
            return period
    return None
