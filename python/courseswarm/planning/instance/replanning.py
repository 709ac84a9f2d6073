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
    seated, offerings = instance.native.seated(plan).tolist(), instance.offerings
    misfits = {n for n, o in enumerate(offerings) if not o.minimum <= seated[n] <= o.capacity}
    for limit, students in zip(instance.limits, seated[len(offerings) :], strict=True):
        if students > limit.seats:
            misfits.update(limit.offerings)
    breaches = reasons.breaches(instance.native, plan)
    blamed = {(instance.ids[student], o) for student, _, own in breaches for o in own}

    def is_at_fault(row: Enrolment) -> bool:
        offering = instance.offering_index.get((row.course, row.period))
        return offering in misfits or (row.student, offering) in blamed

    return {row[:3] for row in (*unknown, *filter(is_at_fault, rows))}
