"""A plan that is edited by hand."""

import copy
import pickle
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

import courseswarm as cs
from courseswarm.planning.instance import Instance

PROGRAMMES = Path(__file__).parents[1] / "data" / "programmes-1"


@pytest.fixture
def draft():
    """Ann has her second choice, as Bo has the one seat in Art. Cy has nothing."""
    students = [cs.Student("Ann", ["art > music"]), *(cs.Student(s, ["art"]) for s in ("Bo", "Cy"))]
    courses = [
        cs.Course("Art", ["art"], hours=1, capacity=1),
        cs.Course("Band", ["music"], hours=1, capacity=4, reserved=["CS=2"]),
        cs.Course("Choir", ["music"], hours=1, capacity=2),
        cs.Course("Drums", ["drums"], hours=1, minimum=3, pool="Hall", pool_capacity=5),
    ]
    plan = [cs.Enrolment("Ann", 1, "Band"), cs.Enrolment("Bo", 1, "Art")]
    return cs.Draft(cs.Cohort(students, courses, periods=1), plan)


def seats(rows):
    return sorted((row.student, row.course) for row in rows)


def test_moves_say_what_they_gain_and_what_they_would_break(draft):
    moves = {move.joins[0].course: move for move in draft.moves_from("Ann", "Band")}
    assert {course: [f.rule for f in move.faults] for course, move in moves.items()} == {
        "Choir": [],
        "Art": ["seats"],
    }
    assert (moves["Art"].rank_sum_change, seats(moves["Art"].leaves)) == (-1, [("Ann", "Band")])
    [move] = draft.moves_toward("Cy", "art")
    assert (move.goals_gained, move.leaves) == (1, ())
    assert pickle.loads(pickle.dumps(move)) == move


def test_a_move_may_be_pinned_may_break_a_rule_and_is_undone(draft):
    before = draft.plan
    draft.move(draft.moves_toward("Cy", "art")[0], pin=True)
    assert draft.cohort.pins == (cs.Pin("Cy", "Art", period=1),)
    assert [fault.detail for fault in draft.violations] == ["Art has 2 students and 1 seat."]
    assert (draft.undo(), draft.undo()) == (True, False)
    assert (draft.plan, draft.cohort.pins, draft.violations) == (before, (), ())


def test_a_new_seat_opens_a_better_schedule(draft):
    earlier = draft.result()
    assert draft.best_move("Ann") is None
    draft.set_seats("Art", 2)
    draft.move(move := draft.best_move("Ann"))
    assert (seats(move.joins), move.rank_sum_change) == ([("Ann", "Art")], -1)
    assert (draft.best_move("Cy"), earlier.rank_sum, draft.result().rank_sum) == (None, 3, 2)
    changes = {(row.course, row.change) for row in draft.result(since=earlier).changes}
    assert changes == {("Band", "removed"), ("Art", "added")}


def test_a_copy_is_edited_apart(draft):
    assert draft.violations == ()
    other = copy.copy(draft)
    other.set_seats("Art", 2)
    assert other.best_move("Cy") and not draft.best_move("Cy")


def test_a_failed_course_is_settled_and_a_cancelled_one_is_a_violation(draft):
    draft.record("Bo", "Art", "failed")
    assert (seats(draft.settled), draft.result().served) == ([("Bo", "Art")], 1)
    draft.cancel("Band")
    assert [(fault.rule, fault.student) for fault in draft.violations] == [("unknown", "Ann")]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda d: d.unpin("Di", "Art"), 'no student "Di"'),
        (lambda d: d.pin(cs.Pin("Bo", "Judo")), 'no course "Judo"'),
        (lambda d: d.pin(cs.Pin("Bo", "Art", period=2)), "period is 2"),
        (lambda d: d.set_seats("Art", -1), "seats is -1"),
        (lambda d: d.set_seats("Band", 1), "2 seats are reserved, of only 1"),
        (lambda d: d.set_pool_seats("Hall", 2), "minimum size of 3"),
        (lambda d: d.set_pool_seats("Gym", 2), 'no pool "Gym"'),
        (lambda d: d.record("Cy", "Art", "failed"), "Cy does not take Art"),
        (lambda d: d.record("Bo", "Art", "lost"), "result is 'lost'"),
        (lambda d: d.moves_toward("Bo", "judo"), "goal is 'judo'"),
        (lambda d: d.move(cs.Move("Bo", d.plan[1:], ())), "Bo already takes Art"),
        (lambda d: d.move(cs.Move("Bo", (), d.plan[:1])), "Bo does not take Band"),
    ],
)
def test_an_edit_that_makes_no_sense_changes_nothing(draft, edit, message):
    with pytest.raises(cs.InputError, match=message):
        edit(draft)
    assert not draft.undo()


def test_moves_pins_and_seats_never_number_the_cohort_again(draft, monkeypatch):
    move = draft.moves_from("Ann", "Band")[0]
    monkeypatch.setattr(Instance, "__init__", None)
    draft.move(move, pin=True)
    draft.pin(cs.Pin("Bo", "Art", rule="never"))
    draft.set_seats("Art", 3)
    draft.set_pool_seats("Hall", 4)
    assert [fault.rule for fault in draft.violations] == ["pins"]
    assert draft.undo() and "Cy is not served" in draft.explain("Cy")


def edit_at_random(draft, random):
    row, course = random.choice(draft.plan), random.choice(draft.cohort.courses)
    size, rule = random.choice([None, 0, 1, 2, 30]), random.choice(["must", "never"])

    def move():
        for chosen in draft.moves_from(row.student, row.course, row.period)[:1]:
            draft.move(chosen, pin=rule == "must")

    def fail_or_pass():
        draft.record(row.student, row.course, random.choice(["failed", "passed"]))

    edits = {
        move: 6,
        draft.undo: 4,
        lambda: (best := draft.best_move(row.student)) and draft.move(best): 2,
        lambda: draft.pin(cs.Pin(row.student, course.id, rule=rule)): 2,
        lambda: draft.unpin(row.student, row.course): 1,
        lambda: draft.set_seats(course.id, size): 4,
        lambda: draft.set_pool_seats(course.pool, size): 4,
        lambda: draft.cancel(course.id): 0.3,
        fail_or_pass: 0.5,
    }
    with suppress(cs.InputError):
        random.choices(list(edits), list(edits.values()))[0]()


@pytest.mark.parametrize(("name", "first"), [("choices", 1), ("sections", 1), ("degrees", 2)])
def test_after_any_edits_it_says_what_check_says_afresh(name, first):
    cohort, random = cs.read(PROGRAMMES / name), Random(1)
    draft = cs.Draft(cohort, cs.solve(cohort, iterations=0), from_period=first)
    for _ in range(50):
        edit_at_random(draft, random)
        fresh, own = cs.check(draft.cohort, draft.plan, from_period=first), draft.result()
        assert sorted(draft.violations) == sorted(fresh.violations)
        assert (own.plan, own.unmet, own.waitlist) == (fresh.plan, fresh.unmet, fresh.waitlist)
        student = random.choice(cohort.students).id
        assert draft.explain(student) == fresh.explain(student)
