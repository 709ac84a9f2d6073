"""HiGHS, CP-SAT or min-cost flow, run until its plan is as good as some target figures.

    python -m race.peers COHORT SOLVER SECONDS TARGET

TARGET is JSON, in the order of the aim. Prints a JSON line for each better plan. The figures are
solved for in turn, each from the last one's plan, and only until the target is reached, so nothing
need be proved. The clock runs only while the solver does, and SECONDS caps the total.
"""

import json
import os
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate

import courseswarm as cs
from race.catalogue import Catalogue
from race.figures import Figures, from_merit, merit, reaches, up_to
from race.program import Program, Terms, build

Solution = tuple[float, Sequence[float]]  # the seconds until it was found, and each variable


def highs(
    program: Program, goal: Terms, enough: int, start: list[int], seconds: float, **options: object
) -> list[Solution]:
    import highspy
    import numpy as np

    solver, size = highspy.Highs(), program.size
    # It minimises, and stops once the objective is below the target.
    fixed = {"mip_rel_gap": 0.0, "time_limit": seconds, "objective_target": 0.5 - enough}
    for name, value in ({"output_flag": False} | fixed | options).items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            sys.exit(f"this HiGHS does not take {name} = {value}")
    solver.addVars(size, [0] * size, [1] * size)
    solver.changeColsIntegrality(size, range(size), [highspy.HighsVarType.kInteger] * size)
    solver.changeColsCost(len(goal), list(goal), [-weight for weight in goal.values()])
    rows, limits = [terms for terms, _ in program.rows], [limit for _, limit in program.rows]
    *starts, count = accumulate(map(len, rows), initial=0)
    columns, weights = [v for row in rows for v in row], [w for row in rows for w in row.values()]
    floors = [-highspy.kHighsInf] * len(rows)
    solver.addRows(len(rows), floors, limits, count, starts, columns, weights)
    if start:
        solver.setSolution(size, np.arange(size), np.array(start, float))

    found: list[Solution] = []

    def keep(values: Sequence[float]) -> None:
        found.append((time.perf_counter() - began, np.rint(values).astype(bool)))

    solver.cbMipImprovingSolution.subscribe(lambda event: keep(event.data_out.mip_solution))
    began = time.perf_counter()
    solver.run()
    if solver.getSolution().value_valid:  # presolve may finish without a callback
        keep(solver.getSolution().col_value)
    return found


