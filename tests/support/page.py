"""What the page's tests share: links made and read without the product's codec, and the editor's controls."""

import base64
import json
import zlib

from makespan import generate

#: Its optimum is 11: batches of 9 and 8, 7 and 5, and 4 alone, the last two in one oven.
LOTS = {
    "model": "oven",
    "name": "Five lots",
    "machines": 2,
    "capacity": 2,
    "jobs": [{"id": name, "time": time} for name, time in zip("ABCDE", (9, 8, 7, 5, 4), strict=True)],
}


def endless(jobs=300):
    """An instance that `auto` does not close within any test's patience."""
    return generate("learning", jobs, seed=1, generator="steep", machines=7, start_share=0.2).to_dict()


def fragment(content):
    text = content if isinstance(content, bytes) else json.dumps(content).encode()
    return "#v1." + base64.urlsafe_b64encode(zlib.compress(text)).decode().rstrip("=")


def link(instance, **more):
    parameters = {key: value for key, value in instance.items() if key != "jobs"}
    keys = dict.fromkeys(key for job in instance["jobs"] for key in job)
    columns = {key: [job.get(key) for job in instance["jobs"]] for key in keys}
    return fragment({"parameters": parameters, "columns": columns} | more)


def share(app):
    app.hook("share").click()
    url = app.hook("share-url").input_value()
    app.page.keyboard.press("Escape")
    return url


def unpack(url):
    return json.loads(zlib.decompress(base64.urlsafe_b64decode(url.partition("#v1.")[2] + "==")))


def field(app, key):
    return app.page.locator(f"main [name={key}]").first


def title(app):
    return app.page.get_by_role("textbox", name="Name", exact=True)


def cell(app, row, column):
    return app.page.locator(f"#cell-{row}-{column}")


def type_in(app, row, column, text):
    cell(app, row, column).click()
    app.page.keyboard.type(text + "\n")


def open_example(app, name):
    app.button("Examples").click()
    app.page.get_by_role("dialog").get_by_role("button", name=name).click()


def open_saved(app, name):
    app.button("Saved").click()
    app.page.get_by_role("dialog").get_by_role("button", name=name).first.click()
