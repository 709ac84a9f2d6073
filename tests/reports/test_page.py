"""report.html in a real browser."""

import pytest

import courseswarm as cs
from courseswarm.reports.page import students as listing


@pytest.fixture
def show(browser, tmp_path):
    """Opens a result's report, which must neither fail nor fetch anything."""
    page, trouble = browser.new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda r: r.is_navigation_request() or trouble.append(r.url))

    def show(result):
        result.write(tmp_path)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield show
    page.close()
    assert trouble == []


def cells(page, section):
    rows = page.locator(f"{section} tbody tr").all_inner_texts()
    return [" ".join(row.split()) for row in rows]


def test_it_shows_the_figures(show, result):
    page = show(result)
    assert page.inner_text("h1") == "5 of 7 students served (71.4%)"
    assert "optimal" in page.inner_text(".verdict")
    assert cells(page, "#terms")[0] == "Goals students who meet every goal 71.4%"
    assert cells(page, "#zones")[0] == "Europe/Berlin 5 60.0% 75.0%"
    assert cells(page, "#abilities")[-1] == "5 1 100% 100%"
    assert cells(page, "#fullest")[0] == "Python basics PY1 1 2 of 2 0"
    assert "Its courses are above the student's ability too_difficult 1" in cells(page, "#reasons")
    assert page.locator("figure svg").count() == 2


def test_a_student_is_found_by_keyboard_alone(show, result):
    page = show(result)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.keyboard.type("york")
    assert page.inner_text("#count") == "1 student."
    assert "Tue 16 Mar and Thu 18 Mar 09:00-10:30" in page.inner_text("#list")
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert "Machine learning" not in page.inner_text("#list")


def test_students_are_filtered_and_accents_do_not_matter(show, result):
    page = show(result)
    page.select_option("#filter", "too_difficult")
    assert "their ability is 2" in page.inner_text("#list")
    page.select_option("#filter", "all")
    page.fill("#search", "student e")
    assert page.inner_text("details[open] summary bdi") == "Student É"


def test_a_long_list_comes_in_pages_and_prints_open(show):
    page = show(cs.solve(cs.generate(students=30), iterations=0))
    assert page.inner_text("#count") == "The first 20 of 30 students."
    page.click("#more")
    assert page.inner_text("#count") == "30 students."
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert page.locator("details[open]").count() == 30
    assert not page.is_visible("#search")


def test_names_stay_text_and_fit_a_phone(show, hostile, names):
    page = show(hostile)
    page.set_viewport_size({"width": 340, "height": 600})
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("summary > bdi").all_text_contents() == names
    assert page.locator("#fullest th > bdi").all_text_contents() == names
    assert page.evaluate("window.hacked") is None
    assert page.locator("img, b, i").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 340


def test_a_plan_that_breaks_rules_says_so_first(show, tiny):
    page = show(cs.check(cs.read(tiny), [cs.Enrolment("005", 2, "ML")]))
    assert "breaks rules" in page.inner_text("header")
    assert "005 has too low an ability" in page.inner_text("main section")


TERMS = [(f"<b>T{n}", f"{2027 + n}-09-06", f"{2027 + n}-12-10") for n in range(4)]


def checked(students, courses, rows, **settings):
    cohort = cs.Cohort(students, courses, **settings)
    return cs.check(cohort, [cs.Enrolment(s, int(p), c) for s, p, c in map(str.split, rows)])


def test_ranks_proofs_and_the_better_choices_that_were_not_given(show):
    students = [cs.Student("x", ["a > b", "c"]), cs.Student("y", ["a > b"], priority=2)]
    courses = [cs.Course(n.upper(), [n], hours=1, capacity=1) for n in "abc"]
    page = show(cs.solve(cs.Cohort(students, courses, periods=1)))
    assert cells(page, "#ranks") == ["1st choice 1 50.0%", "2nd choice 1 50.0%"]
    assert cells(page, "#proofs")[2] == "Rank sum by priority 5 Proved best"
    page.select_option("#filter", "passed")
    assert "got b (2nd choice)" in page.inner_text("details[open]")
    assert "Not a (1st choice) full A is full" in page.inner_text("details[open]")


def test_a_week_has_each_meeting_in_its_place_and_sections_stand_side_by_side(show):
    lab = {"part": "Lab", "meets": "Wed 10:00-12:00", "capacity": 2}
    courses = [
        cs.Course("L", ["a"], part="Lecture", meets="Mon Wed 09:00-10:00"),
        cs.Course("X1", ["a"], weeks=[1, 3, 5], reserved={"CS": 1}, **lab),
        cs.Course("X2", ["a"], weeks=[2, 4, 6], **lab),
        cs.Course("B", ["b"], meets="Wed 10:00-11:00", weeks=[2, 4, 6]),
    ]
    rows = ["s 1 L", "s 1 X1", "s 1 B"]
    page = show(
        checked([cs.Student("s", ["a", "b"], groups=["CS"])], courses, rows, terms=TERMS[:1])
    )
    assert [day.locator(".block").count() for day in page.locator(".day").all()] == [1, 0, 3, 0, 0]
    boxes = {b.locator("bdi").inner_text(): b.bounding_box() for b in page.locator(".block").all()}
    lecture, lab, other = boxes["a Lecture (L)"], boxes["a Lab (X1)"], boxes["B"]
    assert lab["y"] == other["y"] == pytest.approx(lecture["y"] + lecture["height"], abs=0.1)
    assert lab["height"] == pytest.approx(2 * other["height"], abs=0.1)
    assert abs(lab["x"] - other["x"]) == pytest.approx(lab["width"], abs=0.1)
    assert "10:00-12:00, odd weeks 1-5" in page.inner_text(".week")
    assert [" ".join(card.split()) for card in page.locator(".card").all_inner_texts()][1:] == [
        "X1 Wed 10:00-12:00 · odd weeks 1-5 · 1 reserved for CS 1 of 2",
        "X2 Wed 10:00-12:00 · even weeks 2-6 0 of 2",
    ]
    page.fill("#course-search", "nothing")
    assert page.inner_text("#course-count") == "0 courses."


