"""How long the app's pages take, from the request to the last byte.

    python bench/web.py COHORT ... [--seconds S] [--keep DIR]

Each cohort, a folder, is brought and planned through the app, which is then started afresh. With
--keep, a later run reuses that plan. Each kind of page is asked for 20 times, of students and
courses drawn by lot, and the first time counts too. Exits 1 if the slowest misses a target.
"""

import argparse
import html
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median
from urllib.parse import urlencode
from urllib.request import urlopen

import psutil

import courseswarm as cs
from courseswarm.reading.locating import cohort_files

PAGE, FITS, MOVE = 0.3, 0.5, 0.3  # the targets, in seconds


class App:
    def __init__(self, address: str, process: psutil.Process) -> None:
        self.address, self.process = address, process

    def get(self, page: str) -> str:
        """Waits for what is not ready."""
        while (answer := urlopen(self.address + page)).status == 202:
            answer.read()
        return answer.read().decode(errors="replace")

    def post(self, form: str, **fields: object) -> str:
        """The page that follows."""
        return urlopen(self.address + form, urlencode(fields).encode()).read().decode()

    def send(self, form: str, **fields: object) -> None:
        """Waits for the job to end."""
        [revision, *_] = re.findall('name="revision" value="(.*?)"', self.get("files"))
        self.post(form, revision=revision, **fields)
        while self.get("job/progress"):
            time.sleep(0.05)

    def timed(
        self, work: Callable[..., object], *words: object, **fields: object
    ) -> tuple[float, float]:
        """By the clock, and by the server's use of the processor."""
        start, used = time.perf_counter(), sum(self.process.cpu_times()[:2])
        work(*words, **fields)
        return time.perf_counter() - start, sum(self.process.cpu_times()[:2]) - used


@contextmanager
def serving(folder: Path) -> Iterator[App]:
    words = sys.executable, "-m", "courseswarm", "serve", folder, "--port", "0", "--no-browser"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(words, text=True, **pipes) as process:
        try:
            yield App(process.stdout.readline().strip(), psutil.Process(process.pid))
        finally:
            process.kill()


def plan(cohort: Path, folder: Path, seconds: int) -> None:
    folder.mkdir(parents=True)
    for paths in cohort_files(cohort).values():
        shutil.copy(paths[0], folder)
    with serving(folder) as app:
        app.send("files/use")
        app.send("plan", seconds=seconds)


def pages(app: App, cohort: cs.Cohort, count: int) -> Iterator[tuple[str, float, list[str]]]:
    """Each kind of page, its target, and the addresses to try."""
    random = Random(1)
    students, courses = (
        random.choices(rows, k=count) for rows in (cohort.students, cohort.courses)
    )

    def each(page: str, queries: Iterator[dict[str, object]]) -> list[str]:
        return [f"{page}?{urlencode(query)}" for query in queries]

    own = each("student", ({"id": student.id} for student in students))
    lists = (
        "files",
        "files/columns",
        "files/calendar",
        "files/problems",
        "plan",
        "pins",
        "versions",
    )
    searches = (
        {"q": random.choice([s.id, s.id[:2], s.goals[0][-6:]]), "show": show}
        for s in students[::2]
        for show in ("", "unserved")
    )
    yield "overview", PAGE, ["overview"] * count
    yield "list of students", PAGE, [f"students?page={n}" for n in range(count)]
    yield "search of students", PAGE, each("students", searches)
    yield "one student", PAGE, own
    yield "list of courses", PAGE, ["courses", "courses?show=waited"] * (count // 2)
    yield "roster", PAGE, each("course", ({"id": course.id} for course in courses))
    yield "two versions compared", PAGE, ["compare?before=1&after=2"] * count
    yield "other pages", PAGE, [*lists, "advice", "downloads"] * 2
    links = [link for page in own for link in re.findall(r'/(move\?.*?)"', app.get(page))]
    yield (
        "sections that fit",
        FITS,
        [html.unescape(link) for link in random.choices(links, k=count)],
    )


def forms(page: str, action: str) -> Iterator[dict[str, str]]:
    """The hidden fields of each."""
    for form in re.findall(rf'(?s)action="[^"]*/{action}"(.*?)</form>', page):
        fields = re.findall('type="hidden" name="(.*?)" value="(.*?)"', form)
        yield {name: html.unescape(value) for name, value in fields}


def moves(app: App, cohort: cs.Cohort) -> Iterator[dict[str, str]]:
    """The form of a move that fits, for one student after another. Each is for the plan by then."""
    for student in Random(2).sample(cohort.students, len(cohort.students)):
        page = app.get(f"student?{urlencode({'id': student.id})}")
        pages = (app.get(html.unescape(link)) for link in re.findall(r'/(move\?.*?)"', page))
        yield from islice((form for page in pages for form in forms(page, "move")), 1)


def save(app: App, form: str, fields: dict[str, str]) -> None:
    """From the request to the page that shows the change."""
    page = app.post(form, **fields)
    while "Saved as version" not in page:
        assert "did not finish" not in page
        page = app.get("job")


def measure(folder: Path, count: int) -> bool:
    cohort, is_met = cs.read(folder / "versions" / "2"), True
    print(f"\n{folder.name}: {len(cohort.students):,} students, {len(cohort.courses):,} courses")
    print(f"{'seconds':24}{'median':>8}{'slowest':>9}{'most CPU':>10}")

    def show(name: str, times: list[tuple[float, float]], note: str = "") -> None:
        clock, used = zip(*times, strict=True)
        print(f"{name:24}{median(clock):8.3f}{max(clock):9.3f}{max(used):10.2f}{note}", flush=True)

    with serving(folder) as app:
        show("opening the plan", [app.timed(app.get, "overview")])
        app.get("compare?before=1&after=2"), app.get("files")  # each is opened once, too
        for name, target, addresses in pages(app, cohort, count):
            times = [app.timed(app.get, address) for address in addresses]
            is_met &= (is_quick := max(times)[0] <= target)
            show(name, times, "" if is_quick else f"  missed {target}")
        show("the workbook", [app.timed(app.get, "downloads/plan-2.xlsx")])
        times = [app.timed(save, app, "move", form) for form in islice(moves(app, cohort), count)]
        if times:
            is_met &= (is_quick := max(times)[0] <= MOVE)
            show("saving a move", times, "" if is_quick else f"  missed {MOVE}")
        student, course = cohort.students[0].id, cohort.courses[0].id
        for name, form, fields in (
            ("saving a pin", "pin", {"id": student, "course": course, "rule": "never"}),
            ("saving seats", "course/seats", {"id": course, "seats": "1000"}),
        ):
            fields["revision"] = next(forms(app.get("pins"), "pin"))["revision"]
            show(name, [app.timed(save, app, form, fields)])
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("cohorts", nargs="+", type=Path, metavar="COHORT")
    parser.add_argument("--seconds", type=int, default=25, help="for each search")
    parser.add_argument("--requests", type=int, default=20, help="of each kind of page")
    parser.add_argument("--keep", type=Path, metavar="DIR")
    args, verdicts = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as scratch:
        for cohort in args.cohorts:
            if not (folder := Path(args.keep or scratch, cohort.resolve().name)).exists():
                plan(cohort, folder, args.seconds)
            copy = shutil.copytree(folder, Path(scratch, "edited", folder.name))
            verdicts.append(measure(copy, args.requests))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
