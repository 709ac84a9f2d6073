"""A version's plan with its changes since another version, as the downloads list them."""

from functools import cached_property

from courseswarm.api.inputs import prepare
from courseswarm.model.plan import Plan
from courseswarm.planning.changes import Change, find_changes
from courseswarm.planning.outcome import Outcome
from courseswarm.web.view import View


class Since(Outcome):
    """Its changes and delays are counted from `earlier`, the plan of version `number`.

    So they hold what was moved by hand, and what every search in between has changed.
    """

    def __init__(self, view: View, earlier: Plan, number: int) -> None:
        own, first = view.outcome, view.version.record.from_period
        note = f"The changes listed are all those since version {number}."
        if own.run and own.replanned:
            note += " The bound on changes is about the last re-plan alone."
        cohort = view.cohort._with(notes=(*view.cohort.notes, note))
        settled = view.settled(first).enrolments
        seats = {row[:3] for row in settled}
        ahead = (
            row._replace(result="")  # only this version's results count
            for row in earlier.enrolments
            if row.period >= first and row[:3] not in seats
        )
        instance = prepare(cohort, Plan((*settled, *ahead)), first)
        super().__init__(instance, own.plan, own.run, replanned=True, unknown=own.unknown)
        self._earlier = earlier

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return tuple(find_changes(self.instance, self.paths, self.delays, self._earlier))
