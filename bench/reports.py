"""What everything after the search costs: the reasons, the files, and opening the report.

    python bench/reports.py [--students N ...] [--advise COHORT]

Cohorts are generated with five goals and prerequisites, and planned briefly. Each size runs in a
fresh process. The peer for the workbook is XlsxWriter, at the smallest size. Exits 1 if a target is
missed.
"""

import argparse
import io
import resource
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import courseswarm as cs
from courseswarm.reports.table import Table
from courseswarm.reports.tables import file_tables
from courseswarm.reports.xlsx import write_xlsx

MOST = {
    1_000: {"writing, s": 1},
    10_000: {"report, MB": 10, "opening, s": 2},
    100_000: {"writing, s": 15, "peak, MB": 1000},
}
ADVICE_SEATS, MOST_ADVICE_SECONDS = 50, 60


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def planned(students: int) -> cs.Result:
    cohort = cs.generate(students=students, goals=5, prerequisites=True)
    return cs.solve(cohort, seconds=1 + students / 10_000)


def measure(students: int, folder: Path) -> dict[str, float]:
    result = planned(students)
    return {
        "writing, s": timed(lambda: result.write(folder)),  # reasons and imports included
        "peak, MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000,
        "report, MB": (folder / "report.html").stat().st_size / 1e6,
        "enrolments": len(result.plan),
        "unmet goals": len(result.unmet),
    }


def opening_seconds(report: Path) -> float:
    """From asking for the page until its first student is listed."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        return timed(lambda: (page.goto(report.as_uri()), page.wait_for_selector("summary")))


def with_xlsxwriter(tables: dict[str, Table]) -> None:
    from xlsxwriter import Workbook

    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(io.BytesIO(), options) as book:
        for name, table in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate([table.header, *table.rows]):
                sheet.write_row(number, 0, row)


def workbook_speedup(students: int) -> float:
    tables = file_tables(planned(students)._outcome)
    ours = min(timed(lambda: write_xlsx(io.BytesIO(), tables)) for _ in range(3))
    return min(timed(lambda: with_xlsxwriter(tables)) for _ in range(3)) / ours


def advice_holds(path: Path) -> bool:
    start = time.perf_counter()
    advice = cs.advise(cs.read(path), seats=ADVICE_SEATS)
    seconds = time.perf_counter() - start
    gained = cs.solve(advice.cohort).served - advice.served
    print(f"Advice took {seconds:.1f} s, promised {advice.gain} more served, and gave {gained}.")
    return seconds <= MOST_ADVICE_SECONDS and gained >= advice.gain


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, nargs="+", default=list(MOST))
    parser.add_argument("--advise", type=Path, metavar="COHORT", help="also time advice on this")
    args = parser.parse_args()
    missed = []
    for students in args.students:
        fresh = ProcessPoolExecutor(1, get_context("spawn"))
        with fresh, tempfile.TemporaryDirectory() as folder:
            figures = fresh.submit(measure, students, Path(folder)).result()
            figures["opening, s"] = opening_seconds(Path(folder, "report.html"))
        shown = "; ".join(f"{name}: {round(value, 2):,}" for name, value in figures.items())
        print(f"{students:,} students. {shown}")
        limits = MOST.get(students, {}).items()
        missed += (f"{name} at {students:,}" for name, most in limits if figures[name] > most)
    speedup = workbook_speedup(min(args.students))
    print(f"The workbook is written {speedup:.1f} times as fast as by XlsxWriter.")
    if args.advise and not advice_holds(args.advise):
        missed.append("advice")
    print(f"Missed: {'; '.join(missed)}." if missed else "Every target is met.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
