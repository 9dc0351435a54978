"""Random plain ovens, and the classic hard families of P||Cmax, whose capacity is 1 unless it is given."""

from collections.abc import Mapping
from dataclasses import replace
from math import ceil
from random import Random
from typing import Any

from makespan.core.fields import MAX_JOBS, Field
from makespan.core.model import Generator
from makespan.core.numbers import Number
from makespan.models.oven.draws import MAX_TIME, MIN_TIME, draw, require_order
from makespan.models.oven.instance import Oven

JOBS_PER_MACHINE = Field(
    "jobs_per_machine",
    "Jobs for each oven",
    "Sets the number of ovens, unless that is given.",
    required=False,
    default=2.5,
    positive=True,
)


def _oven(times: list[Number], settings: Mapping[str, Any], machines: int, capacity: int) -> Oven:
    return Oven(
        times, machines=settings.get("machines", machines), capacity=settings.get("capacity", capacity)
    )


def _times(jobs: int, random: Random, settings: Mapping[str, Any]) -> list[Number]:
    require_order("min_time", settings["min_time"], "max_time", settings["max_time"])
    return draw(jobs, random, settings["min_time"], settings["max_time"])


def _machines(jobs: int, settings: Mapping[str, Any]) -> int:
    count: int = round(jobs / settings["jobs_per_machine"])
    return min(max(count, 1), MAX_JOBS)


def uniform(jobs: int, random: Random, settings: Mapping[str, Any]) -> Oven:
    """Two ovens of capacity 4, unless told otherwise."""
    return _oven(_times(jobs, random, settings), settings, 2, 4)


def few_per_machine(jobs: int, random: Random, settings: Mapping[str, Any]) -> Oven:
    """With two or three jobs a machine, few exchanges exist and the even share is seldom reached."""
    return _oven(_times(jobs, random, settings), settings, _machines(jobs, settings), 1)


def top_heavy(jobs: int, random: Random, settings: Mapping[str, Any]) -> Oven:
    """Nearly equal long jobs, with too few short ones to level the machines. Times are whole."""
    top = ceil(settings["max_time"])
    tiny = (jobs + 25) // 50
    times = draw(jobs - tiny, random, top - top // 10, top) + draw(tiny, random, 1, max(top // 50, 1))
    random.shuffle(times)
    return _oven(times, settings, _machines(jobs, settings), 1)


GENERATORS = (
    Generator("uniform", "Times drawn evenly from a range.", uniform, (MIN_TIME, MAX_TIME)),
    Generator(
        "few-per-machine",
        "Two or three jobs an oven, one at a time: a classic hard case for balancing.",
        few_per_machine,
        (JOBS_PER_MACHINE, MIN_TIME, MAX_TIME),
    ),
    Generator(
        "top-heavy",
        "98% of the times lie in the top tenth of the range and the rest are tiny: a classic hard case.",
        top_heavy,
        (replace(JOBS_PER_MACHINE, default=10), replace(MAX_TIME, positive=True)),
    ),
)
