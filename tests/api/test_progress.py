"""Watching a search, and cancelling it."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

import courseswarm as cs


def crowded():
    students = [cs.Student(name, ["a"]) for name in "xyz"]
    return cs.Cohort(students, [cs.Course("A", ["a"], capacity=2, hours=1)], periods=1)


def test_the_last_progress_is_the_result():
    news = []
    result = cs.solve(crowded(), progress=news.append)
    assert (news[-1].served, news[-1].figures["served"], news[-1].bound) == (2, 2, 2)
    assert news[-1].bounds == result.bounds


def test_cancelling_on_any_thread_gives_the_best_plan_so_far():
    cancel, endless = Event(), {"method": "ga", "evaluations": 10**15}
    with ThreadPoolExecutor() as pool:
        future = pool.submit(
            cs.solve, crowded(), progress=lambda _: cancel.set(), cancel=cancel, **endless
        )
    assert (future.result().stopped, future.result().students) == ("interrupted", 3)
    assert cs.solve(crowded()).stopped == "optimal"


def test_neither_reaches_an_executor():
    with ThreadPoolExecutor() as pool, pytest.raises(cs.InputError, match="executor"):
        cs.solve(crowded(), executor=pool, cancel=Event())


def test_advice_counts_its_searches_and_lists_its_proposals():
    counts = []
    advice = cs.advise(crowded(), progress=counts.append)
    assert counts == sorted(counts) and counts[0] >= 1
    assert advice.remarks == ("Today 2 of 3 students can be served.",)
    assert [course.capacity for course in advice.proposals[0].cohort.courses] == [3]
