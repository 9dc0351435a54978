"""The page's files: reading one, with a preview if it is a table, and writing schedules."""

import base64
import io

from makespan.bridge import Emit, Message
from makespan.core.errors import InputError
from makespan.core.schedule import from_ids, replay
from makespan.formats.grid import Grid, letter
from makespan.formats.instance_json import from_dict
from makespan.formats.layout import Layout
from makespan.formats.options import Question
from makespan.formats.reading import Reading
from makespan.formats.spreadsheet import schedule_csv, schedule_xlsx
from makespan.models import find_model

__all__ = ["read", "write"]

_ROWS, _COLUMNS, _CHARACTERS, _FAULTS = 8, 60, 80, 5


def read(request: Message, emit: Emit) -> Message:
    """Read ``data`` under ``options``. A whole instance comes back alone; a table comes with a preview.

    A table is read for ``model``, or else for the best fit, which is ``usual`` if that is among the best.
    ``parameters`` holds each model's parameters under its name.
    """
    options = request.get("options", {})
    reading = Reading(request.get("model"), options)
    reply: Message = {"instance": None, "faults": [], "question": None, "model": None, "sheet": None}
    grid = None
    try:
        found = reading.open(io.BytesIO(base64.b64decode(request["data"])))
        if not isinstance(found, Grid):
            return {"instance": found.to_dict(), "notices": reading.notices}
        grid = found
        names = [model.name for model in reading.fitting(grid)]
        name = request["usual"] if request.get("usual") in names else names[0]
        reply |= {"model": name, "sheet": grid.sheet}
        parameters = request.get("parameters", {}).get(name, {})
        reply["instance"] = reading.table(grid, find_model(name), **parameters).to_dict()
    except InputError as error:
        if not (grid or options or isinstance(error, Question)):
            raise
        reply |= _trouble(error)
    table = reading.layout and _table(reading.layout)
    return reply | {"notices": reading.notices, "preview": True, "sheets": reading.sheets, "table": table}


def write(request: Message, emit: Emit) -> Message:
    """The schedule of ``instance`` and ``grouping`` as a file in ``format``, which is csv or xlsx."""
    instance = from_dict(request["instance"])
    schedule = replay(instance, from_ids(instance, request["grouping"]))
    writer = {"csv": schedule_csv, "xlsx": schedule_xlsx}[request["format"]]
    return {"data": base64.b64encode(writer(instance, schedule)).decode()}


def _trouble(error: InputError) -> Message:
    faults = [
        {"message": InputError.__str__(fault), "field": fault.field, "ofJob": fault.job is not None}
        for fault in (error, *error.others)
    ]
    question = None
    if isinstance(error, Question):
        question = {"option": error.field, "answers": list(error.answers.items())}
    return {"faults": faults[:_FAULTS], "moreFaults": len(faults) > _FAULTS, "question": question}


def _table(layout: Layout) -> Message:
    """The first rows as the file has them, and what each column is read as."""
    keys = {column: field.key for field, column in layout.columns.items()}
    columns = sorted({*layout.filled()[:_COLUMNS], *keys})
    return {
        "headerRow": layout.header.number if layout.header else 0,
        "columns": [
            {"position": at + 1, "letter": letter(at), "title": layout.title(at), "key": keys.get(at)}
            for at in columns
        ],
        "rows": [
            {"number": row.number, "cells": [row.cell(at)[:_CHARACTERS] for at in columns]}
            for row in layout.body[:_ROWS]
        ],
        "rowCount": len(layout.body),
    }
