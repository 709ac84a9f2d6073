"""The tables we read, and the names that their columns usually have, best first."""

from courseswarm.reading import limits
from courseswarm.reading.tables.headers import Layout

_ZONE = "timezone, tz, zone"
EMAIL = ("email", "emailaddress", "correoelectrónico", "adressedemessagerie", "电子邮件", "メール")
# The columns by which the exports of Microsoft Forms are known.
COMPLETION_TIME = (
    *("completiontime", "fertigstellungszeit", "horadefinalización", "heuredefin"),
    *("完成时间", "完了時刻"),
)


def _asked(*names: str) -> list[str]:
    """As the questions of a form ask for them."""
    openings = ("your", "whatisyour", "whatsyour", "enteryour", "pleaseenteryour")
    return [opening + name for name in names for opening in openings]


STUDENTS = Layout(
    "students",
    sheets="students, student, learners, participants, trainees",
    required=("id", "goals"),
    columns={
        "id": "id, student id, learner id, participant id, employee id, user id, student number, "
        "student no, student code, matriculation number, sid, student, learner",
        "goals": "goals, goal, learning goals, learning goal, objectives, objective, "
        "learning objectives, course requests, requested courses, requests, wants",
        "name": "name, student name, full name, learner name, student, learner",
        "ability": "ability, ability level, level, skill level, proficiency",
        "hours": "hours, hours per period, max hours, study hours, study time, hours available, "
        "available hours, hrs",
        "minutes": "minutes, study minutes, study time min",
        "available": "available, availability, available times, free time, free times, free",
        "timezone": _ZONE,
        "knows": "knows, already knows, known, prior knowledge, completed, completed objectives",
        "max_courses": "max courses, maximum courses, max courses per period, course limit",
        "priority": "priority, weight",
    },
    tentative={
        "prefers": "prefers, preferred, preferred times, preferred time, preferred hours, "
        "preferred availability, preferred schedule, time preference, time preferences, "
        "preferred days, preferred days and times, preferred meeting times",
        "groups": "groups, group, student groups, student group, cohort, programme, program, "
        "major, majors, degree, department, year, year group, class, class level, class year, "
        "standing, grade, track, stream, attributes, student attributes",
        "max_credits": "max credits, maximum credits, credit limit, credits limit, credit cap, "
        "max credits per term, max credits per semester, max credits per period, max credit hours, "
        "maximum credit hours, max units, maximum units, unit limit, max ects, ects limit, "
        "max credits term, max credits semester, maximum credits per term, max credit load, "
        "maximum credits per semester, credits per term, credits per semester",
        "choose": "choose, how many, number to choose, number of choices, number of courses, "
        "courses wanted, courses needed",
        "timestamp": f"timestamp, {', '.join(COMPLETION_TIME)}, submitted, submitted at, "
        "submitted on, date submitted, submission date, submission time, recorded date, "
        "response date, response time, "
        "zeitstempel, marca temporal, horodateur, carimbo de data hora, "
        "informazioni cronologiche, tijdstempel, 时间戳记, 提交时间, タイムスタンプ, 타임스탬프",
    },
    spread="goals",
    last_resorts={
        "id": (*EMAIL, "username", *_asked("studentid", "studentnumber", "id", *EMAIL[:2])),
    },
    lists=("goals", "knows"),
    joined={"name": [("first name", "last name"), ("given name", "family name")]},
    most_ids=limits.STUDENTS,
)

_PLAIN_DAYS = ("days", "day", "meeting days", "date")  # the other names are only guesses
DAYS = (
    *_PLAIN_DAYS,
    *("days of week", "days of the week", "day of week"),
    *("day of the week", "weekdays", "weekday", "meeting day", "class days", "mtg days"),
    *("meet days", "days taught", "meeting pattern", "day pattern", "pattern", "pat", "dow"),
)
_TIMES = (("time",), ("times",), ("meeting time",), ("start time", "end time"), ("start", "end"))

