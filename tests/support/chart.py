"""The workbench's chart, as a browser test sees it."""

import json

from playwright.sync_api import expect

#: Its only optimum, up to the ovens' order: A and B until 8; C until 3, then D from its release at 5 until 9.
SHOP = {
    "model": "oven",
    "name": "Shop",
    "unit": "h",
    "machines": 2,
    "capacity": 10,
    "jobs": [
        {"id": "A", "time": 8, "size": 6, "family": "Cure"},
        {"id": "B", "time": 7, "size": 3, "family": "Cure"},
        {"id": "C", "time": 3, "size": 5, "family": "Cure"},
        {"id": "D", "time": 4, "size": 5, "family": "Dry", "release": 5},
    ],
}


class Chart:
    def __init__(self, app, instance):
        """Open an instance and solve it."""
        self.app, self.page = app, app.page
        self.svg, self.note = app.hook("gantt"), app.hook("move-note")
        self.tip = self.page.locator(".gantt-tip")
        app.open(instance)
        app.solve()
        self.svg.scroll_into_view_if_needed()

    def job(self, name):
        return self.svg.locator(f"[data-job={json.dumps(name)}]")

    def box(self, name):
        return self.job(name).bounding_box()

    def point(self, name, across=0.5):
        box = self.box(name)
        return box["x"] + across * box["width"], box["y"] + box["height"] / 2

    def words(self):
        return self.svg.locator("text").all_text_contents()

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=4)
        self.page.mouse.up()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()

    def settle(self):
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def expect_makespan(self, value):
        expect(self.app.hook("makespan")).to_have_attribute("data-value", str(value))

    def touch(self, *strokes):
        """Each stroke is one finger's start and end."""
        session = self.page.context.new_cdp_session(self.page)
        for step in range(9):
            points = [
                {"id": finger, "x": x + (to_x - x) * step / 8, "y": y + (to_y - y) * step / 8}
                for finger, ((x, y), (to_x, to_y)) in enumerate(strokes)
            ]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.settle()
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()
