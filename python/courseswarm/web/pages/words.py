"""The library's names and messages, as the pages say them."""

import re
from collections.abc import Container, Iterable
from itertools import groupby

import courseswarm as cs
from courseswarm.reading.review.reviewing import Export

AIMS = {
    "served": (
        "Give the most students all that they ask for",
        "A student counts only when every goal of theirs is met. Then as many other goals as "
        "possible, and the best choices.",
    ),
    "goals": (
        "Meet the most goals in all",
        "Every goal counts, also where a student gets only some of theirs.",
    ),
    "fair": (
        "Be as fair as possible",
        "First do the best for whoever is worst off, and avoid the worst choices, even if fewer "
        "students then get everything.",
    ),
    "soonest": (
        "Let students finish soonest",
        "Serve the most students, and then have them finish in the fewest terms.",
    ),
}

EXAMPLES = {
    "academy": ("An evening academy", "Learners in several time zones, with goals and free hours."),
    "choices": ("School clubs", "Pupils rank the clubs, and each club has a minimum size."),
    "sections": ("A science faculty", "One term of lectures and labs, on two sites."),
    "degrees": ("A degree programme", "Several terms, with credits and prerequisites."),
}

JOINS = {
    "space": "with a space: CS 101",
    "nothing": "with nothing between: CS101",
    "hyphen": "with a hyphen: CS-101",
    "list": "as a list: A; B",
    "times": "as days, start and end: Mon 9:00-10:00",
}

# Each rule that a move may break, in a word or two.
FAULTS = {
    "seats": "Full",
    "minimum": "Too few",
    "availability": "Not free",
    "difficulty": "Too hard",
    "only": "Restricted",
    "pins": "Pinned",
    "max_courses": "Too many courses",
    "max_credits": "Too many credits",
    "hours": "Too many hours",
}

# By table, where the name alone would not tell.
_FIELDS = {
    "students": {
        "id": "Student id",
        "goals": "Goals or requests",
        "hours": "Hours of study",
        "minutes": "Minutes of study",
        "available": "Free times",
        "knows": "Already knows",
        "max_courses": "Most courses at once",
        "prefers": "Preferred times",
        "max_credits": "Most credits at once",
        "choose": "Number of choices to get",
        "timestamp": "Time of the response",
        "choices": "Ranked choice, in this order",
    },
    "courses": {
        "id": "Section id",
        "objectives": "What it teaches",
        "capacity": "Seats",
        "meets": "Meeting times",
        "requires": "Prerequisites",
        "periods": "Periods it runs in",
        "dates": "Range of dates",
        "section": "Section number",
        "minimum": "Minimum size",
        "part": "Part (lecture, lab)",
        "link": "Link between parts",
        "parent": "Parent section",
        "pool": "Pool of shared seats",
        "pool_capacity": "Seats in the pool",
        "only": "Only for groups",
        "reserved": "Reserved seats",
    },
    "pins": {"student": "Student id", "course": "Section id", "rule": "Must or never"},
}
_FOR_SETTINGS = re.compile(r" To (read it|add them), put .* in the settings\.")


def field(table: str, name: str) -> str:
    plain = "Time zone" if name == "timezone" else name.replace("_", " ").capitalize()
    return _FIELDS[table].get(name, plain)


def source(file: str, sheet: str) -> str:
    number, _, name = file.partition("/")
    return name + f", sheet {sheet}" * bool(sheet) + f" (upload {number})" * (number != "1")


def is_date(text: str) -> bool:
    return re.fullmatch("[0-9]{4}-[0-9]{2}-[0-9]{2}", text) is not None


def place(problem: cs.Problem) -> str:
    row = f", row {problem.row:,}" if problem.row else ""
    return (problem.file or "calendar").capitalize() + row


def message(problem: cs.Problem) -> str:
    """Without the remedies that speak of a file of settings, since the menus do that here."""
    if problem.file in _FIELDS and (
        lack := re.match('there is no column "(\\w+)"', problem.message)
    ):
        return f"No column is read as “{field(problem.file, lack[1])}”."
    text = _FOR_SETTINGS.sub("", problem.message)
    is_predicate = re.match("(has|is|cannot) ", text) is not None
    return f"The file {text}" if is_predicate else capitalised(text)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(problem: cs.Problem) -> str:
    return f"{place(problem)}: {message(problem)}"


def remedy(problem: cs.Problem, tables: Container[str]) -> tuple[str, str]:
    """The step at which a problem is mended, and the words of a link to it."""
    text = message(problem)
    if "[columns." in text:
        return "columns", "Choose the columns"
    if problem.file in ("", "terms") or " in the settings" in text:
        return "calendar", "Go to the calendar and settings"
    if problem.row and problem.column:
        return "problems", "Mend it"
    if problem.file in tables:
        return "columns", "Choose the columns"
    return "bring", "Choose or bring a file"


def of_setting(problems: Iterable[cs.Problem], name: str) -> list[str]:
    own = (p.message for p in problems if not p.file and p.message.startswith(f"{name} = "))
    return [text.removeprefix(f"{name} = ") for text in own]


def of_term(problems: Iterable[cs.Problem], row: int, column: str) -> list[str]:
    return [message(p) for p in problems if (p.file, p.row, p.column) == ("terms", row, column)]


def corrections(export: Export) -> list[tuple[int, str]]:
    """By row."""
    rows = groupby(export.cells, lambda cell: cell[0])
    said = {row: "now " + ", ".join(f"“{text}”" for *_, text in cells) for row, cells in rows}
    return sorted((said | dict.fromkeys(export.ignored_rows, "left out")).items())
