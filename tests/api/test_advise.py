"""Advice names the best change, and keeps its promise."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import courseswarm as cs
import reference
from courseswarm.api.advise import find_advice
from courseswarm.model.plan import Plan
from courseswarm.planning.search.options import Options
from reference.overlapping import overlapping_cohort


def cohort_of(wishes, courses, **traits):
    """A student for each word of `wishes`, whose letters are their goals."""
    students = [
        cs.Student(f"s{n}", list(goals), **traits) for n, goals in enumerate(wishes.split())
    ]
    return cs.Cohort(students, courses, start="2027-03-01", period_days=7, periods=1)


def timed(goal, meets, capacity):
    return cs.Course(goal.upper(), [goal], meets=meets, capacity=capacity)


COURSES = [
    timed("a", "Mon 09:00-10:00", 1),
    timed("b", "Tue 09:00-10:00", 1),
    timed("c", "Wed 09:00-10:00", 1),
]


def seats(advice):
    return {extra.course.id: extra.seats for extra in advice.seats}


def test_seats_go_first_to_those_who_need_fewest():
    advice = cs.advise(cohort_of("ab ab ab c c c", COURSES), seats=2)
    assert (advice.served, advice.gain, seats(advice)) == (2, 2, {"C": 2})


def test_seats_that_help_only_together_are_found():
    advice = cs.advise(cohort_of("abc abc", COURSES), seats=3)
    assert (advice.gain, seats(advice)) == (1, {"A": 1, "B": 1, "C": 1})


def test_seats_that_serve_nobody_are_not_advised():
    assert seats(cs.advise(cohort_of("c c ab", COURSES), seats=50)) == {"C": 1}
    assert seats(cs.advise(cohort_of("abc abc", COURSES), seats=2)) == {}


def test_a_section_meets_when_the_students_are_free():
    cohort = cohort_of("a a a a", [timed("a", "Mon 09:00-10:00", 3)], available="Mon 18:00-19:00")
    advice = cs.advise(cohort)
    [section] = advice.sections
    assert (advice.gain, section.copy_of, section.gain) == (0, "A", 3)
    assert (section.course.id, section.course.meets) == ("A-extra", "Mon 18:00-19:00")
    assert cs.advise(section.cohort).sections[0].course.id == "A-extra-extra"


def test_everyone_served_needs_no_advice():
    assert "nothing needs to change" in cs.advise(cohort_of("a b", COURSES)).summary()


def test_each_gain_is_what_planning_the_written_cohort_gives(tmp_path):
    gains = 0
    for seed in range(12):
        advice = cs.advise(reference.random_cohort(seed, students=8), seats=3, threads=1)
        assert sum(seats(advice).values()) <= 3
        for change in (advice, *advice.sections):
            change.cohort.write(tmp_path)
            assert cs.solve(cs.read(tmp_path), threads=1).served == advice.served + change.gain
            gains += change.gain
    assert gains > 0


def test_requests_that_overlap_get_advice():
    """With a seat in Art, S2 gives up Chess, which their request for Art does not name."""
    advice = cs.advise(cs.read(Path(__file__).parent.parent / "data" / "faults" / "advise-crash"))
    best = advice.alternatives[0]
    assert (advice.served, best.rank_sum) == (2, 3)
    assert [(course.id, course.capacity) for course in best.courses] == [("Art", 2)]


def test_advice_starts_from_the_plan_for_the_aim():
    """One student could have both seats, but it is fair to give one to each."""
    cohort = cohort_of("ab ab", COURSES)
    assert cs.advise(cohort, seats=2).served == 1
    advice = cs.advise(cohort, aim="fair", seats=2)
    assert (advice.served, advice.gain, seats(advice)) == (0, 2, {"A": 1, "B": 1})
    assert advice.summary().startswith('Today a plan for the aim "fair" serves 0 of 2 students.')
    assert "may not be the most" not in advice.summary()
    with pytest.raises(cs.InputError, match="aim"):
        cs.advise(cohort, aim="paper")


@pytest.mark.parametrize("seed", reference.seeds(24))
def test_under_each_aim_every_figure_is_what_that_aim_gives(seed):
    aim = ("served", "goals", "soonest", "fair")[seed % 4]
    advice = cs.advise(cohort := overlapping_cohort(seed), aim=aim, seats=2, threads=1)
    assert advice.served == cs.solve(cohort, aim=aim, threads=1).served
    for change in (advice, *advice.sections):
        assert cs.solve(change.cohort, aim=aim, threads=1).served == advice.served + change.gain
    for change in advice.alternatives:
        plan = cs.solve(change.cohort, aim=aim, threads=1)
        assert (plan.served, plan.goals_met) == (change.served, change.goals_met)
        assert plan.rank_sum == change.rank_sum
    assert " -" not in advice.summary()


def test_an_executor_gives_the_same_advice(tiny):
    with ThreadPoolExecutor(2) as executor:
        assert cs.advise(cs.read(tiny), executor=executor) == cs.advise(cs.read(tiny))


def test_a_negative_number_of_seats_is_refused(tiny):
    with pytest.raises(cs.InputError, match="seats is -1"):
        cs.advise(cs.read(tiny), seats=-1)


def pooled(goal, capacity, **more):
    return cs.Course(goal.upper(), [goal], hours=1, capacity=capacity, pool="Room", **more)


@pytest.mark.parametrize(
    ("capacity", "expected"), [(None, {}), (5, {}), (3, {"A": 1}), (2, {"A": 2})]
)
def test_a_pool_grows_with_its_courses_and_a_seat_counts_once(capacity, expected):
    courses = [pooled("a", capacity), pooled("b", 5, pool_capacity=2)]
    advice = cs.advise(cohort_of("a a a a a", courses), seats=2)
    assert (advice.gain, seats(advice), advice.pools) == (2, expected, {"Room": 2})
    assert "2 more seats would serve 2 more students" in advice.summary()


def test_another_section_has_a_room_of_its_own():
    courses = [pooled("a", None, pool_capacity=2, meets="Mon 09:00-10:00"), pooled("b", None)]
    [section] = cs.advise(cohort_of("a a a a a", courses)).sections
    assert (section.gain, section.course.pool, section.course.capacity) == (2, "", 2)


def test_one_more_lab_goes_with_the_lecture_that_has_room():
    def part(id, part, meets, capacity, parent=""):
        return cs.Course(id, ["a"], part=part, meets=meets, capacity=capacity, parent=parent)

    courses = [
        part("small", "Lecture", "Mon 09:00-10:00", 2),
        part("large", "Lecture", "Tue 09:00-10:00", 9),
        part("small-lab", "Lab", "Wed 09:00-10:00", 3, "small"),
        part("large-lab", "Lab", "Thu 09:00-10:00", 2, "large"),
    ]
    best = cs.advise(cohort_of("a " * 9, courses)).sections[0]
    assert (best.copy_of, best.course.parent, best.gain) == ("large-lab", "large", 2)


def test_a_holiday_does_not_keep_a_section_from_another_weekday():
    students = [cs.Student(name, ["a"], available="Tue 09:00-10:00") for name in "xy"]
    courses = [timed("a", "Mon 09:00-10:00", 5), timed("b", "Tue 09:00-10:00", 5)]
    when = {"start": "2027-03-01", "period_days": 21, "periods": 1, "holidays": ["2027-03-08"]}
    [section] = cs.advise(cs.Cohort(students, courses, **when)).sections
    assert (section.course.meets, section.gain) == ("Tue 09:00-10:00", 2)


def test_a_course_that_lasts_its_term_may_run_in_another():
    courses = [
        cs.Course("A", ["a"], credits=3, periods=[2]),
        cs.Course("B", ["b"], credits=3, requires=["a"]),
    ]
    terms = [("Fall", "2027-09-06", "2027-12-10"), ("Spring", "2028-01-10", "2028-04-28")]
    terms = [dict(zip(("name", "start", "end"), term, strict=True)) for term in terms]
    advice = cs.advise(cs.Cohort([cs.Student("x", ["b"])], courses, terms=terms))
    assert advice.summary().endswith(
        "Another A would serve 1 more student, 1 in all.\n     Fall, no limit."
    )


def reserving(groups):
    students = [cs.Student(f"s{n}", ["a"], groups=g) for n, g in enumerate(groups)]
    course = cs.Course("A", ["a"], hours=1, capacity=6, reserved={"CS": 3, "Law": 2})
    return cs.Cohort(students, [course], periods=1)


def test_only_the_reserved_seats_that_others_would_take_are_released():
    [release] = cs.advise(reserving([["CS"], ["CS"], [], [], []])).alternatives
    assert (release.served, release.courses[0].reserved) == (5, ("CS=3",))
    assert release.description.startswith("Releasing 2 reserved seats would serve 2 more students")


def test_seats_that_their_groups_fill_are_not_released():
    assert cs.advise(reserving([["CS"]] * 3 + [["Law"]] * 2 + [[]] * 4)).alternatives == ()


def test_an_added_seat_is_open_to_all_though_reserved_ones_are_empty():
    advice = cs.advise(reserving([[]] * 4), seats=2)
    assert (advice.served, advice.gain, seats(advice)) == (1, 2, {"A": 2})


def test_where_all_are_served_seats_go_to_the_best_gain_in_rank():
    students = [cs.Student(f"s{n}", [g]) for n, g in enumerate(["a > z", "b > c > z", "b > c > z"])]
    sizes = {"a": 0, "b": 1, "c": 0, "z": 9}
    courses = [cs.Course(g.upper(), [g], hours=1, capacity=n) for g, n in sizes.items()]
    advice = cs.advise(cs.Cohort(students, courses, periods=1), seats=1)
    best = advice.alternatives[0]
    assert (advice.gain, advice.seats, best.rank_sum) == (0, (), 4)
    assert [(course.id, course.capacity) for course in best.courses] == [("B", 2)]
    assert "would lower the rank sum from 6 to 4, with 1 more first choice" in advice.summary()


@pytest.mark.parametrize("seed", sorted({*reference.seeds(40), 253}))
def test_every_figure_is_what_the_written_cohort_gives_under_any_rules(seed, tmp_path):
    """In cohort 253, plans that serve different numbers of students tie in priorities."""

    def figures(plan):
        return plan.served, plan.goals_met, -plan.rank_sum

    def planned(change):
        change.cohort.write(tmp_path)
        return cs.solve(cs.read(tmp_path), threads=1)

    cohort = reference.varied_cohort(seed, students=7)
    cohort = cohort._with(pins=tuple(pin for pin in cohort.pins if pin.rule == "never"))
    advice, today = cs.advise(cohort, seats=2, threads=1), cs.solve(cohort, threads=1)
    assert max(sum(seats(advice).values()), sum(advice.pools.values())) <= 2
    for change in (advice, *advice.sections):
        assert planned(change).served == today.served + change.gain
    for change in advice.alternatives:
        assert figures(planned(change)) == figures(change) > figures(today)


@pytest.mark.parametrize("seed", reference.seeds(12))
def test_the_edited_model_advises_as_workers_do_who_plan_each_cohort_afresh(seed):
    cohort = reference.varied_cohort(seed, students=12)._with(pins=())
    with ThreadPoolExecutor(2) as executor:
        assert cs.advise(cohort, seats=3, executor=executor) == cs.advise(
            cohort, seats=3, threads=2
        )


@pytest.mark.parametrize("aim", ["served,goals_met", ["served", "goals_met"]])
def test_an_aim_may_be_a_list_of_figures(aim):
    advice = cs.advise(cohort_of("c c c", COURSES), aim=aim, seats=1)
    assert (advice.aim, advice.gain, seats(advice)) == ("served,goals_met", 1, {"C": 1})
    assert advice.summary().startswith("Today 1 of 3 students can be served.")


def test_a_gain_is_worded_in_the_figure_that_the_aim_puts_first():
    students = [cs.Student(name, ["a"], prefers="Mon 09:00-10:00") for name in "xy"]
    courses = [
        cs.Course("Mon", ["a"], meets="Mon 09:00-10:00", capacity=2, reserved={"Law": 2}),
        cs.Course("Tue", ["a"], meets="Tue 09:00-10:00"),
    ]
    cohort = cs.Cohort(students, courses, periods=1)
    assert cs.advise(cohort).alternatives == ()
    [release] = cs.advise(cohort, aim="served,outside").alternatives
    assert "would lower the enrolments outside preferred times by 2" in release.description
    assert cs.solve(release.cohort, aim="served,outside").outside == 0


def test_progress_counts_the_plans_and_can_end_the_search():
    heard = []

    def progress(plans):
        heard.append(plans)
        if plans == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        find_advice(cohort_of("ab ab ab c c c", COURSES), 4, Options(), None, progress)
    assert heard == [1, 2, 3]


def test_no_section_is_advised_in_a_period_that_is_over():
    """Only an A in period 1 would leave time for B, which runs in period 2."""
    courses = [
        cs.Course("A", ["a"], credits=3, periods=[3]),
        cs.Course("B", ["b"], credits=3, periods=[2], requires=["a"]),
    ]
    terms = [{"name": f"T{n}", "start": f"2027-0{n}-01", "end": f"2027-0{n}-28"} for n in (1, 2, 3)]
    cohort = cs.Cohort([cs.Student("x", ["b"])], courses, terms=terms)

    def advised(from_period):
        advice = find_advice(cohort, 0, Options(), None, None, Plan(()), from_period)
        return {(section.copy_of, *section.course.periods) for section in advice.sections}

    assert advised(1) == {("A", 1)}
    assert advised(2) == set()


def test_a_failed_course_is_not_advised_again_in_the_same_period():
    cohort = cohort_of("a", [timed("a", "Mon 09:00-10:00", 1)])
    [row] = cs.solve(cohort).plan
    advice = cs.advise(cohort, seats=2, previous=[row._replace(result="failed")])
    assert (advice.served, advice.gain, advice.sections) == (0, 0, ())


@pytest.mark.parametrize("seed", reference.seeds(16))
def test_with_history_every_figure_is_what_planning_again_gives(seed):
    cohort = reference.varied_cohort(seed, students=9)._with(pins=())
    rows = cs.solve(cohort, threads=1).plan
    rows = [row._replace(result="" if n % 3 else "failed") for n, row in enumerate(rows)]
    first = min(2, cohort.settings.periods)

    def planned(cohort):
        return cs.solve(cohort, previous=rows, from_period=first, threads=1)

    advice = find_advice(cohort, 2, Options(threads=1), None, None, Plan(tuple(rows)), first)
    assert advice.served == planned(cohort).served
    for change in (advice, *advice.sections):
        assert planned(change.cohort).served == advice.served + change.gain
    assert all(section.course.periods[0] >= first for section in advice.sections)
    for change in advice.alternatives:
        plan = planned(change.cohort)
        assert (plan.served, plan.rank_sum) == (change.served, change.rank_sum)
