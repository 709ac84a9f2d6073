"""Holds what a result claims to an exact answer: `every` is an Exhaustive or a Program."""

import tempfile
from unittest.mock import patch

import pytest

import courseswarm as cs
import reference

CUT_SHORT = [{"iterations": 0}, {"seconds": 0}, {"seconds": 1e-3}]


def earlier_plan(cohort, rng, from_period):
    """Each student had a schedule with nothing needless, as if there had been seats for all."""
    rows = []
    for student in cohort.students:
        own = reference.schedules(cohort, student)
        lean = [taken for taken in own if not reference.has_needless(cohort, student, taken)]
        for o in sorted(rng.choice(lean) if lean else (), key=repr):
            result = rng.choice(["", "passed", "failed"]) if o.period < from_period else ""
            rows.append(cs.Enrolment(student.id, o.period, o.course.id, result))
    return rows


def rows_ahead(every, result):
    past = {row[:4] for row in every.past}
    assert past <= {row[:4] for row in result.plan}
    return [row for row in result.plan if row[:4] not in past]


def valid_standing(every, result):
    cohort, rows = every.cohort, rows_ahead(every, result)
    assert reference.figures(cohort, rows)["broken"] == result.broken == {}
    for taken, own in zip(reference.schedules_of(cohort, rows), every.schedules, strict=True):
        assert frozenset(taken) in own, "these courses serve only each other"
    standing = every.standing(rows)
    printed = [name for name in reference.AIMS["soonest"] if name != "changes"]
    assert {name: getattr(result, name) for name in printed} == {n: standing[n] for n in printed}
    return standing


def as_bounds(figures):
    """Of the shares, only the least has a bound."""
    return dict(
        ("least_share", value[0]) if name == "shares" else (name, value)
        for name, value in figures.items()
    )


def assert_claims_are_true(every, aim, result):
    standing = valid_standing(every, result)
    tightest = as_bounds(every.tightest_bounds(aim, standing))
    assert list(result.bounds) == list(tightest), result.bounds
    for name, best in tightest.items():
        slack = reference.merit(name, result.bounds[name]) - reference.merit(name, best)
        assert slack >= -1e-4, f"a plan reaches {name} {best}, beyond {result.bounds}"
    assert result.bound >= every.best_of("served")
    if result.priority_bound is not None:
        assert result.priority_bound >= every.best_of("priority_served")
    for bound in (b for b in result._outcome.bounds if b.is_proved):
        assert bound.value == pytest.approx(as_bounds(standing)[bound.figure], abs=1e-4), bound
    if result.stopped == "optimal":
        figures = {name: standing[name] for name in every.order(aim)}
        assert figures == every.optimum(aim), "it is not optimal"
        assert result.bounds == pytest.approx(as_bounds(figures), abs=1e-4)


def assert_is_verified(cohort, result):
    """The workbook and the report would take longer than the search, so they are left out."""
    with (
        tempfile.TemporaryDirectory() as folder,
        patch("courseswarm.reports.folder.write_workbook", return_value=[]),
        patch("courseswarm.reports.folder.report_and_notes", return_value=("", [])),
    ):
        result.write(folder)
        found = cs.verify(cohort, folder, threads=1)
    assert found.verified, found.summary()
    assert {claim.figure: claim.bound for claim in found.claims}.items() >= result.bounds.items()


def assert_is_best(every, arguments):
    aim = arguments["aim"]
    if every.best_of("served") is None:
        with pytest.raises(cs.InputError, match="must take"):
            cs.solve(**arguments)
        return

    result = cs.solve(**arguments, certificate=True)
    assert_is_verified(arguments["cohort"], result)
    assert_claims_are_true(every, aim, result)
    rows = rows_ahead(every, result)
    standing = every.standing(rows)
    assert {name: standing[name] for name in every.order(aim)} == every.optimum(aim), standing
    assert reference.uneven_moves(every.cohort, rows, every.previous) == []

    for limit in CUT_SHORT:
        try:
            assert_claims_are_true(every, aim, cs.solve(**arguments, **limit))
        except cs.InputError as error:  # a short search may fail to fit the pins, and must say so
            assert every.cohort.pins
            assert "longer search" in str(error)
