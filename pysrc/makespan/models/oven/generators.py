"""Random instances."""

from collections.abc import Mapping
from random import Random
from typing import Any

from makespan.core.model import Generator
from makespan.models.oven.instance import Oven


def uniform(jobs: int, random: Random, settings: Mapping[str, Any]) -> Oven:
    return Oven([random.randint(1, 100) for _ in range(jobs)], **{"machines": 2, "capacity": 4, **settings})


GENERATORS = (Generator("uniform", "Values drawn evenly from a range.", uniform),)
