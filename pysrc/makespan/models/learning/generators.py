"""Random instances."""

from collections.abc import Mapping
from random import Random
from typing import Any

from makespan.core.model import Generator
from makespan.models.learning.instance import Learning


def uniform(jobs: int, random: Random, settings: Mapping[str, Any]) -> Learning:
    return Learning(
        [random.randint(20, 100) for _ in range(jobs)],
        [round(random.random() / jobs, 6) for _ in range(jobs)],
        **{"learning_end": 10 * jobs, **settings},
    )


GENERATORS = (Generator("uniform", "Values drawn evenly from a range.", uniform),)
