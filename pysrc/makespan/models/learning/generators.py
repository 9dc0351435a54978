"""Random instances: whole times drawn evenly, and rates that are gentle or as steep as the model allows."""

from collections.abc import Callable, Mapping
from decimal import ROUND_DOWN, Context
from functools import partial
from random import Random
from typing import Any

from makespan.core.errors import InputError
from makespan.core.fields import SMALLEST, Field
from makespan.core.model import Generator
from makespan.models.learning.instance import Learning

STEEPEST = 0.95

OPTIONS = (
    Field(
        "min_time",
        "Shortest time",
        "No job's time is below this.",
        kind="count",
        required=False,
        default=1,
        positive=True,
    ),
    Field(
        "max_time",
        "Longest time",
        "No job's time is above this.",
        kind="count",
        required=False,
        default=100,
        positive=True,
    ),
    Field(
        "start_share",
        "Learning starts at",
        "When learning starts, as a share of the total time per machine, unless learning_start is given.",
        kind="rate",
        required=False,
        default=0,
        most=100,
    ),
    Field(
        "end_share",
        "Learning ends at",
        "When learning ends, as a share of the total time per machine, unless learning_end is given.",
        kind="rate",
        required=False,
        default=0.5,
        most=100,
    ),
)


def _tidy(value: float) -> float:
    """Cut down to four significant digits."""
    return float(Context(4, ROUND_DOWN).create_decimal(repr(value))) if value >= SMALLEST else 0


def _make(
    limit: Callable[[int, float, float, int], float], jobs: int, random: Random, settings: Mapping[str, Any]
) -> Learning:
    """``limit`` gives a job's highest rate from its time, the two learning dates and the total time."""
    if settings["min_time"] > settings["max_time"]:
        cause = f"min_time ({settings['min_time']}) must be at most max_time ({settings['max_time']})"
        raise InputError(cause, field="min_time")
    times = [random.randint(settings["min_time"], settings["max_time"]) for _ in range(jobs)]
    machines, total = settings.get("machines", 1), sum(times)
    start = settings.get("learning_start", _tidy(settings["start_share"] * total / machines))
    end = settings.get("learning_end", _tidy(settings["end_share"] * total / machines))
    if start > end:
        # A date that the user fixed moves the one that follows from a share.
        if "learning_start" not in settings and "learning_end" in settings:
            start = end
        elif "learning_start" in settings and "learning_end" not in settings:
            end = _tidy(start + end) if _tidy(start + end) > start else start
        elif "learning_start" not in settings:
            shares = settings["start_share"], settings["end_share"]
            cause = "start_share ({}) must be at most end_share ({})".format(*shares)
            raise InputError(cause, field="start_share")
    rates = [_tidy(random.random() * limit(time, start, end, total)) for time in times]
    return Learning(times, rates, learning_start=start, learning_end=end, machines=machines)


def _gentle(time: int, start: float, end: float, total: int) -> float:
    return STEEPEST if time >= 2 * end * STEEPEST else time / (2 * end)


def _steep(time: int, start: float, end: float, total: int) -> float:
    learning = min(end, total - time) - start
    return STEEPEST if time >= learning * STEEPEST else 0.999 * time / learning


GENERATORS = (
    Generator(
        "gentle",
        "Learning takes at most half off a job, as Ji and Cheng assume: b ≤ a/(2D).",
        partial(_make, _gentle),
        OPTIONS,
    ),
    Generator(
        "steep",
        "Rates go up to the model's limit: learning can take nearly all of a job's time off it.",
        partial(_make, _steep),
        OPTIONS,
    ),
)
