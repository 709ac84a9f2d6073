"""Goals that nothing teaches are explained at a cost in proportion to the cohort."""

import courseswarm as cs


class Catalogue(tuple):
    """Counts how often it is gone through."""

    passes = 0

    def __iter__(self):
        self.passes += 1
        return super().__iter__()


def passes_to_explain(goals):
    students = [cs.Student(f"S{n}", [f"Untaught {n}"]) for n in range(goals)]
    cohort = cs.Cohort(students, [cs.Course(f"C{n}", [f"Taught {n}"], hours=1) for n in range(5)])
    courses = Catalogue(cohort.courses)
    unmet = cs.check(cohort._with(courses=courses), []).unmet
    assert sum("No course teaches" in row.detail for row in unmet) == goals
    return courses.passes


def test_the_catalogue_is_not_gone_through_for_each_goal():
    assert 0 < passes_to_explain(200) == passes_to_explain(20)
