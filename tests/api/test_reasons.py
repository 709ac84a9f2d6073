"""Each reason is true: it agrees with brute force, and lifting the obstacle it names helps."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations
from pathlib import Path

import pytest

import courseswarm as cs
import reference
from courseswarm.model import times
from courseswarm.planning.reasons.misses import REASONS
from courseswarm.planning.reasons.obstacles import OBSTACLES

SEEDS = range(80)
FAULTS = Path(__file__).parent.parent / "data" / "faults"


@cache
def planned(seed):
    """A valid plan. Some lack a student's rows, and some cohorts have a pin."""
    cohort = reference.random_cohort(seed, students=5, courses=5)
    if seed % 2:  # all at one time, so that clashes are common
        timed = (replace(c, meets="day 2 09:00-11:00", timezone="") for c in cohort.courses)
        cohort = cohort._with(courses=tuple(timed))
    if seed % 3 == 0:
        cohort = cohort._with(pins=(cs.Pin("S1", "C0", rule="never"),))
    rows = cs.solve(cohort, iterations=0, threads=1).plan
    return cohort, [row for row in rows if seed % 5 or row.student != "S0"]


def reason_by_brute_force(cohort, plan, student, goal):
    settings, offered = cohort.settings, reference.offerings(cohort)
    load = Counter(offered[row.course, row.period] for row in plan)
    own = [offered[row.course, row.period] for row in plan if row.student == student.id]
    wanting = replace(student, goals=[goal])

    def broken_alone(offering):
        return reference.judge(cohort, wanting, [offering])[1]

    left = [o for o in offered.values() if goal in o.course.objectives]
    filters = {"too_difficult": "difficulty", "not_available": "availability", "barred": "pins"}
    if not left:
        return "not_taught"
    for reason, rule in filters.items():
        if not (left := [o for o in left if rule not in broken_alone(o)]):
            return reason
    usable = [o for o in offered.values() if not broken_alone(o) & set(filters.values())]
    usable = [o for o in usable if o not in own]
    reasons = ["prerequisite"]
    for added in (list(some) for n in (1, 2, 3, 4) for some in combinations(usable, n)):
        if goal not in reference.learn(settings, student, own + added)[0]:
            continue
        broken = reference.judge(cohort, wanting, own + added)[1]
        obstacles = {
            "prerequisite": broken & {"prerequisites", "repeat"},
            "no_hours": broken & {"hours", "max_courses"},
            "clash": "clash" in broken,
            "full": any(load[o] == o.course.capacity for o in added),
            "not_planned": True,
        }
        reasons.append(next(reason for reason, applies in obstacles.items() if applies))
    return max(reasons, key=list(REASONS).index)


def test_reasons_agree_with_brute_force():
    seen = set()
    for seed in SEEDS:
        cohort, plan = planned(seed)
        result = cs.check(cohort, plan or [cs.Enrolment("nobody", 1, "C0")])
        assert len(result.unmet) == result.goals - result.goals_met
        for id, goal, reason, _ in result.unmet:
            student = cohort.students[int(id[1:])]
            assert reason == reason_by_brute_force(cohort, plan, student, goal), (seed, id, goal)
            seen.add(reason)
    assert len(seen) == 9  # all that a cohort of plain goals can have


def lifted(outcome, plan, student, goal, miss):
    """The cohort and the plan after just the change that the detail names."""
    cohort, instance = outcome.cohort, outcome.instance
    courses, pins, after = cohort.courses, cohort.pins, student

    def course(index):
        return cohort.courses[instance.offerings[index].course]

    def row(index):
        return student.id, instance.offerings[index].period + 1, course(index).id

    def window(start, end):
        start, end = (times.local(at, outcome.zone_of(student)) for at in (start, end))
        return f"; {start:%Y-%m-%d %H:%M}-{end:%H:%M}"

    match miss.obstacle:
        case "not_taught":
            courses += (cs.Course("NEW", (goal,), hours=1),)
        case "difficulty":
            after = replace(student, ability=course(miss.offering).difficulty)
        case "availability":
            windows = "".join(window(*gap) for gap in miss.gaps)
            after = replace(student, available=student.available + windows)
        case "pins":
            pins = ()
        case "prerequisite" | "out_of_order":
            names = list(instance.objectives)
            bases = [names[base] for base, _ in miss.lacking] or course(miss.offering).requires
            after = replace(student, knows=(*student.knows, *bases))
        case "hours":
            after = replace(student, hours=student.hours + miss.excess / 60)
        case "max_courses":
            after = replace(student, max_courses=student.max_courses + miss.excess)
        case "clash":
            plan = [r for r in plan if r[:3] not in map(row, miss.rivals)]
            after = replace(student, knows=(*student.knows, *course(miss.offering).requires))
        case "full" | "nothing":
            full = [course(index) for index in miss.stuck]
            courses = tuple(
                replace(c, capacity=c.capacity + 1) if c in full else c for c in courses
            )
            plan = [*plan, *(cs.Enrolment(*row(index)) for index in miss.route)]
    students = tuple(after if s is student else s for s in cohort.students)
    return cohort._with(students=students, courses=courses, pins=pins), plan


