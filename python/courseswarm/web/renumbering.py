"""What follows for the numbers of periods when newer files move the calendar's start."""

import courseswarm as cs
from courseswarm.model.cohort import Settings
from courseswarm.model.plan import Plan
from courseswarm.model.redating import redated


def period_shift(plan: Plan | None, older: Settings, newer: Settings) -> int:
    """What to add to the periods of `older`, so that each keeps its dates in `newer`."""
    if newer.start_is_default:  # nobody moved it
        return 0
    days = tuple((period, older.first_day(period)) for period in range(1, older.periods + 1))
    # Pins have periods even where there is no plan, so one row stands in for it.
    rows = plan.enrolments if plan and plan.enrolments else (cs.Enrolment("", 1, ""),)
    moved, _ = redated(Plan(rows, days[0], days), newer)
    return moved.enrolments[0].period - rows[0].period


def shifted(plan: Plan, shift: int) -> Plan:
    if not shift:
        return plan
    return Plan(tuple(row._replace(period=row.period + shift) for row in plan.enrolments))
