"""What the page needs to draw a result."""

from array import array
from base64 import b64encode
from collections.abc import Sequence
from typing import Any

from makespan.core.numbers import Number
from makespan.models import find_model
from makespan.result import Result

__all__: list[str] = []


def view(result: Result) -> dict[str, Any]:
    """A result and its scene, as JSON data. web/src/gantt/types.js describes the shape."""
    instance = result.instance
    model = find_model(instance.model)
    scene = model.scene(instance, result.schedule)
    colouring = scene.colouring
    position_of = {name: job for job, name in enumerate(instance.ids)}
    columns = [(field, getattr(instance, field.plural)) for field in model.columns if field.kind != "text"]
    return {
        "result": result.to_dict(),
        "scene": {
            "name": instance.name,
            "unit": instance.unit,
            "lane": scene.lane,
            "batches": model.batches,
            "order": [position_of[name] for runs in result.schedule for run in runs for name in run.jobs],
            "colouring": {
                "title": colouring.title,
                "names": colouring.names,
                "colours": colouring.colours,
                "ordered": colouring.ordered,
                "groups": _pack(colouring.groups),
            },
            "lengths": _pack(scene.lengths),
            "capacity": scene.capacity,
            "sizes": _pack(scene.sizes),
            "lead": scene.lead,
            "changes": _pack(scene.changes),
            "change": scene.change,
            "awaited": scene.awaited,
            "markers": scene.markers,
            "facts": [
                {"label": field.label, "timed": field.kind == "time", "values": _pack(values)}
                for field, values in columns
                if values.count(field.default) < len(values)
            ],
            "summary": {"columns": scene.summary.columns, "rows": scene.summary.rows},
        },
    }


def _pack(values: Sequence[Number] | None) -> Number | Sequence[Number] | str | None:
    """A job column: one number if all are equal, a list if they are whole, else base64 of 64-bit floats.

    Printing floats in decimal takes twice the bytes and many times as long.
    """
    if values is None:
        return None
    if values.count(values[0]) == len(values):
        return values[0]
    if isinstance(sum(values), int):
        return values
    return b64encode(array("d", values).tobytes()).decode()
