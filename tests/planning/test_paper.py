import signal
from dataclasses import asdict

import pytest

import courseswarm as cs
import reference
from courseswarm._curriculum import paper as native
from courseswarm.planning.arrays.ragged import Ragged
from courseswarm.planning.figures import score
from courseswarm.planning.instance import Instance
from courseswarm.planning.search import paper
from courseswarm.planning.search.found import Limits

each_method = pytest.mark.parametrize("method", paper.METHODS)


@pytest.fixture(scope="module")
def instance():
    return Instance(cs.generate(students=90, goals=5, prerequisites=True))


def search(instance, method="hpso-ga", limits=None, **options):
    options = {"seed": 1, "threads": 1, "swarm_size": 20} | options
    return paper.search(instance, method=method, limits=limits or Limits(iterations=50), **options)


def rows(plan):
    plan = Ragged(*plan)
    return [tuple(plan.row(student)) for student in range(len(plan.starts) - 1)]


def by_reference(instance, plan):
    names = {index: name for name, index in instance.offering_index.items()}
    enrolments = [
        cs.Enrolment(student.id, names[offering][1], names[offering][0])
        for student, taken in zip(instance.cohort.students, rows(plan), strict=True)
        for offering in taken
    ]
    return reference.figures(instance.cohort, enrolments)


def random_instance(seed):
    """From part of one block of students to several."""
    return Instance(reference.random_cohort(seed, students=(3, 16, 37)[seed % 3], courses=9))


@each_method
def test_incremental_figures_equal_those_from_scratch_and_from_plain_python(method):
    broken = set()
    for seed in range(15):
        instance = random_instance(seed)
        outcome = native.search(
            instance.native,
            method=method,
            swarm_size=6,
            crossover_rate=1,
            mutation_rate=0.3,
            blind=seed % 2 == 0,
            seconds=60,
            iterations=3 * seed,
            evaluations=10**6,
            seed=seed,
            threads=1,
            progress=lambda *_: None,
        )
        kept, afresh = outcome.score, instance.native.score(outcome.plan)
        assert (kept.served, kept.goals_met) == (afresh.served, afresh.goals_met)
        assert (kept.costs, kept.satisfaction.overall) == (
            afresh.costs,
            afresh.satisfaction.overall,
        )
        assert kept.broken == [(rule, n) for rule, n in afresh.broken if rule != "seats"]
        incremental = score(instance, Ragged(*outcome.plan))
        expected = by_reference(instance, outcome.plan)
        assert asdict(incremental) == {name: expected[name] for name in vars(incremental)} | {
            "satisfaction": pytest.approx(expected["satisfaction"], abs=1e-4)
        }
        assert outcome.trace[-1][-1] == pytest.approx(incremental.satisfaction.overall, abs=1e-4)
        broken |= set(incremental.broken)
    assert broken >= {"hours", "availability", "difficulty", "seats", "prerequisites"}


@pytest.mark.parametrize("seed", range(12))
def test_every_operator_leaves_the_true_fitness(seed):
    instance = random_instance(seed)
    operators = native.Operators(instance.native, blind=seed % 2 == 0, seed=seed)
    for operator, times in [("mutate", 40), ("cross", 1), ("mutate", 3), ("move", 1)] * 2:
        fitness = getattr(operators, operator)(times)
        expected = by_reference(instance, operators.plans()[0])["satisfaction"]["overall"]
        assert fitness == pytest.approx(expected, abs=1e-4)


def test_crossover_takes_one_segment_of_the_winner_and_one_of_the_own_best(instance):
    operators = native.Operators(instance.native, blind=True, seed=1)
    seen = set()
    for _ in range(100):
        operators.cross()
        students = zip(*map(rows, operators.plans()), strict=True)
        origin = "".join(
            "lwb"[parents.index(child)] for child, *parents in students if len(set(parents)) == 3
        )
        assert "l" not in origin.replace("b", "").strip("l")
        assert set(origin.strip("lw")) <= {"b"}
        seen |= set(origin)
    assert seen == set("lwb")


def test_the_update_moves_some_students_to_the_winner_and_in_the_end_all(instance):
    operators = native.Operators(instance.native, blind=True, seed=2)
    operators.move()
    child, loser, winner, _ = map(rows, operators.plans())
    assert all(genes in pair for genes, *pair in zip(child, loser, winner, strict=True))
    assert loser != child != winner
    operators.move(50)
    assert rows(operators.plans()[0]) == winner


