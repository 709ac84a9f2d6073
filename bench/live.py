"""How long the live model takes over one student.

    python bench/live.py COHORT [--students 2000] [--seconds 2]

It plans the cohort, and then times each call on students drawn at random. The times include the
call from Python.
"""

import argparse
import random
from collections.abc import Callable
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

import courseswarm as cs
from courseswarm._curriculum import live
from courseswarm.planning.instance import Instance
from race.figures import print_table


def calls(model: live.Model, instance: Instance) -> dict[str, Callable[[int], object]]:
    def with_undo(make: Callable[[int], object]) -> Callable[[int], object]:
        return lambda student: (model.apply(make(student)), model.undo())

    def with_pin(student: int) -> live.SetStudent:
        record = model.record_of(student)
        record.pins = [(student % len(instance.cohort.courses), 0, False)]
        return live.SetStudent(student, record)

    def resized(student: int) -> live.SetCapacity:
        return live.SetCapacity(student % len(instance.cohort.courses), 1000)

    return {
        "the best schedule for a student": model.best_for,
        "judging a schedule": lambda student: model.evaluate(student, model.schedule_of(student)),
        "a new schedule, and its undo": with_undo(lambda student: live.SetSchedule(student, [])),
        "a pin, and its undo": with_undo(with_pin),
        "a new student, and its undo": with_undo(lambda s: live.AddStudent(model.record_of(s))),
        "a new capacity, and its undo": with_undo(resized),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohort", type=Path, metavar="COHORT")
    parser.add_argument("--students", type=int, default=2000, help="how many calls of each kind")
    parser.add_argument("--seconds", type=float, default=2, help="for the plan")
    args = parser.parse_args()

    cohort = cs.read(args.cohort)
    instance = Instance(cohort)
    model = live.Model(
        instance.native, instance.encode(cs.solve(cohort, seconds=args.seconds).plan)[0]
    )
    students = random.Random(1).choices(range(len(cohort.students)), k=args.students)
    rows = []
    for name, call in calls(model, instance).items():
        times = []
        for student in students:
            began = perf_counter()
            call(student)
            times.append(1000 * (perf_counter() - began))
        rows.append([name, f"{median(times):.3f} ms", f"{quantiles(times, n=100)[-1]:.3f} ms"])
    print_table(["call", "median", "99th percentile"], rows)


if __name__ == "__main__":
    main()
