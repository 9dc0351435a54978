"""Observed ratios: how the schedules for one instance compare with what is proved about its optimum."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from makespan.core.numbers import TOLERANCE, Number, gap


class Reference(NamedTuple):
    """What makespans are divided by.

    Against the "optimum" a ratio is exact. Against a "bound" the true ratio is at most the one observed.
    """

    value: Number
    kind: Literal["optimum", "bound"]

    def ratio(self, makespan: Number) -> float:
        return 1 + gap(makespan, self.value)


def reference(makespans: Iterable[Number], bounds: Iterable[Number]) -> Reference:
    """The best makespan if some run's bound meets it, else the best bound."""
    best, bound = min(makespans), max(bounds)
    return Reference(best, "optimum") if best - bound <= bound * TOLERANCE else Reference(bound, "bound")