def test_a_mutation_changes_one_gene_of_one_student(instance):
    operators = native.Operators(instance.native, blind=False, seed=1)
    before, growth, changed = rows(operators.plans()[0]), set(), 0
    for _ in range(200):
        operators.mutate()
        after = rows(operators.plans()[0])
        changes = [(set(a), set(b)) for a, b in zip(before, after, strict=True) if a != b]
        assert len(changes) <= 1
        assert all(len(taken) == len(set(taken)) for taken in after)
        for old, new in changes:
            assert len(old - new) <= 1 and len(new - old) <= 1
            growth.add(len(new) - len(old))
            changed += 1
        before = after
    assert growth == {-1, 0, 1}
    assert changed > 170  # not when an empty slot steps to an offering that is already taken


@each_method
def test_threads_do_not_change_the_plan_and_the_seed_does(instance, method):
    one, two = (search(instance, method, threads=threads) for threads in (1, 2))
    assert rows(one.plan) == rows(two.plan)
    assert [step[1:] for step in one.trace] == [step[1:] for step in two.trace]
    assert rows(search(instance, method, seed=2).plan) != rows(one.plan)


@each_method
def test_each_method_climbs_from_the_same_start_within_its_budget(instance, method):
    found = search(instance, method, Limits(evaluations=5003))
    start = search(instance, limits=Limits(iterations=0))
    overall = [step.overall for step in found.trace]
    assert overall[0] == pytest.approx(score(instance, start.plan).satisfaction.overall, abs=1e-4)
    assert overall == sorted(set(overall))
    assert overall[-1] > overall[0] + 2
    assert (found.stopped, found.evaluations, found.bound) == ("evaluations", 5003, None)
    assert found.trace[-1].served == score(instance, found.plan).served


def test_only_blind_genes_go_beyond_a_students_ability_and_free_time(instance):
    beyond = {"difficulty", "availability"}
    assert not beyond & set(score(instance, search(instance).plan).broken)
    assert beyond <= set(score(instance, search(instance, blind=True).plan).broken)


def test_a_ga_without_crossover_and_mutation_stands_still(instance):
    assert len(search(instance, "ga", crossover_rate=0, mutation_rate=0).trace) == 1
    assert len(search(instance, "ga", crossover_rate=0).trace) > 1
    assert len(search(instance, "ga", mutation_rate=0).trace) > 1


@pytest.mark.parametrize(
    ("limits", "stopped"),
    [
        (Limits(iterations=3), "iterations"),
        (Limits(seconds=0.02), "seconds"),
        (Limits(seconds=0), "seconds"),
        (Limits(evaluations=1), "evaluations"),
    ],
)
def test_it_says_which_limit_stopped_it(instance, limits, stopped):
    assert search(instance, limits=limits).stopped == stopped


def test_without_a_limit_it_spends_the_papers_budget(instance, monkeypatch):
    monkeypatch.setattr(paper, "EVALUATIONS", 700)
    assert search(instance, limits=Limits()).evaluations == 700


def one_student(goal, **course):
    courses = [cs.Course("c", ["a"], hours=1, **course)]
    return Instance(cs.Cohort([cs.Student("s", [goal])], courses, start="2027-03-01"))


def test_it_stops_when_all_five_terms_are_met():
    found = search(one_student("a"), limits=Limits())
    assert (found.stopped, found.iterations, found.rank) == ("optimal", 0, (100,))


@each_method
def test_a_cohort_with_nothing_to_choose_gets_the_empty_plan(method):
    for instance in one_student("untaught"), one_student("a", meets="2031-01-01 09:00-10:00"):
        found = search(instance, method)
        assert (rows(found.plan), found.rank) == ([()], (80,))


def test_ctrl_c_gives_the_best_plan_so_far(instance):
    shown = []

    def interrupt(snapshot):
        shown.append(snapshot)
        signal.raise_signal(signal.SIGINT)

    found = search(instance, limits=Limits(seconds=60), progress=interrupt)
    assert found.stopped == "interrupted"
    assert score(instance, found.plan).satisfaction.overall >= shown[0].overall - 1e-4


def test_a_swarm_too_large_for_memory_is_refused(instance):
    with pytest.raises(cs.InputError, match=r"more than 2 GB; there is room for \d+ particles"):
        search(instance, swarm_size=1_000_000)
