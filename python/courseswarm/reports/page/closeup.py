"""One student or one section as the app's pages show it, without work on all the others."""

from collections.abc import Iterable
from typing import Any, Protocol

from courseswarm.model.plan import Enrolment
from courseswarm.planning import wording
from courseswarm.planning.editing.live import LivePlan
from courseswarm.planning.paths.steps import step_of
from courseswarm.planning.reasons.misses import describe_passed_over, describe_unmet
from courseswarm.reports.explanation import when
from courseswarm.reports.page.display import goals_of
from courseswarm.reports.page.render import student_data
from courseswarm.reports.page.searches import Searched, as_run


class _Draft(Protocol):
    @property
    def _live(self) -> LivePlan: ...


class CloseUp:
    """Of a Draft as it stands, and of the search that made its plan, if one did."""

    def __init__(self, draft: _Draft, searched: Searched | None) -> None:
        self._live, self._searched = draft._live, searched
        self._instance = self._live.instance

    @property
    def has_ranks(self) -> bool:
        return self._instance.has_ranks

    def student(self, id: str) -> dict[str, Any]:
        """What student.html shows of the plan."""
        instance, index = self._instance, self._instance.student_index[id]
        student, outcome = instance.cohort.students[index], self._live.outcome_of(index)
        outcome.run = self._searched and as_run(self._searched, self._live.plan)
        requests = [instance.requests[text] for text in student.goals]
        steps, zone = outcome.paths[index].steps, outcome.zone_of(student)
        return {
            "goals": goals_of(outcome, index),
            "steps": steps,
            "times": [when(step, zone) for step in steps],
            "spans_terms": outcome.spans_terms,
            "got": [g for g in outcome.goals_met[index] if requests[g.request].worst_rank > 1],
            "unmet": list(describe_unmet(outcome.misses)),
            "passed_over": list(describe_passed_over(outcome.misses)),
            "data": student_data(outcome, index),
            "suggestions": self._live.moves.courses_for(index),
        }

    def number(self, row: Enrolment) -> int:
        """Of its offering, by which a form names it."""
        return self._instance.offering_index[row.course, row.period]

    def taken(self, row: Enrolment) -> int:
        return int(self._live.outcome.seated[self.number(row)])

    def when(self, row: Enrolment, zone: str) -> str:
        return when(step_of(self._instance, self._instance.offerings[self.number(row)]), zone)

    def labels(self, rows: Iterable[Enrolment]) -> str:
        return wording.offering_labels(self._instance, map(self.number, rows))
