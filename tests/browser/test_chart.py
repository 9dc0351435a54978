"""What the chart shows, and finding one's way around it."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.chart import SHOP, Chart

LABELS_OUTSIDE_THEIR_JOB = """svg => [...svg.querySelectorAll("text[fill^='#']")].filter(text => {
    const a = text.getBoundingClientRect();
    return ![...svg.querySelectorAll("[data-job]")].map(job => job.getBoundingClientRect())
        .some(b => a.left > b.left - 2 && a.right < b.right + 2
            && a.top > b.top - 2 && a.bottom < b.bottom + 2);
}).map(text => text.textContent)"""


def test_an_oven_shows_its_batches_their_fill_families_and_waits(app):
    chart = Chart(app, SHOP)
    assert {"A", "B", "90% full", "50% full", "Makespan 9 = lower bound"} <= set(chart.words())
    a, b, c, d = map(chart.box, "ABCD")
    assert a["x"] == b["x"] and a["height"] / b["height"] == pytest.approx(2, rel=0.06)
    assert chart.job("A").get_attribute("fill") == chart.job("C").get_attribute("fill")
    assert chart.job("A").get_attribute("fill") != chart.job("D").get_attribute("fill")
    expect(app.page.get_by_label("Legend")).to_have_text("FamilyCureDryWaiting for a release")
    summary = app.page.get_by_label("Summary of the schedule")
    assert summary.locator("tr:last-child td").all_text_contents() == ["3", "4", "63%", "83%", "2", "9"]
    expect(app.hook("progress-plot")).to_have_accessible_name(re.compile("makespan 9, lower bound 9"))

    app.page.mouse.move((c["x"] + c["width"] + d["x"]) / 2, chart.point("D")[1])
    expect(chart.tip).to_contain_text("Waiting for the release of D")
    expect(chart.tip).to_contain_text("3 to 5 h")
    chart.job("B").click()
    for detail in ("0 to 7 h", "Size3", "FamilyCure", "9 of 10 (90%)"):
        expect(chart.tip).to_contain_text(detail)
    for scheme in ("light", "dark"):
        app.page.emulate_media(color_scheme=scheme)
        app.check_accessibility()


def test_the_other_models_show_their_point(app):
    jobs = [{"id": name, "rate": 0.5} for name in "AB"]
    chart = Chart(app, {"model": "deterioration", "setup": 10, "preparation": 6, "jobs": jobs})
    widths = sorted(chart.box(name)["width"] for name in "AB")
    assert widths[1] / widths[0] == pytest.approx(1.5, rel=0.02)
    assert {"Setup", "+1"} <= set(chart.words())

    jobs = [{"id": name, "time": 10, "rate": 0.5} for name in "ABC"]
    chart = Chart(app, {"model": "learning", "learning_start": 6, "learning_end": 12, "jobs": jobs})
    assert {"Learning starts (d) 6", "Learning ends (D) 12", "−2", "−3"} <= set(chart.words())
    expect(app.page.get_by_label("Legend")).to_contain_text("Time saved")


def test_labels_fit_and_odd_instances_are_drawn(app):
    jobs = [{"id": f"Wide lot {'W' * job} {job}", "time": 1 + job * 7 % 23} for job in range(40)]
    chart = Chart(app, {"model": "oven", "machines": 2, "capacity": 3, "jobs": jobs})
    assert any("…" in word for word in chart.words())
    for width in (1440, 390):
        app.page.set_viewport_size({"width": width, "height": 900})
        app.page.wait_for_function(
            "() => document.querySelector('[data-testid=gantt]').clientWidth < innerWidth"
        )
        chart.settle()
        assert chart.svg.evaluate(LABELS_OUTSIDE_THEIR_JOB) == []
    for times, label in (([0, 0], "0"), ([10**30, 1], "1e+30"), ([1e-100], "1e-100")):
        chart = Chart(app, {"model": "oven", "capacity": 2, "jobs": [{"time": time} for time in times]})
        assert f"Makespan {label} = lower bound" in chart.words()


def test_zoom_pan_and_selection(app):
    chart = Chart(app, SHOP)
    whole = chart.box("B")
    app.button("Zoom in").click()
    pan = app.page.get_by_label("Position along the time axis")
    middle = int(pan.input_value())
    chart.svg.focus()
    chart.press("Shift+ArrowRight")
    assert int(pan.input_value()) > middle
    chart.press("0")
    assert chart.box("B") == whole

    app.page.mouse.move(*chart.point("C", 0.1))
    app.page.keyboard.down("Control")
    app.page.mouse.wheel(0, -100)
    app.page.keyboard.up("Control")
    before = int(pan.input_value())
    assert chart.box("C")["width"] > whole["width"] * 3 / 7 * 1.3
    axis = chart.svg.bounding_box()
    y = axis["y"] + axis["height"] - 8
    chart.drag((axis["x"] + 400, y), (axis["x"] + 200, y))
    assert int(pan.input_value()) > before
    app.button("Fit").click()

    chart.job("A").click()
    expect(app.page.locator("[role=row][aria-selected=true]")).to_contain_text("8")
    chart.press("ArrowUp")
    expect(chart.tip.locator("strong")).to_have_text("B")
    app.page.get_by_role("gridcell", name="D", exact=True).click()
    assert chart.svg.locator(".gantt-selected").bounding_box()["x"] == pytest.approx(
        chart.box("D")["x"], abs=6
    )

    app.page.set_viewport_size({"width": 1440, "height": 500})
    chart.job("B").hover()
    top = chart.svg.bounding_box()["y"]
    app.page.mouse.wheel(0, 120)
    app.page.wait_for_function(
        f"() => document.querySelector('[data-testid=gantt]').getBoundingClientRect().y < {top}"
    )


def test_ten_thousand_jobs_on_hundreds_of_machines(app):
    jobs = [{"time": 1 + job % 25} for job in range(10_000)]
    chart = Chart(app, {"model": "oven", "machines": 400, "capacity": 1, "jobs": jobs})
    assert chart.svg.locator("*").count() < 3000
    assert "Oven 1" in chart.words() and "Oven 400" not in chart.words()
    app.page.locator(".gantt-scroller").evaluate("scroller => scroller.scrollTo(0, 1e6)")
    expect(chart.svg).to_contain_text("Oven 400")
    chart.job(chart.svg.locator("[data-job]").last.get_attribute("data-job")).hover()
    expect(chart.tip).to_contain_text("Oven 400")
