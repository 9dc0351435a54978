from random import Random

from playwright.sync_api import expect

from tests.support.chart import SHOP, Chart


def test_a_sweep_judges_plots_leaves_out_and_adopts(app):
    chart = Chart(app, SHOP | {"machines": 1})
    page, rows = app.page, app.page.get_by_label("What-if figures").locator("tbody tr")
    page.get_by_label("Search for each").select_option("15")
    app.button("Try them").click()
    expect(app.hook("what-if-verdict")).to_have_text(
        "Changing ovens from 1 to 2 would pay: the best plan ends 6 h sooner (40%)."
    )
    expect(rows).to_have_count(5)
    expect(page.get_by_role("img", name="lower bound against ovens").locator("circle")).to_have_count(5)
    app.check_accessibility()

    app.button("Use ovens 2").click()
    chart.expect_makespan(9)
    expect(rows.nth(1)).to_contain_text("now")
    app.button("Try them").click()
    expect(app.hook("what-if-verdict")).to_contain_text("from 2 to 3 would not pay")
    expect(app.button("Try them")).to_be_visible()

    page.get_by_label("Vary").select_option("capacity")
    page.get_by_label("Values to try").fill("5, 14 <b>")
    app.button("Try them").click()
    expect(page.get_by_text("Left out 5: job 1 ('A'): size 6 is larger than the oven")).to_be_visible()
    expect(page.get_by_text("Left out <b>: capacity must be a number")).to_be_visible()
    expect(rows).to_have_count(2)

    app.open(SHOP | {"jobs": SHOP["jobs"][:2]})
    expect(rows).to_have_count(0)


def test_a_sweep_can_be_cancelled(app):
    chance = Random(1)
    jobs = [{"time": 1 + chance.random(), "size": 1 + chance.random() * 5} for _ in range(600)]
    app.open({"model": "oven", "machines": 5, "capacity": 10, "jobs": jobs})
    expect(app.page.get_by_label("Vary")).to_have_value("machines")
    app.page.get_by_label("Search for each").select_option("2")
    app.button("Try them").click()
    rows = app.page.get_by_label("What-if figures").locator("tbody tr")
    rows.first.wait_for()
    app.button("Cancel").click()
    expect(app.page.get_by_text("Stopped after")).to_contain_text("of 8 values")
    assert 1 <= rows.count() < 8