def misses(cohort, plan):
    outcome = cs.check(cohort, plan or [cs.Enrolment("nobody", 1, "C0")])._outcome
    rows = zip(outcome.unmet, outcome.misses, strict=True)
    return outcome, {(row.student, row.goal): wanting.miss for row, wanting in rows}


def test_lifting_the_named_obstacle_meets_the_goal_or_moves_its_reason_down():
    order = list(OBSTACLES).index
    for seed in SEEDS[:50]:
        cohort, plan = planned(seed)
        outcome, found = misses(cohort, plan)
        for (id, goal), miss in found.items():
            student = cohort.students[int(id[1:])]
            changed, remaining = misses(*lifted(outcome, plan, student, goal, miss))
            if miss.obstacle in ("full", "nothing"):
                assert (id, goal) not in remaining
                assert set(changed.figures.broken) <= {"unknown"}
            elif (id, goal) in remaining:
                assert order(remaining[id, goal].obstacle) > order(miss.obstacle), (seed, id, goal)


def test_a_goal_in_tiny_is_too_difficult(tiny):
    unmet = {row[:2]: row for row in cs.solve(cs.read(tiny)).unmet}
    assert unmet["005", "ml"].reason == "too_difficult"
    assert "has difficulty 4, and their ability is 2" in unmet["005", "ml"].detail


def only_unmet(student, *courses, plan=(("other", 1, "X"),), from_period=1):
    cohort = cs.Cohort([student], courses, start="2027-03-01", period_days=7, periods=2)
    [row] = cs.check(cohort, [cs.Enrolment(*r) for r in plan], from_period=from_period).unmet
    return row.reason, row.detail


def test_the_missing_time_is_named_on_the_students_clock():
    student = cs.Student("s", ["a"], available="Mon 08:00-09:30", timezone="America/La_Paz")
    near = cs.Course("N", ["a"], meets="Mon 20:00-22:00", timezone="Asia/Shanghai", periods=[1])
    far = cs.Course("F", ["a"], meets="Tue 10:00-11:00")
    assert only_unmet(student, far, near) == (
        "not_available",
        "The nearest fit, N in period 1, meets Mon 1 Mar 08:00-10:00 (America/La_Paz time). "
        "They would have to be free Mon 1 Mar 09:30-10:00.",
    )


def test_a_full_prerequisite_is_full_and_not_a_prerequisite():
    base = cs.Course("B", ["b"], hours=1, capacity=0, periods=[1])
    top = cs.Course("T", ["a"], hours=1, requires=["b"], periods=[2])
    reason, detail = only_unmet(cs.Student("s", ["a"]), base, top)
    assert (reason, detail[:21]) == ("full", "B in period 1 is full")


def test_a_prerequisite_taken_too_late_is_to_be_moved():
    base = cs.Course("B", ["b"], meets="Fri 10:00-11:00")
    top = cs.Course("T", ["a"], meets="Mon 10:00-11:00", requires=["b"], periods=[2])
    reason, detail = only_unmet(cs.Student("s", ["a"]), base, top, plan=[("s", 2, "B")])
    assert reason == "prerequisite"
    assert "It would have to become B in period 1." in detail