def test_clashes_are_counted_for_the_pairs_that_really_meet(show):
    courses = [
        cs.Course("A1", ["a"], part="Lecture", meets="Mon 09:00-10:00", site="North"),
        cs.Course("A2", ["a"], part="Lab", meets="Tue 09:00-10:00"),
        cs.Course("B", ["b"], meets="Mon 10:00-11:00", site="South"),
        cs.Course("C", ["c"], meets="Tue 09:00-10:00"),
        cs.Course("D", ["d"], meets="Wed 09:00-10:00"),
    ]
    goals = {"x": ["a", "b", "c"], "y": ["a", "b"], "z": ["a > d", "c"]}
    students = [cs.Student(id, own) for id, own in goals.items()]
    rows = ["x 1 B", "x 1 C", "y 1 B", "z 1 C", "z 1 D"]
    page = show(checked(students, courses, rows, terms=TERMS[:1], travel=5))
    assert page.locator("#clashes small bdi").all_inner_texts() == [
        "a Lecture (A1)",
        "B",
        "a Lab (A2)",
        "C",
    ]
    assert page.locator("#clashes td.number").all_inner_texts() == ["2", "0", "1", "1"]


def test_a_path_has_terms_credits_arrows_and_its_chain(show):
    courses = [
        cs.Course("A", ["a"], credits=3, capacity=1),
        cs.Course("Z", ["z"], credits=1.5, corequisites=["a"]),
        cs.Course("B", ["b"], credits=4, requires=["a or q"], periods=[2, 4]),
        cs.Course("Q", ["q"], credits=4),
    ]
    students = [cs.Student(id, ["b", "z"]) for id in ("x", "y", "never")]
    rows = ["x 1 A", "x 1 Z", "x 2 B", "y 2 A", "y 2 Z", "y 4 B"]
    page = show(checked(students, courses, rows, terms=TERMS))
    assert cells(page, "#finishing") == [
        "<b>T1 1 33.3%",
        "<b>T2 0 0%",
        "<b>T3 1 33.3%",
        "Not served 1 33.3%",
    ]
    assert cells(page, "#holding") == ["A 2 1 0", "B 2 0 1"]
    page.fill("#search", "y")
    own = page.locator("details[open]")
    assert own.locator(".term small").all_inner_texts() == [
        "0 courses",
        "4.5 credits",
        "0 courses",
        "4 credits",
    ]
    assert own.locator(".course.chain bdi").all_inner_texts() == ["A", "B"]
    kinds = [arrow.get_attribute("class") for arrow in own.locator(".arrow").all()]
    assert kinds == ["arrow corequisites", "arrow requires chain"]


def test_the_names_of_parts_sites_groups_and_terms_stay_text_and_fit_a_phone(show, names):
    texts = [name.replace(";", "").replace("=", "").replace("\n", " ") for name in names]
    courses = [
        cs.Course(
            f"{n}{text}",
            ["<i>a"],
            title=text,
            part=texts[n % 2 * 5],
            site=text,
            credits=1,
            meets=f"Mon {8 + n}:00-{8 + n}:50",
        )
        for n, text in enumerate(texts)
    ]
    courses.append(cs.Course(texts[5], [texts[5]], meets="Mon 07:00-20:00", capacity=0))
    students = [cs.Student("s", [f"{texts[5]} > <i>a"], groups=texts)]
    terms = [(text, *term[1:]) for text, term in zip(texts[::-1], TERMS, strict=False)]
    page = show(cs.solve(cs.Cohort(students, courses, terms=terms), aim="soonest"))
    page.set_viewport_size({"width": 340, "height": 600})
    assert page.inner_text(".term bdi") == texts[5]
    assert page.locator(".block").count() == 2
    assert page.locator("img, b, i").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 340


@pytest.mark.parametrize(
    ("limit", "most", "names", "who"),
    [
        ("MOST_STUDENTS", 3, "acd", "all who are not served, and the first of the rest"),
        ("MOST_LINES", 3, "c", "the first of the 2 who are not served"),
    ],
)
def test_a_list_too_long_to_open_keeps_the_unserved(show, monkeypatch, limit, most, names, who):
    monkeypatch.setattr(listing, limit, most)
    goals = {"a": "x > y", "b": "x", "c": "full > none", "d": "none > full"}
    courses = [cs.Course(n, [n], hours=1, capacity=9 * (n != "full")) for n in ("x", "y", "full")]
    page = show(cs.solve(cs.Cohort([cs.Student(id, [g]) for id, g in goals.items()], courses)))
    assert page.inner_text("h1").startswith("2 of 4 students served")
    assert f"lists only {len(names)} of 4 students: {who}." in page.inner_text("#omitted")
    assert [text[0] for text in page.locator("#list summary").all_inner_texts()] == list(names)
    assert "Not met: full > none" in page.text_content("#list")
