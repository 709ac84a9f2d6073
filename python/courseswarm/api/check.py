"""`check`: score a plan from anywhere."""

from typing import Any

from courseswarm.api.cohort import Cohort
from courseswarm.api.inputs import prepare
from courseswarm.api.result import Result, as_plan, file_of
from courseswarm.planning.outcome import Outcome


def check(cohort: Cohort, plan: Any, *, from_period: int = 1) -> Result:
    """Score a plan. The result's `broken` is empty if the plan keeps every rule.

    `plan` is a file, a folder with plan.csv, a Result, a data frame, or a list of dicts or of
    Enrolments. Its rows before `from_period` are history: they count for what they taught, and no
    rule is checked on them. A course that was failed or dropped teaches nothing, in any period.
    """
    return Result(assess(cohort, plan, from_period), file_of(plan))


def assess(cohort: Cohort, plan: Any, from_period: int) -> Outcome:
    instance = prepare(cohort, as_plan(plan), from_period)
    taken, unknown = instance.encode(instance.history.ahead)
    return Outcome(instance, taken, unknown=unknown)
