"""Finding one's way about the laboratory in the browser."""

OVENS = {
    "model": "oven",
    "machines": 2,
    "capacity": 1,
    "jobs": [{"id": name, "time": time} for name, time in zip("ABCDE", (3, 3, 2, 2, 2), strict=True)],
}


def enter_lab(app, view):
    app.button("Laboratory").click()
    app.page.get_by_role("tab", name=view).click()
    return app.page.get_by_role("tabpanel", name=view)


def table_rows(app, label):
    """A table's rows, each by its column titles."""
    table = app.page.get_by_role("region", name=label, exact=True)
    titles = table.locator("th").all_text_contents()
    rows = (row.locator("td").all_text_contents() for row in table.locator("tbody tr").all())
    return [dict(zip(titles, cells, strict=True)) for cells in rows]


def check_both_themes(app):
    for scheme in ("dark", "light"):
        app.page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        app.check_accessibility()
