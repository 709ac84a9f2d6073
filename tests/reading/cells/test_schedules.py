import pytest

from courseswarm.reading.cells.text import Guess, Unreadable
from courseswarm.reading.cells.times.languages import Translator
from courseswarm.reading.cells.times.schedules import Conventions, available, meets

WORKWEEK = "Mon Tue Wed Thu Fri"


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("MWF", "Mon Wed Fri"),
        ("TTh", "Tue Thu"),
        ("TR", "Tue Thu"),
        ("TuTh", "Tue Thu"),
        ("MoWeFr", "Mon Wed Fri"),
        ("MTWRF", WORKWEEK),
        ("MTWTF", WORKWEEK),
        ("M T W T F", WORKWEEK),
        ("M/W/F", "Mon Wed Fri"),
        ("M-W-F", "Mon Wed Fri"),
        ("Mon-Wed-Fri", "Mon Wed Fri"),
        ("M-F", WORKWEEK),
        ("Mon – Fri", WORKWEEK),
        ("Monday to Friday:", WORKWEEK),
        ("Mon-Wed, Fri", "Mon Tue Wed Fri"),
        ("Fri-Mon", "Mon Fri Sat Sun"),
        ("weekends", "Sat Sun"),
        ("SaSu", "Sat Sun"),
        ("every day", f"{WORKWEEK} Sat Sun"),
        ("Tues. & Thurs.", "Tue Thu"),
        ("Wednesdays and Mondays at", "Mon Wed"),
        ("Mon; Wed", "Mon Wed"),
        ("Mon Wed\n", "Mon Wed"),
        ("ＭＯＮ", "Mon"),
        ("Day 3, 8", "day 3 8"),
        ("days 1-3", "day 1 2 3"),
        ("2027-03-02", "2027-03-02"),
        ("2027/3/2, 2027/3/9", "2027-03-02 2027-03-09"),
        ("Tue 2 Mar 2027", "2027-03-02"),
        ("March 2nd, 2027", "2027-03-02"),
        ("02.03.2027", "2027-03-02"),
        ("13/04/2027", "2027-04-13"),
        ("Sat 03/04/2027", "2027-04-03"),
        ("2027-03-01 to 2027-03-02", "2027-03-01 2027-03-02"),
    ],
)
def test_days(typed, clean):
    assert meets(f"{typed} 16:00-17:15") == f"{clean} 16:00-17:15"


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("6:00 PM – 7:30 PM", "18:00-19:30"),
        ("9-10:30am", "09:00-10:30"),
        ("1800-2000", "18:00-20:00"),
        ("900-1015", "09:00-10:15"),
        ("19.00-21.00", "19:00-21:00"),
        ("9h30-11h", "09:30-11:00"),
        ("09:00:00-11:00:00", "09:00-11:00"),
        ("from 14:00 to 15:30", "14:00-15:30"),
        ("11-1pm", "11:00-13:00"),
        ("1-3 p.m.", "13:00-15:00"),
        ("9a-5p", "09:00-17:00"),
        ("9am-5", "09:00-17:00"),
        ("12-1pm", "12:00-13:00"),
        ("12am-12pm", "00:00-12:00"),
        ("10-noon", "10:00-12:00"),
        ("6pm-midnight", "18:00-24:00"),
        ("10pm-2am", "22:00-02:00"),
        ("22:00-02:00", "22:00-02:00"),
        ("22-2", "22:00-02:00"),
        ("- 9:00-10:00", "09:00-10:00"),
        ("after 6pm but before 9pm", "18:00-21:00"),
        ("9-17", "09:00-17:00"),
        ("02:00-04:00", "02:00-04:00"),
    ],
)
def test_hours(typed, clean):
    assert meets(f"monday {typed}") == f"Mon {clean}"


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("Fri 20:00-22:00, Tue 02:00-04:00", "Fri 20:00-22:00; Tue 02:00-04:00"),
        ("Mon 9-11, 14-16", "Mon 09:00-11:00; Mon 14:00-16:00"),
        ("9-11 Mon, 14-16 Tue", "Mon 09:00-11:00; Tue 14:00-16:00"),
        ("weekends; M-F 18-22", f"Sat Sun 00:00-24:00; {WORKWEEK} 18:00-22:00"),
        ("Sat all day, Sun before noon", "Sat 00:00-24:00; Sun 00:00-12:00"),
        ("weekdays after 5pm", f"{WORKWEEK} 17:00-24:00"),
        ("18:00-22:00", f"{WORKWEEK} Sat Sun 18:00-22:00"),
        ("2027-03-02T09:00-11:00", "2027-03-02 09:00-11:00"),
        ("Any time", ""),
    ],
)
def test_free_time(typed, clean):
    assert available(typed) == clean


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("9-5", "09:00-17:00"),
        ("11:30-1:00", "11:30-13:00"),
        ("7-9", "07:00-09:00"),
        ("8-8", "08:00-20:00"),
        ("08:00-5:00", "08:00-17:00"),
        ("9-12am", "21:00-24:00"),
    ],
)
def test_a_likely_reading_comes_with_a_warning(typed, clean):
    guess = meets(f"Mon {typed}")
    assert isinstance(guess, Guess)
    assert guess.value == f"Mon {clean}"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Mon 2-4", "02:00-04:00 or 14:00-16:00"),
        ("03/04/2027 09:00-11:00", "2027-03-04 or 2027-04-03"),
        ("Mon 2027-03-02 09:00-11:00", "not on the weekday"),
        ("2027-02-30 09:00-11:00", "does not exist"),
        ("T-Th 09:00-11:00", '"Tue Thu" or "Tue-Thu"'),
        ("Mon 25:00-26:00", "not a time of day"),
        ("Mon 09:75-10:00", "not a time of day"),
        ("Mon 09:00", "not a day or a span"),
        ("Mon evening", '"evening"'),
        ("Mon 09:00-10:00 EST", '"est"'),
        ("Mon Wed", "no time"),
        ("09:00-10:00", "no day"),
        ("day 0 09:00-10:00", "day 1"),
        ("day 3 9-11, 14-16", "days or hours"),
        ("M-W 09:00-11:00", "two days or a range"),
        ("Mon 24:00-02:00", "next day"),
        ("TBA", "gives no time"),
    ],
)
def test_refusals_name_the_cause(typed, cause):
    with pytest.raises(Unreadable, match=cause):
        meets(typed)


