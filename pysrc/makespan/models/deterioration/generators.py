"""Random instances."""

from collections.abc import Mapping
from random import Random
from typing import Any

from makespan.core.model import Generator
from makespan.models.deterioration.instance import Deterioration


def uniform(jobs: int, random: Random, settings: Mapping[str, Any]) -> Deterioration:
    return Deterioration(
        [round(random.random(), 4) for _ in range(jobs)], **{"setup": 10, "preparation": 8, **settings}
    )


GENERATORS = (Generator("uniform", "Values drawn evenly from a range.", uniform),)
