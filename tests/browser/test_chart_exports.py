"""Images and run sheets, and users' text in all that is drawn."""

import struct
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.support.chart import SHOP, Chart

MARKUP = "<img src=x onerror=alert(1)>"


def export(app, label):
    app.button("Export").click()
    app.page.get_by_role("menuitem", name=label).click()


def downloaded(app, label):
    with app.page.expect_download() as download:
        export(app, label)
    return download.value.path().read_bytes()


def test_images_and_run_sheets_are_whole_and_keep_text_as_text(app):
    first, *rest = SHOP["jobs"]
    jobs = [first | {"id": MARKUP}, *rest[:2], rest[2] | {"family": "<b>\x01&"}]
    app.page.emulate_media(color_scheme="dark")
    chart = Chart(app, SHOP | {"name": MARKUP, "jobs": jobs})
    chart.job(MARKUP).hover()
    expect(chart.tip.locator("strong")).to_have_text(MARKUP)
    for _ in range(3):
        app.button("Zoom in").click()

    svg = downloaded(app, "Chart as SVG")
    root = ElementTree.fromstring(svg)
    words = {text.text for text in root.findall(".//{http://www.w3.org/2000/svg}text")}
    assert {MARKUP, "B", "C", "D", "<b>\ufffd&", "Waiting for a release", "Times in h"} <= words
    assert b"var(" not in svg and b"class=" not in svg and b"<img" not in svg

    png = downloaded(app, "Chart as PNG")
    assert png.startswith(b"\x89PNG") and len(png) > 20_000
    assert struct.unpack(">2I", png[16:24]) == (2 * int(root.get("width")), 2 * int(root.get("height")))

    app.page.evaluate("() => { window.print = () => {} }")
    export(app, "Print run sheets")
    app.page.emulate_media(media="print")
    sheets = app.page.locator(".run-sheets section")
    expect(sheets.locator("h1")).to_have_text(["Oven 1", "Oven 2"])
    expect(sheets.get_by_role("cell", name=MARKUP)).to_be_visible()
    expect(sheets.get_by_text("Batch 2: 5 to 9, fill 5 of 10 (50%), after waiting from 3")).to_be_visible()
    expect(chart.svg).to_be_hidden()
    assert app.page.locator("img[src=x]").count() == 0
    assert app.page.pdf().count(b"/Type /Page\n") == 2
    expect(sheets).to_have_count(0)