def test_no_free_time_is_not_taken_for_always():
    with pytest.raises(Unreadable, match="never free"):
        available("none")


def in_column(text, *others):
    conventions = Conventions(translator=Translator([text, *others]))
    return meets(text, conventions)


@pytest.mark.parametrize(
    "typed",
    [
        "martes y jueves de 14:00 a 16:00",
        "M, J 14:00-16:00",
        "mardi et jeudi de 14h à 16h",
        "Di, Do 14-16 Uhr c.t.",
        "terça-feira e quinta-feira das 14h às 16h",
        "martedì e giovedì dalle 14:00 alle 16:00",
        "dinsdag en donderdag 14.00-16.00 uur",
        "周二、四 下午2:00-4:00",
        "火・木 14:00〜16:00",
        "화요일 목요일 오후 2시~4시",
        "_T_R_ 1400-1600",
    ],
)
def test_weekdays_in_other_languages(typed):
    assert in_column(typed) == "Tue Thu 14:00-16:00"


@pytest.mark.parametrize(
    ("short", "other", "day"),
    [("Do", "Mittwoch", "Thu"), ("Do", "Jueves", "Sun"), ("Ma", "wo", "Mon"), ("Ma", "Ju", "Tue")],
)
def test_a_short_form_with_two_meanings_is_settled_by_its_column(short, other, day):
    assert in_column(f"{short} 09:00-10:00", f"{other} 09:00-10:00") == f"{day} 09:00-10:00"
    with pytest.raises(Unreadable, match="Write the day in full"):
        in_column(f"{short} 09:00-10:00")


def test_a_spanish_m_may_be_tuesday_or_wednesday():
    assert in_column("LMV 09:00-10:00", "X 09:00-10:00") == "Mon Tue Fri 09:00-10:00"
    with pytest.raises(Unreadable, match="martes or miércoles"):
        in_column("L, M, V 09:00-10:00")


@pytest.mark.parametrize("parse", [meets, available])
def test_the_limits_of_one_cell(parse):
    with pytest.raises(Unreadable, match="longer than 200,000 characters"):
        parse("mon 9-10am, " * 20_000)
    with pytest.raises(Unreadable, match="more than 10,000 items"):
        parse("mon|" * 10_001)
    with pytest.raises(Unreadable, match="more than 7,320 dates"):
        parse("2027-01-01 to 2040-01-01 9-10am; 2041-01-01 to 2054-01-01 9-10am")
