"""The app in Chromium, against the real server."""

import re
import shutil
from urllib.parse import urlsplit

import pytest
from python_calamine import CalamineWorkbook

import courseswarm as cs
from served import bring_export, fill_calendar, find_a_move, map_export, press, serving, visit

playwright = pytest.importorskip("playwright.sync_api")
axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
psutil = pytest.importorskip("psutil")
expect = playwright.expect


@pytest.fixture
def page(browser):
    """No script may fail, and nothing may be refused by the policy or fetched from elsewhere."""
    context, trouble = browser.new_context(), []
    context.set_default_timeout(120_000)
    expect.set_options(timeout=120_000)
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("console", lambda m: "Content Security" in m.text and trouble.append(m.text))
    context.on(
        "request",
        lambda r: r.url.startswith(("http://127.0.0.1:", "data:")) or trouble.append(r.url),
    )
    yield context.new_page()
    context.close()
    assert trouble == []


def audit(page):
    """At phone width nothing sticks out, and axe-core has nothing to say, serious or not."""
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.set_viewport_size({"width": 1280, "height": 720})
    found = axe.run(page, options={"resultTypes": ["violations"]}).response["violations"]
    assert [(v["id"], v["nodes"][0]["html"]) for v in found] == []


def courses_of(page):
    return sorted(page.locator("#courses th a + small").all_inner_texts())


def test_from_a_raw_export_to_a_workbook_through_a_move_a_replan_and_an_undo(page, tmp_path):
    with serving(tmp_path / "autumn") as server:
        page.goto(server.address)
        audit(page)
        bring_export(page)
        press(page, "Choose the columns")
        expect(page.get_by_role("row", name="Matric")).to_contain_text("27001")
        map_export(page)
        audit(page)
        press(page, "Mend it")
        expect(page.get_by_label("Enrl Cap")).to_have_value("l4")
        audit(page)
        page.get_by_label("Enrl Cap").fill("14")
        press(page, re.compile("^Mend$"))
        press(page, "Set the calendar")
        page.get_by_role("button", name="Add a holiday").click()
        expect(page.get_by_label("Day, or first day").nth(1)).to_be_focused()
        fill_calendar(page)
        audit(page)
        press(page, "Use these files", "Make a plan")
        audit(page)
        press(page, "Start planning", "50 of 54 students served")
        audit(page)

        student, lab = find_a_move(page)
        audit(page)
        target = page.locator("#fitting th a + small").first.inner_text()
        press(page, "Move here")
        moved = courses_of(page)
        assert target in moved and lab not in moved
        expect(page.locator(".week")).to_contain_text(target)
        audit(page)

        page.goto(f"{server.address}course?id=WRIT-100-B")
        audit(page)
        page.get_by_label("Seats").fill("16")
        press(page, "Save")
        press(page, "Re-plan with the fewest changes", "students are affected")
        expect(page.locator("#figures")).to_contain_text(re.compile(r"Students served\s*50\s*54"))
        audit(page)
        press(page, "Undo", "50 of 54 students served")

        visit(page, "Downloads")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the workbook").click()
        assert download.value.suggested_filename == "plan-6.xlsx"
        book = shutil.copy(download.value.path(), tmp_path / "plan.xlsx")
    rows = CalamineWorkbook.from_path(book).get_sheet_by_name("Plan").to_python()
    assert sorted(row[3] for row in rows if row[0] == student) == moved
    cohort = cs.read(tmp_path / "autumn" / "versions" / "2")
    checked = cs.check(cohort, book)
    assert (checked.served, checked.broken) == (50, {})
    assert (cohort.settings.timezone, len(cohort.settings.holidays)) == ("America/Chicago", 3)


