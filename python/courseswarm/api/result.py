"""What `solve` and `check` return."""

from functools import cached_property
from pathlib import Path
from typing import Any

from courseswarm.files.whole import StrPath
from courseswarm.model.errors import import_extra
from courseswarm.model.plan import Enrolment, Plan
from courseswarm.planning.changes import Change
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.paths.delays import Delay
from courseswarm.planning.reasons.misses import PassedOver, Unmet
from courseswarm.planning.reasons.waiting import Waiting
from courseswarm.planning.violations import Violation
from courseswarm.reading.sources.opening import is_path
from courseswarm.reports import tables
from courseswarm.reports.explanation import explanation
from courseswarm.reports.summary import summary_lines


class Result:
    """A plan and its figures, which are named as in summary.json.

    `bound` is a number of students that no plan which keeps the rules can exceed. It is None for
    the aim "paper". It, `seconds`, `seed` and `stopped` are None for a result of `check`.

    `bounds` maps each figure of the aim, in order, to the best that any plan can reach which is at
    least as good in each figure before it. It is empty where `bound` is None.
    """

    def __init__(self, outcome: Outcome, source: Path | None = None) -> None:
        self._outcome, self._source = outcome, source
        figures, run = outcome.figures, outcome.run
        self.students = figures.students
        self.served = figures.served
        self.goals = figures.goals
        self.goals_met = figures.goals_met
        self.study_minutes = figures.study_minutes
        self.rank_sum = figures.rank_sum
        self.ranks = list(figures.ranks)
        self.outside = figures.outside
        self.credits = figures.credits
        self.finish = figures.finish
        self.satisfaction = figures.satisfaction
        self.broken = dict(figures.broken)
        self.bound = outcome.bound
        self.bounds = {bound.figure: bound.best for bound in outcome.bounds}
        self.seconds = run.found.seconds if run else None
        self.seed = run.options.seed if run else None
        self.stopped = run.found.stopped if run else None

    @property
    def priority_served(self) -> float:
        """The sum of the served students' priorities."""
        return self._outcome.priority_served

    @property
    def priority_bound(self) -> float | None:
        """The most that `priority_served` can be; under the aim "served", if priorities differ."""
        run = self._outcome.run
        return run.found.priority_bound if run else None

    @cached_property
    def plan(self) -> tuple[Enrolment, ...]:
        """By student, and then in the order to take them."""
        return tuple(
            Enrolment(path.student.id, s.period, s.course.id, s.result, tuple(s.course.objectives))
            for path in self._outcome.paths
            for s in path.steps
        )

    @property
    def unmet(self) -> tuple[Unmet, ...]:
        """The rows of unmet.csv: one for each goal that is not met, with the reason."""
        return self._outcome.unmet

    @property
    def passed_over(self) -> tuple[PassedOver, ...]:
        """Each choice that a student would rather have had, and why they did not get it."""
        return self._outcome.passed_over

    @property
    def waitlist(self) -> tuple[Waiting, ...]:
        """For each offering, the students who could use a freed seat, by priority and then lot."""
        return self._outcome.waitlist

    @property
    def violations(self) -> tuple[Violation, ...]:
        """Where the rules are broken: one for each that `broken` counts."""
        return self._outcome.violations

    @property
    def changes(self) -> tuple[Change, ...]:
        """The rows of changes.csv. Empty unless there was a previous plan."""
        return self._outcome.changes

    @property
    def delays(self) -> tuple[Delay, ...]:
        """Who finishes later than the previous plan said, or no longer does."""
        return self._outcome.delays

    def summary(self) -> str:
        """The few lines that the command prints."""
        return "\n".join(summary_lines(self._outcome))

    def explain(self, student: str) -> str:
        """One student's path, and why any goal is not met or a better choice not given."""
        return "\n".join(explanation(self._outcome, student))

    def to_frames(self) -> dict[str, Any]:
        """pandas data frames "plan", "unmet", "changes", "rosters", "offerings", "waitlist"."""
        pandas = import_extra("pandas", "frames")
        outcome = self._outcome
        files = tables.file_tables(outcome)
        frames = {  # callers may unpack them, so a new one goes last
            "plan": files["plan"],
            "unmet": files["unmet"],
            "changes": tables.changes_table(outcome),
            "rosters": tables.roster_table(outcome),
            "offerings": tables.offerings_table(outcome),
            "waitlist": files["waitlist"],
        }
        return {
            name: pandas.DataFrame(table.rows, columns=table.header).convert_dtypes()
            for name, table in frames.items()
        }

    def write(self, folder: StrPath) -> None:
        """Write the files of `courseswarm plan`. An earlier plan that this one revises is kept."""
        from courseswarm.reports.folder import write_folder

        write_folder(self._outcome, Path(folder), self._source)

    def write_calendars(self, folder: StrPath) -> dict[str, Path]:
        """Write an iCalendar file for each student, and return their paths by student."""
        from courseswarm.reports.calendars import write_calendars

        return write_calendars(self._outcome, Path(folder))

    def _repr_html_(self) -> str:
        from courseswarm.reports.page import render_notebook

        return render_notebook(self._outcome)

    def __repr__(self) -> str:
        names = ("students", "served", "bound", "goals", "goals_met", "broken")
        return f"Result({', '.join(f'{name}={getattr(self, name)}' for name in names)})"


def as_plan(source: Any) -> Plan:
    """A result's plan, or whatever `read_plan` takes."""
    from courseswarm.reading.plan import read_plan

    if isinstance(source, Result):
        instance, periods = source._outcome.instance, sorted({row.period for row in source.plan})
        first_days = tuple((p, day) for p in periods if (day := instance.first_day(p)))
        return Plan(source.plan, (1, instance.cohort.settings.start), first_days)
    return read_plan(source)


def file_of(source: Any) -> Path | None:
    """The file that `as_plan` reads, if it reads one."""
    if not is_path(source):
        return None
    path = Path(source).absolute()
    return path / "plan.csv" if path.is_dir() else path
