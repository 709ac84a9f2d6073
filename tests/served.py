"""`courseswarm serve` as a user starts it, and the steps that they take in the browser."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples"


@contextmanager
def serving(folder, start=("-m", "courseswarm")):
    """The process, with the address that it printed as its `address`."""
    words = sys.executable, *start, "serve", folder, "--port", "0", "--no-browser"
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            process.address = process.stdout.readline().strip()
            yield process
        finally:
            process.kill()


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)


def press(page, name, heading=None):
    """A button or a link that loads a page; then waits for any job, until there is this heading."""
    target = page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
    with page.expect_navigation():
        target.first.click()
    page.locator("#progress, [data-reload]").wait_for(state="detached", timeout=120_000)
    page.locator("h1").filter(has_text=heading).wait_for()
    page.wait_for_load_state()


def visit(page, part):
    with page.expect_navigation():
        page.get_by_label("Main").get_by_role("link", name=part).click()


def bring_export(page):
    with page.expect_navigation():
        page.set_input_files("[type=file]", sorted((EXAMPLES / "export").iterdir()))


def map_export(page):
    choices = {
        "Students: read Matric as": "Student id",
        **{f"Students: read Class {letter} as": "Goals or requests" for letter in "ABC"},
        **{f"Courses: read {name} as": "Section id" for name in ("Subj", "Cat Nbr", "Sect")},
        **{f"Courses: also read {name} as": "What it teaches" for name in ("Subj", "Cat Nbr")},
        "Courses: read Descr as": "Title",
    }
    for menu, choice in choices.items():
        page.get_by_label(menu, exact=True).select_option(label=choice)
    press(page, "Save the columns")


def fill_calendar(page):
    fields = {
        "term-name": "Fall 2027",
        "term-start": "2027-08-30",
        "term-end": "2027-12-10",
        "holiday-first": "2027-11-24",
        "holiday-last": "2027-11-26",
    }
    for name, value in fields.items():
        page.locator(f"[name={name}]").first.fill(value)
    page.get_by_label("Time zone").select_option("America/Chicago")
    press(page, "Save the calendar")


def find_a_move(page):
    """Opens the moves of the first student in a chemistry lab for whom only some others fit."""
    root = "/".join(page.url.split("/")[:4])
    for lab in (f"CHEM-101-L{number}" for number in (3, 2, 1)):
        page.goto(f"{root}/course?id={lab}")
        for student in page.locator("#roster a + small").all_inner_texts():
            page.goto(f"{root}/move?id={student}&course={lab}&period=1")
            if page.locator("#fitting tbody").count() and page.locator("#others").count():
                return student, lab
    raise AssertionError("nobody can move")
