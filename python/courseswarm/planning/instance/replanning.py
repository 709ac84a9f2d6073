"""A cohort with an earlier plan, whose passed courses may no longer fit today's files."""

from collections.abc import Sequence

from courseswarm._curriculum import reasons
from courseswarm.model.cohort import Cohort
from courseswarm.model.plan import Enrolment, Plan
from courseswarm.planning.instance.history import Seat, split
from courseswarm.planning.instance.instance import Instance


def with_history(cohort: Cohort, plan: Plan, from_period: int) -> Instance:
    """A passed course that the rules no longer let anyone hold counts as the past does."""
    instance = Instance(cohort, split(cohort, plan, from_period))
    history = instance.history
    if not history.held:
        return instance
    # It must be at fault both ways: the other rows may supply a prerequisite, and they may move.
    if unheld := _at_fault(instance, history.held) & _at_fault(instance, history.ahead):
        return Instance(cohort, split(cohort, plan, from_period, unheld))
    return instance


def _at_fault(instance: Instance, rows: Sequence[Enrolment]) -> set[Seat]:
    """Those of the rows that have a part in breaking a rule, were they the whole plan."""
    plan, unknown = instance.encode(rows)
    misfits = {
        o for one in instance.native.row_breaches(plan) for o in instance.offerings_in(one.row)
    }
    breaches = reasons.breaches(instance.native, plan)
    blamed = {(instance.ids[one.student], o) for one in breaches for o in one.offerings}

    def is_at_fault(row: Enrolment) -> bool:
        offering = instance.offering_index.get((row.course, row.period))
        return offering in misfits or (row.student, offering) in blamed

    return {row[:3] for row in (*unknown, *filter(is_at_fault, rows))}
