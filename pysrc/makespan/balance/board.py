"""What the engine's methods share: the jobs, the best schedule and the best bound."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from random import Random
from typing import TypeVar

from makespan.balance.greedy import Groups

T = TypeVar("T")

#: A method runs in slices, and after each yields the work that it did. Work is counted, never timed, so
#: that runs repeat exactly; a unit is meant to take about a microsecond.
Task = Iterator[int]
#: A part of a method that runs in slices and ends with an answer.
Sliced = Generator[int, None, T]


@dataclass
class Board:
    """Inside the engine a job is just its time: jobs of equal length are interchangeable."""

    #: Above 0, longest first, and more of them than machines.
    times: list[int]
    machines: int
    random: Random
    #: The best schedule: one list of times for every machine. These lists are never changed in place.
    groups: Groups
    upper: int
    lower: int
    reason: str
    #: Exact searches under way, by method and trial makespan, so that two who ask the same share one.
    trials: dict[tuple[object, int], Sliced[Groups | None]] = field(default_factory=dict)

    def offer(self, groups: Groups, makespan: int | None = None) -> None:
        """Keep a schedule if it is the best so far."""
        makespan = max(map(sum, groups)) if makespan is None else makespan
        if makespan < self.upper:
            self.groups = groups + [[] for _ in range(self.machines - len(groups))]
            self.upper = makespan

    def prove(self, bound: int, reason: str) -> None:
        """Keep a bound if it is the best so far."""
        if bound > self.lower:
            self.lower, self.reason = bound, reason


def within(work: float, search: Sliced[T]) -> Sliced[T | None]:
    """Run a search, but give up with None after so much work."""
    try:
        while work > 0:
            done = next(search)
            work -= done
            yield done
    except StopIteration as end:
        answer: T = end.value
        return answer
    return None
