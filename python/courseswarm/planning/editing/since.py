"""A plan with its changes since an earlier one, whether they were made by hand or by searches."""

from collections.abc import Sequence
from functools import cached_property

from courseswarm.model.plan import Enrolment, Plan
from courseswarm.planning.changes import Change, find_changes
from courseswarm.planning.instance.replanning import with_history
from courseswarm.planning.outcome import Outcome


class Since(Outcome):
    """Its changes and delays are counted from `earlier`. No search may change the `settled`."""

    def __init__(self, own: Outcome, settled: Sequence[Enrolment], earlier: Plan) -> None:
        history, seats = own.instance.history, {row[:3] for row in settled}
        ahead = (
            row._replace(result="")  # only the present plan's results count
            for row in earlier.enrolments
            if row.period >= history.from_period and row[:3] not in seats
        )
        previous = Plan((*settled, *ahead), first_days=history.early_days)
        instance = with_history(own.cohort, previous, history.from_period)
        super().__init__(instance, own.plan, replanned=True, unknown=own.unknown)
        self._earlier = earlier

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return tuple(find_changes(self.instance, self.paths, self.delays, self._earlier))