def test_a_move_by_keyboard_alone_and_a_second_tab_that_is_out_of_date(page, stored):
    def tab_to(text):
        for _ in range(60):
            page.keyboard.press("Tab")
            if re.search(text, page.evaluate("document.activeElement.outerHTML")[:400]):
                return
        pytest.fail(f"Tab never reaches {text}")

    def enter(text):
        tab_to(text)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    with serving(stored) as server:
        other = page.context.new_page()
        other.emulate_media(color_scheme="dark")
        other.goto(f"{server.address}course?id=ART")
        page.goto(f"{server.address}versions")
        audit(page)
        enter(">Students<")
        tab_to('type="search"')
        page.keyboard.type("004")
        expect(page.locator("#results-status")).to_have_text("1 student.")
        audit(page)
        for control in ("Student D", "Move from L1", "Move here"):
            enter(control)
        expect(page.locator(".latest")).to_contain_text("Moved Student D from Chemistry Lab (L1)")

        audit(other)
        press(other, "Cancel this section", "Nothing was changed")
        audit(other)
        press(other, "Go back", "Drawing")
    assert not (stored / "versions" / "6").exists()


def test_a_file_is_dropped_on_the_page(page, tmp_path):
    drop = """() => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["id,goals\\nx,Art\\n"], "students.csv"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    with serving(tmp_path) as server:
        page.goto(server.address)
        page.evaluate(drop)
        expect(page.locator("#readiness")).to_contain_text("No file holds the courses yet.")
    assert (tmp_path / "uploads" / "1" / "students.csv").read_text() == "id,goals\nx,Art\n"


def test_users_text_stays_text_and_the_policy_stops_other_scripts(page, tmp_path):
    text = '</script><img src=x onerror=alert(1)>"&{{7*7}}'
    courses = [
        cs.Course(f"{text}{n}", ["a"], title=text, meets=f"Mon {n}:00-{n}:30") for n in (10, 11)
    ]
    cs.Cohort([cs.Student(text, ["a"], name=text)], courses, periods=1).write(tmp_path)

    def is_shown():
        expect(page.locator("main")).to_contain_text(text)
        assert page.locator("main img").count() == 0

    with serving(tmp_path) as server:
        page.goto(f"{server.address}files/columns")  # the folder's own cohort has been brought
        is_shown()
        press(page, "Use these files", "Make a plan")
        press(page, "Start planning", "served")
        is_shown()
        visit(page, "Students")
        for control in (text, "Move from", "Move here", "Undo"):
            is_shown()
            press(page, control)
        for part in ("Courses", "Versions"):
            visit(page, part)
            is_shown()

        elsewhere = page.context.browser.new_page()  # whose refusals are expected
        elsewhere.goto(server.address)
        with pytest.raises(playwright.Error, match="Content Security Policy"):
            elsewhere.add_script_tag(content="window.ran = true")
        elsewhere.close()


def test_a_search_outlives_a_reload_stops_on_request_and_a_kill_loses_nothing(page, tmp_path):
    # Its search must outlast the steps below, even where a busy machine slows the browser.
    cs.generate(students=4000, goals=30, prerequisites=True).write(tmp_path)
    best = page.locator("#progress dd").first

    def start_planning():
        page.locator("select[name=seconds]").select_option("600")  # so that it tries for longer
        page.get_by_role("button", name="Start planning").click()

    with serving(tmp_path) as server:
        page.goto(server.address)
        press(page, "Use these files", "Make a plan")
        start_planning()
        expect(best).to_contain_text("of 4,000")
        expect(page.locator("#bounds")).to_contain_text(re.compile(r"Goals met[\s\d,]+At best"))
        page.goto(f"{server.address}pins")
        page.get_by_label("Student id").fill("L1")
        page.get_by_label("Course id").fill("C1")
        press(page, "Add the pin", "Nothing was changed")
        page.goto(server.address)
        served = int(best.inner_text().split()[0].replace(",", ""))
        press(page, "Stop and keep the best", "of 4,000 students served")
        expect(page.locator(".latest")).to_contain_text("version 2. Planned, stopped early")
        headline = page.inner_text("h1")
        assert int(headline.split()[0].replace(",", "")) >= served

        visit(page, "Plan")
        start_planning()
        expect(best).to_be_visible()
        server.kill()
        expect(page.locator("#lost")).to_be_visible()
        audit(page)

    with serving(tmp_path) as again:
        assert (
            page.request.get(again.address.rsplit("/", 2)[0] + urlsplit(server.address).path).status
            == 403
        )
        page.goto(again.address)
        expect(page.locator("h1")).to_have_text(headline)
        expect(page.locator("#searching")).to_contain_text("it was interrupted")
