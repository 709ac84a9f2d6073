"""What has happened stays on record: results in a new plan, and changes in the downloads."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

import courseswarm as cs


def changes(user, address):
    book = load_workbook(BytesIO(user.client.get(f"/downloads/{address}").data))
    rows = book["Changes"].iter_rows(2, values_only=True) if "Changes" in book else ()
    return {row[:3] for row in rows}


def test_a_plan_from_nothing_keeps_the_periods_that_are_over(midway, visit):
    user = visit(midway)
    page = user.send("/plan", start="afresh")
    assert "Saved as version 8. Planned" in page and "Changes" not in page
    plan = cs.check(cs.read(user.latest), user.latest, from_period=2).plan
    assert [row[1:4] for row in plan if row.student == "Ann"] == [
        (1, "A1", "failed"),
        (2, "A1", ""),
        (3, "B1", ""),
    ]
    assert "Over" in visit(midway).see("/student?id=Bo")


@pytest.mark.parametrize("start", ["afresh", "present"])
def test_no_plan_opens_a_period_that_has_a_result(midway, visit, start):
    user = visit(midway)
    user.send("/result", id="Bo", step="2 B1", result="passed")
    assert "in period 2, so it is over" in user.send("/plan", 422, start=start, from_period=2)
    assert user.client.get("/plan").text.partition("from_period")[2].count("<option") == 1


def test_the_workbook_lists_a_move_by_hand_also_after_a_replan(user):
    user.send("/move", id="002", course="ART", period=1, offering=5)
    move = {("002", "ART", "removed"), ("002", "MUS", "added")}
    assert changes(user, "plan-5.xlsx") == move
    user.send("/plan")
    replan = {("001", "MUS", "removed"), ("001", "ART", "added")}
    assert changes(user, "plan-6.xlsx") == move | changes(user, "plan-6.xlsx?since=5")
    assert changes(user, "plan-6.xlsx?since=5") <= replan
    assert "all those since version 2" in user.client.get("/downloads/report-6.html").text


@pytest.mark.parametrize(("since", "has_move"), [("", True), (2, True), (3, False)])
def test_changes_count_from_the_version_picked_also_in_periods_now_over(
    midway, visit, since, has_move
):
    move = {("Cy", "Art1", "removed"), ("Cy", "Art2", "added")} if has_move else set()
    retake = {("Ann", "A1", "added"), ("Ann", "B1", "moved")}
    assert changes(visit(midway), f"plan-7.xlsx?since={since}") == move | retake


def test_only_a_version_with_a_plan_can_be_picked(user):
    page = user.see("/downloads")
    assert "since Version 3. Barred" in page and "Version 1." not in page
    assert "plan-4.xlsx?since=3" in user.client.get("/downloads?since=3").text
    for since in ("1", "9", "x"):
        user.see(f"/downloads/plan-4.xlsx?since={since}", 404)
