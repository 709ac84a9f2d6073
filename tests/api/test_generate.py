from zlib import crc32

import pytest

import courseswarm as cs


def test_the_default_has_the_papers_settings():
    cohort = cs.generate()
    assert len(cohort.students) == 1000
    assert {len(student.goals) for student in cohort.students} == {3}
    assert {student.ability for student in cohort.students} == {1, 2, 3, 4, 5}
    assert 250 < sum(student.timezone == "America/La_Paz" for student in cohort.students) < 350
    assert {course.capacity for course in cohort.courses} == {30}
    assert (cohort.settings.periods, cohort.settings.period_days) == (6, 10)
    assert not any(course.requires for course in cohort.courses)


def test_the_seed_decides_the_cohort():
    assert cs.generate(students=20, seed=5) == cs.generate(students=20, seed=5)
    assert cs.generate(students=20, seed=5) != cs.generate(students=20, seed=6)


def test_every_goal_is_taught_and_every_prerequisite_can_be_reached():
    cohort = cs.generate(students=50, goals=20, prerequisites=True)
    assert {len(student.goals) for student in cohort.students} == {20}
    assert any(course.requires for course in cohort.courses)
    assert cohort.warnings == ()


@pytest.mark.parametrize(
    "option", [{"students": 0}, {"goals": 257}, {"courses": 1.5}, {"seed": -1}, {"seed": True}]
)
def test_impossible_options_are_refused(option):
    with pytest.raises(cs.InputError, match=next(iter(option))):
        cs.generate(**option)


def test_the_papers_kind_is_what_release_1_0_made():
    cohort = cs.generate(students=40, goals=9, courses=70, prerequisites=True, seed=3)
    rows = [(s.id, s.goals, s.ability, s.hours, s.available, s.timezone) for s in cohort.students]
    rows += [(c.id, c.objectives, c.meets, c.requires, c.periods, c.hours) for c in cohort.courses]
    assert crc32(repr(rows).encode()) == 2226687963


@pytest.mark.parametrize(
    ("kind", "columns"),
    [
        ("choices", "prefers minimum"),
        ("sections", "groups part link parent weeks pool pool_capacity reserved site"),
        ("degrees", "knows max_credits credits requires corequisites periods"),
    ],
)
def test_each_kind_uses_its_columns_and_can_be_planned(kind, columns, tmp_path):
    cohort = cs.generate(kind=kind, students=120)
    assert (
        cohort
        == cs.generate(kind=kind, students=120)
        != cs.generate(kind=kind, students=120, seed=2)
    )
    records = (*cohort.students, *cohort.courses)
    assert all(any(getattr(r, name, None) for r in records) for name in columns.split())
    cohort.write(tmp_path)
    assert (cs.read(tmp_path), cohort.warnings) == (cohort, ())
    assert cs.solve(cohort, iterations=0).served > 80


@pytest.mark.parametrize("kind", ["choices", "sections", "degrees"])
@pytest.mark.parametrize(("students", "goals", "courses"), [(1, 1, None), (9, 8, 47)])
def test_each_kind_keeps_to_the_sizes_given(kind, students, goals, courses):
    cohort = cs.generate(kind=kind, students=students, goals=goals, courses=courses)
    core = 20 * (kind == "degrees")
    assert cs.check(cohort, []).goals == students * (goals + core)
    assert courses in (None, len({course.objectives for course in cohort.courses}))


@pytest.mark.parametrize("option", [{"goals": 15}, {"courses": 6}, {"prerequisites": True}])
def test_what_a_kind_cannot_make_is_refused(option):
    with pytest.raises(cs.InputError, match=next(iter(option))):
        cs.generate(kind="choices", **option)
