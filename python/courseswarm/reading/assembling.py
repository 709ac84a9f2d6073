"""The steps of reading a cohort, in order. A problem in one part does not hide those of another."""

from itertools import chain

from courseswarm.model.bulk import without_garbage_collection
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import Cohort
from courseswarm.model.errors import InputError, Problem
from courseswarm.model.progress import announce
from courseswarm.planning.reasons.attendance import find_attendance
from courseswarm.reading.cells.times import schedules
from courseswarm.reading.checks import timetable
from courseswarm.reading.checks.attendance import warn_of_attendance
from courseswarm.reading.checks.catalogue import check_catalogue
from courseswarm.reading.checks.names import warn_of_ids, warn_of_objectives
from courseswarm.reading.checks.parts import warn_of_parts
from courseswarm.reading.columns import forms, guesses
from courseswarm.reading.columns.adopting import adopt_columns
from courseswarm.reading.columns.ignored import warn_of_unread
from courseswarm.reading.columns.retrying import Attempt, Barred, without_wrong_guesses
from courseswarm.reading.columns.time_grids import join_time_grids
from courseswarm.reading.findings import Findings, in_order
from courseswarm.reading.locating import Whereabouts
from courseswarm.reading.records.building import read_courses, read_pins, read_students
from courseswarm.reading.records.goals import Goals
from courseswarm.reading.records.objectives import Lists
from courseswarm.reading.records.skipping import Wanted
from courseswarm.reading.records.spellings import Spellings
from courseswarm.reading.settings.context import Context
from courseswarm.reading.settings.given import Given, read_settings
from courseswarm.reading.tables import layouts
from courseswarm.reading.tables.column import Column
from courseswarm.reading.tables.headers import Layout
from courseswarm.reading.tables.loading import load_table
from courseswarm.reading.tables.table import Table


@without_garbage_collection()
def assemble(found: Whereabouts, findings: Findings | None = None) -> Cohort:
    """`findings` keeps what was learned, even if the cohort is refused."""
    findings = findings or Findings()
    findings.warnings += found.warnings
    given = read_settings(found.parts.get("settings"), findings)
    may_guess = given.switch("guess") is not False
    loaded = [_table(found, layout, given, may_guess) for layout in layouts.COHORT]
    context = _context(found, given, loaded[0], loaded[1])
    problems, warnings = findings.problems, findings.warnings

    def attempt(barred: Barred) -> Attempt:
        findings.problems, findings.warnings = list(problems), list(warnings)
        tables, cohort = [table.fresh() for table in loaded], None
        aside = [guesses.set_aside(table, barred, may_guess) for table in tables]
        with findings.noting_refusal():
            cohort = _read(tables, aside, given, context)
        made = list(chain.from_iterable(map(guesses.dispensable, tables, loaded)))
        return Attempt(cohort, findings.problems, findings.warnings, findings.columns, tables, made)

    result = attempt({})
    if not result.cohort and not problems:
        result = without_wrong_guesses(attempt, result) or result
    findings.problems, findings.warnings = result.problems, result.warnings
    findings.columns = result.columns
    for table, as_loaded in zip(result.tables, loaded, strict=True):
        findings.problems = guesses.with_remedies(findings.problems, table, as_loaded)
    findings.raise_if_any()
    assert result.cohort
    return result.cohort._with(sources=tuple(dict.fromkeys(f.resolve() for f in found.files)))


def _read(
    tables: list[Table], aside: list[list[Column]], given: Given, context: Context
) -> Cohort | None:
    """One reading of the tables, without the columns that were set aside from each."""
    of_students, of_courses, of_pins = tables
    findings, calendar, settings = given.findings, context.calendar, context.calendar.settings

    forms.identify_respondents(of_students)
    forms.keep_last_responses(of_students, context.day_first)
    goals = Goals(of_students, of_courses, given)
    adopt_columns(of_students, of_courses, of_pins, context)
    join_time_grids(of_students, context)
    for table, unwanted in zip(tables, aside, strict=True):
        table.unread += unwanted
        warn_of_unread(table)
    findings.columns = columns = tuple(c for table in tables for c in table.columns_read())

    announce(f"Reading the goals of {len(of_students):,} students")
    lists = Lists(of_courses, of_students, goals.fields, context.split_commas)
    groups = Spellings()
    announce("Reading the other columns")
    students = read_students(of_students, goals.read(lists), lists, context, groups)
    wanted = Wanted(students, of_pins, lists.glossary.vocabulary)
    courses = read_courses(of_courses, lists, context, groups, wanted)
    check_catalogue(courses, of_courses)
    pins = read_pins(of_pins, students, courses, settings)

    announce("Checking the cohort")
    if all(problem.file != given.file for problem in findings.problems):  # the calendar is sound
        with findings.noting_refusal():
            timetable.check_student_limits(students, calendar, of_students.name)
            timetable.check_course_limits(courses, calendar, of_courses.name)
            for index, message in timetable.overlaps(courses, calendar):
                of_courses.refuse(index, "meets", message)
    cohort = Cohort(students, courses, settings)
    if students and courses:
        warn_of_objectives(cohort, lists.glossary.vocabulary, of_students, of_courses)
    if findings.problems:
        return None

    warn_of_ids([student.id for student in students], of_students)
    warn_of_ids([course.id for course in courses], of_courses)
    attendance = find_attendance(cohort)
    warn_of_attendance(cohort, attendance, calendar, of_courses)
    warn_of_parts(courses, attendance, of_courses)
    notes = (*goals.notes(), *chain.from_iterable(map(guesses.notes, tables)), *lists.notes())
    warnings = in_order(findings.warnings)
    return Cohort(students, courses, settings, pins, warnings, columns=columns, notes=notes)


def _context(found: Whereabouts, given: Given, students: Table, courses: Table) -> Context:
    zones = {*students.cells.get("timezone", ()), *courses.cells.get("timezone", ())}
    day_first = given.switch("day_first")
    calendar = Calendar(given.calendar(zones, day_first, found.parts.get("terms")))
    context = Context(
        calendar,
        zones | {calendar.settings.timezone},
        day_first,
        given.switch("split_commas"),
        given.get("lessons", schedules.lessons, ()),
    )
    given.warn_of_holidays(calendar)
    return context


def _table(found: Whereabouts, layout: Layout, given: Given, may_guess: bool) -> Table:
    """The table, or an empty one if it has been refused."""
    layout = layout.mapped(given.columns.get(layout.name, {}))
    layout = layout if may_guess else layout.without_last_resorts()
    with given.findings.noting_refusal():
        table = load_table(found.grid(layout, given.encoding()), layout, given.findings)
        is_refused = any(problem.file == table.name for problem in given.findings.problems)
        if not (len(table) or is_refused or layout.name == "pins"):
            raise InputError(Problem(f"has no {layout.name}. Add a row for each.", table.name))
        return table
    return Table(layout, layout.name, is_file=False, findings=given.findings)