def test_a_lab_too_many_is_named_as_the_reason():
    parts = {"lecture": "Lecture", "lab 1": "Lab", "lab 2": "Lab"}
    courses = [cs.Course(id, ["x"], part=part) for id, part in parts.items()]
    cohort = cs.Cohort([cs.Student("s", ["x"])], courses, periods=1)
    result = cs.check(cohort, [cs.Enrolment("s", 1, id) for id in parts])
    assert result.unmet[0].detail == "Removing x Lab (lab 2) from the plan would meet this goal."
    assert result.broken == {"parts": 1}


def test_a_missing_lecture_is_not_enough_beside_two_labs():
    cohort = cs.read(FAULTS / "two-labs")
    [row] = cs.check(cohort, FAULTS / "two-labs" / "edited.csv").unmet
    assert row.detail == "Removing Bio Lab (L2) and adding Bio Lecture (LEC) would meet this goal."
    assert cs.check(cohort, [cs.Enrolment("S1", 1, id) for id in ("L1", "LEC")]).served == 1


def test_the_lab_that_goes_is_not_the_one_that_is_pinned():
    cohort = cs.read(FAULTS / "two-labs")._with(pins=(cs.Pin("S1", "L2"),))
    [row] = cs.check(cohort, FAULTS / "two-labs" / "edited.csv").unmet
    assert row.detail.startswith("Removing Bio Lab (L1) and")


def test_one_more_seat_is_not_enough_in_an_overbooked_course():
    students = [cs.Student(id, ["a"]) for id in "xyz"]
    cohort = cs.Cohort(students, [cs.Course("A", ["a"], hours=1, capacity=1)], periods=1)
    [row] = cs.check(cohort, [cs.Enrolment(id, 1, "A") for id in "xy"]).unmet
    assert "would not be enough: overbooking" in row.detail


def test_a_student_waits_who_would_give_up_a_course_that_is_not_their_worst():
    """S7 has C1 and C2. C0 fits their credits only in place of C1, and lowers their rank sum."""
    result = cs.check(cs.read(FAULTS / "waiting-list"), FAULTS / "waiting-list" / "given.csv")
    assert {row.course for row in result.waitlist if row.student == "S7"} >= {"C0-0", "C0-1"}
    row = next(row for row in result.passed_over if (row.student, row.choice) == ("S7", "C0"))
    assert row.reason == "full"
    assert row.detail.endswith("They would have to give up C1-0 in Fall 2027.")


def test_a_corequisite_is_explained_by_the_course_that_needs_it():
    courses = [cs.Course("A", ["a"], hours=1, corequisites=["b"]), cs.Course("B", ["b"], hours=1)]
    result = cs.solve(cs.Cohort([cs.Student("s", ["a"])], courses, periods=1))
    assert "B, as a corequisite of A" in result.explain("s")


def test_prerequisites_in_a_circle():
    first, second = (cs.Course(a, [a], hours=1, requires=[b]) for a, b in ("ab", "ba"))
    assert only_unmet(cs.Student("s", ["a"]), first, second)[0] == "prerequisite"


def test_a_course_that_outlasts_its_period_teaches_nothing():
    reason, detail = only_unmet(cs.Student("s", ["a"]), cs.Course("L", ["a"], hours=200))
    assert (reason, detail[:13]) == ("not_taught", "L lasts 200 h")


def test_a_course_that_was_passed_or_is_over_cannot_help():
    student, plan = cs.Student("s", ["a"]), [("s", 1, "C", "", ("old",))]
    again, over = (cs.Course("C", ["a"], hours=1, periods=periods) for periods in ([], [1]))
    assert only_unmet(student, again, plan=plan, from_period=2)[0] == "barred"
    assert "does not run from period 2 on" in only_unmet(student, over, from_period=2)[1]


@pytest.mark.parametrize("name", ["umass-full", "chains-5"])
def test_there_is_one_row_for_each_unmet_goal(shared, name):
    cohort = cs.read(shared / "cohorts" / name)
    result = cs.solve(cohort, seconds=0.3)
    taught = {(row.student, objective) for row in result.plan for objective in row.objectives}
    wanted = [(s.id, goal) for s in cohort.students for goal in s.goals if goal not in s.knows]
    assert [row[:2] for row in result.unmet] == [pair for pair in wanted if pair not in taught]
