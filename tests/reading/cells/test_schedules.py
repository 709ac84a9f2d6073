import pytest

from courseswarm.reading.cells.text import Guess, Unreadable
from courseswarm.reading.cells.times.schedules import available, meets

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
