"""Random shops: ovens whose jobs have sizes, families and releases."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import floor
from operator import mul
from random import Random
from typing import Any

from makespan.core.fields import LARGEST, MAX_JOBS, SMALLEST, Field
from makespan.core.model import Generator
from makespan.core.numbers import divide, exact
from makespan.models.oven.draws import MAX_TIME, MIN_TIME, draw, require_order
from makespan.models.oven.instance import Oven

CAPACITY = 20

MIN_SIZE = Field(
    "min_size", "Smallest size", "The least size to draw: 1 if empty.", required=False, positive=True
)
MAX_SIZE = Field(
    "max_size",
    "Largest size",
    "The most size to draw: the capacity if empty. With 1, all jobs have one size.",
    required=False,
    positive=True,
)
FAMILIES = Field(
    "families",
    "Families",
    "How many families there are. With 1, any jobs may share a batch.",
    kind="count",
    required=False,
    default=5,
    positive=True,
    most=MAX_JOBS,
)
RELEASE_SPAN = Field(
    "release_span",
    "Release span",
    "Jobs arrive over this share of the time that the ovens need. With 0, all are there from the start.",
    required=False,
    default=0.5,
    most=100,
)


def _lots(jobs: int, random: Random, settings: Mapping[str, Any]) -> Oven:
    """One oven, unless told otherwise, and jobs with times and sizes."""
    capacity = settings.get("capacity", max(CAPACITY, settings["min_size"] or 0, settings["max_size"] or 0))
    high = settings["max_size"] or capacity
    low = settings["min_size"] or (1 if high >= 1 else max(SMALLEST, float(exact(high) / 10)))
    require_order("max_size", high, "capacity", capacity)
    require_order("min_size", low, "largest size", high)
    require_order("min_time", settings["min_time"], "max_time", settings["max_time"])
    return Oven(
        draw(jobs, random, settings["min_time"], settings["max_time"]),
        sizes=draw(jobs, random, low, high),
        capacity=capacity,
        machines=settings.get("machines", 1),
    )


def shop(jobs: int, random: Random, settings: Mapping[str, Any]) -> Oven:
    """Releases are spread over a share of the horizon: the makespan if every batch were full and even."""
    oven = _lots(jobs, random, {"machines": 3, **settings})
    area = sum(map(mul, oven.time_ticks, oven.size_units))
    horizon = max(Fraction(max(oven.time_ticks)), Fraction(area, oven.capacity_units * oven.machines))
    last = min(floor(horizon * exact(settings["release_span"])), int(LARGEST) // 2 * oven.scale)
    kinds = settings["families"]
    return oven.replace(
        families=[f"F{random.randint(1, kinds)}" if kinds > 1 else None for _ in range(jobs)],
        releases=[divide(random.randint(0, last), oven.scale) for _ in range(jobs)],
    )


GENERATORS = (
    Generator(
        "shop",
        "Lots of different sizes and families that arrive through the day.",
        shop,
        (MIN_TIME, MAX_TIME, MIN_SIZE, MAX_SIZE, FAMILIES, RELEASE_SPAN),
    ),
    Generator(
        "sized",
        "One oven and lots of different sizes, as in the usual benchmarks of that problem.",
        _lots,
        (MIN_TIME, replace(MAX_TIME, default=20), MIN_SIZE, MAX_SIZE),
    ),
)
