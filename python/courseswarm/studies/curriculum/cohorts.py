"""The cohort of a study, and its variants with other numbers of goals."""

from dataclasses import replace
from hashlib import sha256
from random import Random

from courseswarm.api.generate import generate
from courseswarm.model.cohort import Cohort
from courseswarm.reading import limits

_PAPER_GOALS = 3
_OTHER_GOALS = (2, 4, 6)


class Cohorts:
    """Generated ones have a catalogue sized to their goals. A user's can only lose goals."""

    def __init__(self, given: Cohort | None, seed: int) -> None:
        self._generated = given is None
        self._seed = seed
        self.main = generate(goals=_PAPER_GOALS, seed=seed) if given is None else given
        self.main_goals = max(len(student.goals) for student in self.main.students)
        self.most_goals = limits.GOALS if self._generated else self.main_goals

    def usual_goals(self) -> list[int]:
        if self._generated:
            return list(_OTHER_GOALS)
        return sorted({self.main_goals * quarter // 4 for quarter in (1, 2, 3)} - {0})

    def with_goals(self, count: int) -> Cohort:
        if count == self.main_goals:
            return self.main
        if self._generated:
            return generate(goals=count, seed=self._seed)
        random = Random(self._seed)
        students = tuple(
            replace(student, goals=tuple(random.sample(student.goals, len(student.goals))[:count]))
            for student in self.main.students
        )
        return self.main._with(students=students)

    def fingerprint(self) -> str:
        """Tells whether a folder's runs were on this cohort.

        It is kept in runs.csv, so it names its fields: one added to the model must not change it.
        """
        cohort, settings = self.main, self.main.settings
        facts = (
            (str(settings.start), settings.period_days, settings.periods, self._generated),
            [(s.goals, s.knows, s.ability, s.hours, s.max_courses) for s in cohort.students],
            [(s.id, s.available, s.timezone, s.priority) for s in cohort.students],
            [(c.objectives, c.requires, c.difficulty, c.hours, c.capacity) for c in cohort.courses],
            [(c.id, c.meets, c.timezone, c.periods) for c in cohort.courses],
            [(pin.student, pin.course, pin.rule, pin.period) for pin in cohort.pins],
            settings.timezone,
        )
        return sha256(ascii(facts).encode()).hexdigest()[:12]