def cpsat(
    program: Program, goal: Terms, enough: int, start: list[int], seconds: float
) -> list[Solution]:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    x = [model.new_bool_var("") for _ in range(program.size)]

    def total(terms: Terms) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum([x[v] for v in terms], list(terms.values()))

    for terms, limit in program.rows:
        model.add(total(terms) <= limit)
    for variable, value in zip(x, start, strict=False):
        model.add_hint(variable, value)
    model.maximize(total(goal))
    found: list[Solution] = []

    class Keeper(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found.append((self.wall_time, bytes(self.response_proto.solution)))
            if round(self.objective_value) >= enough:
                self.stop_search()

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = max(8, os.cpu_count())  # at least its full portfolio
    solver.solve(model, Keeper())
    return found


SOLVERS = {
    "HiGHS": highs,
    "HiGHS ipm": partial(highs, mip_lp_solver="ipm"),
    "HiGHS parallel": partial(highs, parallel="on", threads=os.cpu_count()),
    "CP-SAT": cpsat,
}


def report(seconds: float, figures: Figures) -> None:
    print(json.dumps({"seconds": seconds, **figures}), flush=True)


def solve_in_turn(
    catalogue: Catalogue, solver: Callable[..., list[Solution]], seconds: float, target: Figures
) -> list[cs.Enrolment]:
    program = build(catalogue, list(target))

    def figures_of(values: Sequence[float]) -> Figures:
        return {
            name: from_merit(name, sum(weight for v, weight in terms.items() if values[v]))
            for name, terms in program.merits.items()
        }

    spent, held = 0.0, []

    def holds(wanted: Figures) -> bool:
        return bool(held) and reaches(figures_of(held), wanted)

    for name, goal in program.merits.items():
        wanted, before, began = up_to(name, target), spent, time.perf_counter()
        left, enough = seconds - spent, merit(name, target[name])
        found = solver(program, goal, enough, held, left) if left > 0 and not holds(wanted) else []
        for when, values in found:
            spent, held = before + when, list(map(int, values))
            report(spent, figures_of(held))
            if holds(wanted):
                break
        if not holds(wanted):
            if time.perf_counter() - began < left:
                sys.exit(f"the solver ended in time, and its model has no plan with {wanted}")
            break
        program.at_most({v: -weight for v, weight in goal.items()}, -enough)
    return rows_of(program, held) if held else []


def rows_of(program: Program, values: list[int]) -> list[cs.Enrolment]:
    taken = (pair for v, pair in program.enrolments.items() if values[v])
    return [cs.Enrolment(student.id, o.period, o.course.id) for student, o in taken]


def solve_by_student(cohort: cs.Cohort, seconds: float, target: Figures) -> list[cs.Enrolment]:
    """HiGHS on each student alone. They have no targets of their own, so it proves each optimum."""
    alone = (Catalogue(cohort._with(students=(student,))) for student in cohort.students)
    programs = [build(catalogue, list(target)) for catalogue in alone]
    spent, held = 0.0, [[] for _ in programs]

    def merit_of(name: str, n: int) -> int:
        return sum(weight * held[n][v] for v, weight in programs[n].merits[name].items())

    for name in target:
        for n, program in enumerate(programs):
            goal = program.merits[name]
            most = sum(weight for weight in goal.values() if weight > 0)
            found = highs(program, goal, most, held[n], seconds - spent)
            if not found or (spent := spent + found[-1][0]) >= seconds:
                return []
            held[n] = list(map(int, found[-1][1]))
            program.at_most({v: -weight for v, weight in goal.items()}, -merit_of(name, n))
        totals = {figure: sum(merit_of(figure, n) for n in range(len(held))) for figure in target}
        report(spent, {figure: from_merit(figure, total) for figure, total in totals.items()})
    return [row for pair in zip(programs, held, strict=True) for row in rows_of(*pair)]


def shares_no_seats(cohort: cs.Cohort) -> bool:
    return all(c.capacity is None and not c.minimum and not c.pool for c in cohort.courses)


def is_assignment(catalogue: Catalogue) -> bool:
    """Whether each student wants one whole course, and only capacities tie them together."""
    beyond = ["part", "requires", "corequisites", "minimum", "pool", "reserved"]
    cohort = catalogue.cohort
    return not any(getattr(course, name) for course in cohort.courses for name in beyond) and all(
        not student.knows and [request.need for request in catalogue.requests(student)] == [1]
        for student in cohort.students
    )


def solve_as_flow(catalogue: Catalogue, target: Figures) -> list[cs.Enrolment]:
    """The most students placed at the least rank sum. Later figures fall as they may."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    students, flow, arcs = catalogue.cohort.students, SimpleMinCostFlow(), {}
    nodes = {o: node for node, o in enumerate(catalogue.offerings, len(students))}
    sink = len(students) + len(nodes)
    flow.set_node_supply(sink, -len(students))
    for o, node in nodes.items():
        seats = len(students) if o.course.capacity is None else o.course.capacity
        flow.add_arc_with_capacity_and_unit_cost(node, sink, seats, 0)
    for node, student in enumerate(students):
        flow.set_node_supply(node, 1)
        [request] = catalogue.requests(student)
        for o in catalogue.useful(student):
            rank = min(rank for name, rank in request.ranks if name in o.teaches)
            arc = flow.add_arc_with_capacity_and_unit_cost(node, nodes[o], 1, rank)
            arcs[arc] = student, o
    began = time.perf_counter()
    if flow.solve_max_flow_with_min_cost() != flow.OPTIMAL:
        sys.exit("min-cost flow failed")
    seconds = time.perf_counter() - began
    taken = [pair for arc, pair in arcs.items() if flow.flow(arc)]
    figures = {
        "served": len(taken),
        "goals_met": len(taken),
        "rank_sum": flow.optimal_cost(),
        "finish": sum(o.period for _, o in taken),
        "outside": sum(catalogue.is_outside(*pair) for pair in taken),
        "credits": sum(o.credits for _, o in taken) / 100,
        "study_minutes": sum(o.minutes for _, o in taken),
    }
    report(seconds, {name: figures[name] for name in target})
    return [cs.Enrolment(student.id, o.period, o.course.id) for student, o in taken]


def main(folder: str, solver: str, seconds: str, target: str) -> None:
    catalogue = Catalogue(cs.read(folder))
    if solver in SOLVERS:
        rows = solve_in_turn(catalogue, SOLVERS[solver], float(seconds), json.loads(target))
    elif solver == "flow" and is_assignment(catalogue):
        rows = solve_as_flow(catalogue, json.loads(target))
    elif solver == "HiGHS by student" and shares_no_seats(catalogue.cohort):
        rows = solve_by_student(catalogue.cohort, float(seconds), json.loads(target))
    else:
        return  # it does not apply to this cohort
    if rows and (broken := cs.check(catalogue.cohort, rows).broken):
        sys.exit(f"the plan of {solver} breaks rules: {broken}")


if __name__ == "__main__":
    main(*sys.argv[1:])
