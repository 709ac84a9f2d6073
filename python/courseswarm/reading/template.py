"""A cohort as one workbook for people to edit, with a hint on each column."""

from dataclasses import fields
from datetime import date
from pathlib import Path
from typing import Any

import xlsxwriter

from courseswarm.files import write_whole
from courseswarm.files.spreadsheet import guard
from courseswarm.model.cohort import Cohort, Course, Pin, Student
from courseswarm.reading.clean import clean_settings, clean_table

_ZONE = "Such as Europe/Berlin or UTC+8. Blank: the zone in the settings."
_HINTS = {
    "Students": {
        "id": "Required. Any text, different for each student.",
        "name": "Shown in the plan and the report.",
        "goals": "Required. The objectives to reach, with ; between them.",
        "ability": "The hardest difficulty they can take, 1 to 5. Blank: 5.",
        "hours": "Study time in each period, such as 6 or 90 min. Blank: no limit.",
        "available": "When they are free, such as Mon-Fri 18:00-22:00; weekends. Blank: always.",
        "timezone": _ZONE,
        "knows": "The objectives they already have, with ; between them.",
        "max_courses": "The most courses in one period. Blank: 80.",
        "priority": "How much serving this student counts. Blank: 1.",
    },
    "Courses": {
        "id": "Required. Any text, different for each course or section.",
        "title": "Shown in the plan and the report.",
        "objectives": "Required. What it teaches, with ; between them.",
        "difficulty": "1 to 5. Blank: 1.",
        "hours": "Study time it costs. Blank: the total of its meetings. Required if self-paced.",
        "capacity": "Seats in each period. Blank: no limit.",
        "meets": "Such as Mon Wed 16:00-17:15, or 2027-03-02 09:00-11:00. Blank: self-paced.",
        "timezone": _ZONE,
        "requires": "The objectives a student must have first, with ; between them.",
        "periods": "The periods it runs in, such as 1;3 or 1-3. Blank: all.",
    },
    "Pins": {
        "student": "A student's id. This whole sheet is optional.",
        "course": "A course's id.",
        "rule": "must or never. Blank: must.",
        "period": "The period that the rule is about. Blank: any.",
    },
}
_SETTINGS = {
    "start": "The first day of period 1.",
    "period_days": "Days in each period. A semester can be one long period.",
    "periods": "How many periods there are.",
    "timezone": "The zone of the periods, and of every row that names none.",
    "split_commas": "Whether a comma separates objectives.",
}
_HEADER = {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, "num_format": "@"}


def write_workbook(cohort: Cohort, path: Path) -> None:
    with (
        write_whole(path, binary=True) as file,
        xlsxwriter.Workbook(file, {"in_memory": True}) as book,
    ):
        _table_sheet(book, "Students", Student, cohort.students)
        _table_sheet(book, "Courses", Course, cohort.courses)
        _settings_sheet(book, clean_settings(cohort))
        _table_sheet(book, "Pins", Pin, cohort.pins)


def _table_sheet(book: Any, name: str, kind: Any, records: tuple[Any, ...]) -> None:
    sheet = book.add_worksheet(name)
    columns = clean_table(kind, records)
    numeric = {field.name for field in fields(kind) if "str" not in str(field.type)} - {"periods"}
    # In a column of text, 007 keeps its zeros and 1-2 does not become a date.
    text, header = book.add_format({"num_format": "@"}), book.add_format(_HEADER)
    for place, (column, hint) in enumerate(_HINTS[name].items()):
        cells = columns.get(column, [])
        width = min(60, 3 + max(len(str(cell or "")) for cell in (column, "x" * 8, *cells)))
        sheet.set_column(place, place, width, None if column in numeric else text)
        sheet.write_string(0, place, column, header)
        prompt = {"validate": "any", "input_title": column, "input_message": hint}
        sheet.data_validation(0, place, sheet.xls_rowmax - 1, place, prompt)
        for row, cell in enumerate(cells, 1):
            if isinstance(cell, int | float):
                sheet.write_number(row, place, cell)
            elif cell:
                sheet.write_string(row, place, guard(cell))
    sheet.freeze_panes(1, 1)


def _settings_sheet(book: Any, settings: dict[str, Any]) -> None:
    sheet = book.add_worksheet("Settings")
    left = book.add_format({"align": "left"})
    day = book.add_format({"align": "left", "num_format": "yyyy-mm-dd"})
    sheet.set_column(0, 1, 20)
    sheet.set_column(2, 2, 60)
    sheet.write_row(0, 0, ("setting", "value", "meaning"), book.add_format(_HEADER))
    for row, (key, value) in enumerate(settings.items(), 1):
        sheet.write_row(row, 0, (key, None, _SETTINGS[key]))
        sheet.write(row, 1, value, day if isinstance(value, date) else left)
