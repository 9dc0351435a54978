"""Moving jobs by hand."""

from playwright.sync_api import expect

from tests.support.chart import SHOP, Chart


def test_a_drag_is_replayed_compared_and_taken_back(app):
    chart = Chart(app, SHOP)
    chart.drag(chart.point("B"), chart.point("C"))
    chart.expect_makespan(11)
    expect(chart.note).to_contain_text("ends at 11 h: 2 h (22.2%) later than the solver's best")
    assert "Lower bound 9" in chart.words()

    x, y = chart.point("A", 1)
    chart.drag(chart.point("D"), (x + 40, y))
    chart.expect_makespan(12)
    expect(chart.note).to_contain_text("a new batch at the end")
    app.check_accessibility()
    app.button("Take back").click()
    chart.expect_makespan(11)
    app.button("Take back").click()
    chart.expect_makespan(9)

    home = chart.box("B")
    chart.drag(chart.point("B"), (chart.point("C")[0], 2))
    chart.settle()
    assert chart.box("B") == home
    expect(chart.note).to_contain_text("Select a job and drag it")


def test_an_illegal_move_says_why_and_offers_a_swap(app):
    chart = Chart(app, SHOP)
    chart.drag(chart.point("D"), chart.point("C"))
    expect(chart.note).to_contain_text("a batch holds one family")
    expect(chart.note).not_to_contain_text("Swap")
    chart.drag(chart.point("C"), chart.point("A"))
    expect(chart.note).to_contain_text("the batch holds 14, which is over the capacity of 10")
    chart.expect_makespan(9)
    app.button("Swap with A").click()
    chart.expect_makespan(12)
    app.button("Discard all moves").click()
    chart.expect_makespan(9)


def test_the_keyboard_and_the_button_move_a_job(app):
    jobs = [{"id": "A", "time": 40, "rate": 0.8}, {"id": "B", "time": 20, "rate": 0.5}]
    chart = Chart(app, {"model": "learning", "learning_end": 10, "jobs": jobs})
    chart.expect_makespan(52)
    chart.svg.focus()
    chart.press("Home", "Enter", "ArrowRight")
    expect(chart.tip).to_have_text("Moving B To Machine 1, at the end")
    chart.press("Escape", "Enter", "ArrowRight", "Enter")
    expect(chart.note).to_contain_text("Moved B to Machine 1, at the end. Your schedule ends at 55")

    app.button("Move job").click()
    app.page.mouse.click(*chart.point("A", 0.2))
    expect(chart.note).to_contain_text("Moved B to Machine 1, before A. Your schedule ends at 52, the same")

    jobs = [{"id": "A", "rate": 0.5}, {"id": "B", "rate": 0.5}]
    chart = Chart(app, {"model": "deterioration", "setup": 10, "preparation": 6, "jobs": jobs})
    chart.svg.focus()
    chart.press("End", "Enter", "ArrowRight", "Enter")
    expect(chart.note).to_contain_text("a new batch at the end. Your schedule ends at 24: 9 (60%) later")


def test_touch_scrolls_zooms_and_moves(new_app):
    app = new_app(viewport={"width": 390, "height": 700}, has_touch=True, is_mobile=True).visit()
    chart = Chart(app, SHOP)
    top, (x, y) = chart.svg.bounding_box()["y"], chart.point("B")
    chart.touch(((x, y), (x, y - 60)))
    assert chart.svg.bounding_box()["y"] < top
    chart.svg.evaluate("svg => svg.scrollIntoView({block: 'center'})")

    x, y = chart.point("B")
    chart.touch(((x - 20, y), (x - 60, y)), ((x + 20, y), (x + 60, y)))
    expect(app.page.get_by_label("Position along the time axis")).to_be_visible()
    app.button("Fit").tap()

    chart.job("B").tap()
    expect(chart.tip).to_contain_text("0 to 7 h")
    chart.touch((chart.point("B"), chart.point("C")))
    chart.expect_makespan(11)
