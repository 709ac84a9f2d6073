"""A plan and all that can be said of it, each part worked out when it is first needed."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from courseswarm._curriculum.paths import Chain
from courseswarm.model.cohort import Student
from courseswarm.model.plan import Enrolment
from courseswarm.planning.arrays.columns import Runs
from courseswarm.planning.arrays.ragged import Ragged, nothing
from courseswarm.planning.changes import Change, find_changes
from courseswarm.planning.figures import Assessment
from courseswarm.planning.instance import Instance
from courseswarm.planning.paths.chains import find_chains
from courseswarm.planning.paths.delays import Delay, find_delays
from courseswarm.planning.paths.steps import GoalMet, Paths, goals_met
from courseswarm.planning.reasons.clashes import Clash, find_clashes
from courseswarm.planning.reasons.misses import (
    REASONS,
    Misses,
    PassedOver,
    Unmet,
    Wanting,
    describe_passed_over,
    describe_unmet,
    find_misses,
)
from courseswarm.planning.reasons.waiting import Waiting, as_waiting, waiting_lists
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.search.options import Options
from courseswarm.planning.search.run import Run
from courseswarm.planning.violations import Violation, find_violations


class Outcome(Assessment):
    """`run` is None for a plan that was given to us."""

    def __init__(
        self,
        instance: Instance,
        plan: Ragged,
        run: Run | None = None,
        replanned: bool = False,
        unknown: Sequence[Enrolment] = (),
    ) -> None:
        super().__init__(instance, plan, unknown)
        self.cohort, self.run, self.replanned = instance.cohort, run, replanned

    @property
    def bound(self) -> int | None:
        return self.run.found.bound if self.run else None

    @property
    def bounds(self) -> tuple[Bound, ...]:
        return self.run.found.bounds if self.run else ()

    @cached_property
    def paths(self) -> Paths:
        return Paths(self.instance, self.plan, self.review)

    @cached_property
    def goals_met(self) -> Runs[GoalMet]:
        return goals_met(self.instance, self.review)

    @cached_property
    def misses(self) -> Misses:
        figures = self.figures
        if figures.goals == figures.goals_met == figures.rank_sum:
            return Misses(self.instance, np.empty((0, len(Wanting._fields)), np.int32), [])
        return find_misses(self.instance, self.plan, self._options.threads)

    @cached_property
    def waiting(self) -> Counter[int]:
        return self.misses.count_waiting()

    @cached_property
    def unmet(self) -> tuple[Unmet, ...]:
        return tuple(describe_unmet(self.misses))

    @cached_property
    def passed_over(self) -> tuple[PassedOver, ...]:
        """Why students did not get a better choice."""
        return tuple(describe_passed_over(self.misses))

    @cached_property
    def clashes(self) -> list[Clash]:
        return find_clashes(self.instance, self.misses)

    @cached_property
    def waiting_lists(self) -> Ragged:
        """The students who wait for each offering."""
        if not self.misses:
            return nothing(len(self.instance.offerings))
        return waiting_lists(self.instance, self.plan, self._options.seed, self._options.threads)

    @cached_property
    def waitlist(self) -> tuple[Waiting, ...]:
        columns = as_waiting(self.instance, self.waiting_lists).values()
        return tuple(map(Waiting, *(column.tolist() for column in columns)))

    def find_reasons(self) -> None:
        """Now, and not when the outputs first need them."""
        _ = self.misses.unmet.unmet_columns, self.waiting_lists  # each is cached

    @property
    def _options(self) -> Options:
        """A plan that was given to us has the defaults, and so the default seed's lot."""
        return self.run.options if self.run else Options()

    @cached_property
    def reason_counts(self) -> dict[str, int]:
        """Unmet goals by reason, in the order of REASONS."""
        counts = self.misses.unmet.count_reasons()
        return {reason: counts[reason] for reason in REASONS if counts[reason]}

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        if not self.figures.broken:
            return ()
        return tuple(find_violations(self))

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return tuple(find_changes(self.instance, self.paths, self.delays)) if self.replanned else ()

    @cached_property
    def delays(self) -> tuple[Delay, ...]:
        return tuple(find_delays(self.instance, self.review)) if self.replanned else ()

    @cached_property
    def priority_served(self) -> float:
        pairs = zip(self.instance.priorities, self.goals_missed.tolist(), strict=True)
        return round(self.instance.priority_unit * sum(p for p, missed in pairs if not missed), 3)

    @cached_property
    def spans_terms(self) -> bool:
        """Whether it is the kind of plan of which people ask when each student finishes."""
        settings, soonest = self.cohort.settings, self.run and self.run.options.counts("finish")
        return settings.periods > 1 and bool(settings.terms or self.instance.has_credits or soonest)

    @cached_property
    def chains(self) -> list[Chain | None]:
        """For each student. It is None unless they are served and have courses ahead."""
        return find_chains(self.instance, self.plan)

    @cached_property
    def finishing(self) -> dict[int, int]:
        """The served students by their last period, in order. It is 0 if they need no course."""
        return dict(sorted(Counter(self.review.finish[self.goals_missed == 0].tolist()).items()))

    def zone_of(self, student: Student) -> str:
        return student.timezone or self.cohort.settings.timezone