COURSES = Layout(
    "courses",
    sheets="courses, course, catalogue, catalog, classes, sections",
    required=("id", "objectives"),
    columns={
        "id": "id, section id, crn, class id, course id, course code, course number, course no, "
        "code, course",
        "objectives": "objectives, objective, learning objectives, learning objective, "
        "learning outcomes, outcomes, teaches, goals, learning goals, topics, skills",
        "title": "title, course title, course name, name, course",
        "difficulty": "difficulty, difficulty level, level",
        "hours": "hours, duration, study hours, study time, total hours, workload, length, hrs",
        "minutes": "minutes, duration min, duration mins, duration minutes, length min",
        "capacity": "capacity, enrl capacity, enrl cap, enrollment capacity, enrolment capacity, "
        "seats, places, max students, max enrollment, max enrolment, class size, cap",
        "meets": "meets, schedule, meetings, meeting times, days times, days and times, when, "
        "meeting time, times, time",
        "timezone": _ZONE,
        "requires": "requires, prerequisites, prerequisite, prereqs, prereq, requirements",
        "periods": "periods, period, runs in, offered in",
    },
    tentative={
        "meets": "meeting patterns, meeting pattern, meeting info, meeting information, day time, "
        "day and time, class schedule, class times, class time, timetable, time slot, slot, "
        "meeting schedule, 上课时间",
        "capacity": "max enrl, max enroll, maximum enrollment, maximum enrolment, "
        "enrollment limit, enrolment limit, enrollment cap, enrolment cap, section capacity, "
        "max capacity, maximum capacity, max seats, seat limit, total seats, maximum students, "
        "max participants, maximum participants, max size, max class size, "
        "maximum number of students, maximum number of participants, number of seats, "
        "number of places, enrl limit, class limit, section limit, spaces, spots, "
        "max, maximum, limit",
        "requires": "prerequisite courses, prerequisite text, prerequisite description, "
        "course prerequisites, enrollment requirements, requisites",
        "term": "term, terms, semester, semesters, term name, term description, term code, "
        "academic term, academic period, terms offered, term offered, semesters offered, offered, "
        "when offered, typically offered, quarter, trimester, teaching period, study period, "
        "sem, term descr, semester offered, offered terms, semestre, 学期, 开课学期, 학기",
        "start_date": "start date, begin date, beginning date, first day, first date, date from, "
        "from date, class start date, meeting start date, section start date, start dt, "
        "first meeting, starts, begins, start, begin, from",
        "end_date": "end date, finish date, ending date, last day, last date, date to, to date, "
        "class end date, meeting end date, section end date, end dt, last meeting, ends, end, "
        "finish, until, to",
        "dates": "dates, date range, meeting dates, class dates, start end date, start end dates, "
        "mtg dates, session dates, date mm dd, date dd mm, dates mm dd, dates dd mm",
        "section": "section, sec, sect, section number, section no, class section, sequence number",
        "minimum": "minimum, min, min students, minimum students, min enrollment, min enrolment, "
        "minimum enrollment, minimum enrolment, min enrl, min size, minimum size, min class size, "
        "minimum class size, min group size, min participants, minimum participants, min seats, "
        "min capacity, minimum capacity, min enroll, min pupils, min places, minimum number, "
        "minimum number of students, minimum number of participants, minimum group size, "
        "minimum to run, min to run",
        "part": "part, component, course component, class component, component type, "
        "component code, ssr component, schedule type, schedule type description, sched type, "
        "instructional format, section type, activity, activity type, class type, meeting type, "
        "session type, instruction type, instruction method, instructional method, "
        "teaching method, type, type code, course type, format, kind, "
        "instr type, schd type, schd, sec type, comp, cmp, event type, lesson type, teaching type, "
        "tipo, typ, art, veranstaltungsart, 类型, 课程类型",
        "link": "link, link id, link identifier, link code, link group, linked group, "
        "associated class, class association, assoc, association",
        "parent": "parent, parent id, parent section, parent section id, parent class, parent crn, "
        "parent lecture, linked to, linked lecture, linked section, linked crn, goes with",
        "weeks": "weeks, week, teaching weeks, week pattern, week numbers, weeks taught, "
        "week range, frequency, recurrence, odd even, odd even weeks, 周次, 上课周次, 单双周",
        "pool": "pool, seat pool, cross list, cross list id, cross list group, cross list code, "
        "cross listing, cross listed, cross listed group, x list, x list id, x list group, xl, "
        "xl id, xl group, xlst, xlst group, combined section, combined section id, "
        "combined sections id",
        "pool_capacity": "pool capacity, pool size, pool seats, cross list capacity, "
        "cross list cap, cross list max, cross list maximum, cross list seats, "
        "cross listed capacity, x list capacity, x list cap, x list max, xl capacity, xl cap, "
        "xl max, xlst capacity, xlst max, combined capacity, combined cap, "
        "combined enrollment capacity, combined section capacity, shared capacity, shared seats",
        "only": "only, only for, open to, open only to, restricted to, restriction, restrictions, "
        "major restriction, major restrictions, limited to, eligible, eligible groups, "
        "eligibility, allowed groups, year groups, grade levels, eligible grades, "
        "eligible years, eligible majors",
        "reserved": "reserved, reserved seats, seats reserved, reserved places, reserved for, "
        "reserved capacity, reserve capacity, reserve caps, seat reservations, quota, quotas",
        "site": "site, campus, campus name, campus code, campus description, location, building",
        "corequisites": "corequisites, corequisite, coreqs, coreq, corequisite courses, "
        "concurrent requisites, concurrent with, taken with",
        "credits": "credits, credit, credit hours, credit hrs, credit points, credit value, "
        "course credits, cr, cr hrs, cred, units, credit units, ects, ects credits, cp, 学分",
    },
    lists=("objectives", "requires"),
    joined={"meets": [(days, *times) for days in _PLAIN_DAYS for times in _TIMES]},
    guessed_joins={"meets": [(d, *t) for d in DAYS if d not in _PLAIN_DAYS for t in _TIMES]},
    most_ids=limits.COURSES,
)

_WHO_AND_WHAT = {
    "student": "student, student id, learner, learner id",
    "course": "course, course id, section id, course code",
    "period": "period",
}

PINS = Layout(
    "pins",
    sheets="pins, pin",
    required=("student", "course"),
    columns=_WHO_AND_WHAT | {"rule": "rule, pin, type, kind"},
    tentative={"period": "term, semester"},
)

PLAN = Layout(
    "plan",
    sheets="plan",
    required=("student", "period", "course"),
    columns=_WHO_AND_WHAT
    | {
        "result": "result, results, outcome",
        "objectives": "objectives",
        "period_start": "period start",
    },
)

TERMS = Layout(
    "terms",
    sheets="terms, semesters",
    required=("name", "start", "end"),
    columns={
        "name": "name, term, term name, semester, title",
        "start": "start, start date, starts, first day, begin, begins, begin date, from",
        "end": "end, end date, ends, last day, until, to",
    },
)

COHORT = (STUDENTS, COURSES, PINS)
