"""Checks that the public functions share."""

from typing import TypeVar

from courseswarm.model.arguments import whole
from courseswarm.model.cohort import Cohort
from courseswarm.model.errors import InputError
from courseswarm.model.plan import Plan
from courseswarm.planning.instance import Instance

AnyCohort = TypeVar("AnyCohort", bound=Cohort)


def require_cohort(cohort: object) -> None:
    if not isinstance(cohort, Cohort):
        given = type(cohort).__name__
        raise TypeError(f"Expected a Cohort, not a {given}. Get one from read() or Cohort().")


def prepare(cohort: Cohort, plan: Plan | None = None, from_period: int = 1) -> Instance:
    """The cohort ready for the core, with the periods of `plan` before `from_period` as history."""
    require_cohort(cohort)
    from_period = whole("from_period", from_period, 1, cohort.settings.periods)
    if plan is None:
        if from_period != 1:
            raise InputError("To plan from a later period, name the previous plan too.")
        return Instance(cohort)
    from courseswarm.planning.instance.replanning import with_history

    return with_history(*aligned(cohort, plan), from_period)


def aligned(cohort: AnyCohort, plan: Plan) -> tuple[AnyCohort, Plan]:
    """The two with one start, one numbering of periods and one spelling of objectives."""
    from courseswarm.model.redating import redated
    from courseswarm.reading.plan import anchored, respelled

    cohort = anchored(cohort, plan)
    plan, notes = redated(respelled(plan, cohort), cohort.settings)
    if notes:
        cohort = cohort._with(notes=(*cohort.notes, *notes))
    return cohort, plan
