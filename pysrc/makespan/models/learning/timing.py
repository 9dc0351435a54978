"""An instance as plain lists of floats, in the form that the solvers' inner loops want."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heapreplace
from itertools import chain
from math import frexp, fsum, ldexp
from typing import NamedTuple, TypeVar

from makespan.core.search import Search
from makespan.models.learning.instance import Learning

#: The jobs of each machine, in order. Once a plan has been passed on, nobody changes its lists.
Plan = list[list[int]]
T = TypeVar("T")

#: Jobs handled between two looks at the clock.
CHUNK = 1000


class Prices(NamedTuple):
    """A price for each job, and a rising function Φ that no job can beat: price ≤ Φ(end) − Φ(start)."""

    jobs: list[float]
    worth: Callable[[float], float]
    #: The first time at which Φ reaches a machine's share of the prices. No schedule ends sooner.
    bound: float


class Timing:
    """Times in units of about one makespan, with learning cut off at the end of a known schedule.

    Jobs are numbered by falling a/b, the best order for those that start and end while learning goes on.

    The cut leaves the optimum alone: it changes only jobs that start after that schedule has ended, and
    makes none shorter. It also keeps every fully learned time above 0. A job that starts before D ends before
    d + a/b, where its time would vanish, and the known schedule ends no later than one machine would with
    the job of least a/b last.
    """

    def __init__(self, instance: Learning) -> None:
        #: Called every few milliseconds by long work. It stops the work by raising an exception.
        self.poll: Callable[[], None] = lambda: None
        self.count = len(instance)
        self.machines = min(instance.machines, self.count)
        #: A power of two, so that changing units rounds nothing.
        self.unit = ldexp(1, frexp(max(*instance.times, sum(instance.times) / self.machines))[1])
        times, rates = instance.times, instance.rates
        steepness = [rate / time if time else 0 for time, rate in zip(times, rates, strict=True)]
        #: Where each job is in the instance.
        self.positions = sorted(range(self.count), key=steepness.__getitem__)
        self._runs = list(zip(self.positions))
        self.times = [times[position] / self.unit for position in self.positions]
        self.rates = [rates[position] * 1.0 for position in self.positions]
        self.start = instance.learning_start / self.unit
        self._end_learning(instance.learning_end / self.unit if any(rates) else self.start)
        self.first_plan = self.deal(range(self.count))
        self.first_makespan = self.makespan(self.first_plan)
        self._end_learning(max(self.start, min(self.end, self.first_makespan)))
        #: The share by which bounds are lowered. Each job adds a few roundings of 1e-16 of the makespan.
        self.margin = (self.count + 1000) * 2e-15

    def _end_learning(self, end: float) -> None:
        self.end = end
        span = end - self.start
        #: Each job's fully learned time.
        self.floors = [time - rate * span for time, rate in zip(self.times, self.rates, strict=True)]

    @property
    def learns(self) -> bool:
        """Whether learning can make any difference to the optimum."""
        return self.end > self.start

    def chunks(self, items: Sequence[T]) -> Iterator[Sequence[T]]:
        """The items in pieces, with a poll before each."""
        for first in range(0, len(items), CHUNK):
            self.poll()
            yield items[first : first + CHUNK]

    def paced(self, items: Sequence[T]) -> Iterator[T]:
        return chain.from_iterable(self.chunks(items))

    def slack(self, prices: Prices, makespan: float) -> float:
        """The most by which Φ can outrun the prices, over all machines, in a schedule that ends by then."""
        earned = self.machines * prices.worth(makespan * (1 + self.margin))
        return earned * (1 + self.margin) - fsum(prices.jobs)

    def finish(self, jobs: Iterable[int], clock: float = 0.0) -> float:
        """When these jobs end if they run in turn from ``clock``. A later start never gives a sooner end."""
        times, rates, floors, start, end = self.times, self.rates, self.floors, self.start, self.end
        for job in jobs:
            if clock >= end:
                clock += floors[job]
            elif clock > start:
                clock += times[job] - rates[job] * (clock - start)
            else:
                clock += times[job]
        return clock

    def marks(self, jobs: Iterable[int], clock: float = 0.0) -> list[float]:
        """When each of these jobs starts, and then when the last one ends."""
        times, rates, floors, start, end = self.times, self.rates, self.floors, self.start, self.end
        return [clock] + [
            clock := clock + (
                floors[job] if clock >= end
                else times[job] - rates[job] * (clock - start) if clock > start
                else times[job]
            )
            for job in jobs
        ]  # fmt: skip

    def latest_start(self, jobs: Sequence[int], clock: float) -> float:
        """The start from which these jobs end at ``clock``; below 0 if they cannot end so soon."""
        times, rates, floors, start, end = self.times, self.rates, self.floors, self.start, self.end
        for job in reversed(jobs):
            if clock - floors[job] >= end:
                clock -= floors[job]
            else:
                clock -= times[job]
                if clock > start:
                    clock = start + (clock - start) / (1 - rates[job])
        return clock

    def makespan(self, plan: Plan) -> float:
        return max(map(self.finish, plan))

    def deal(self, jobs: Sequence[int]) -> Plan:
        """Give each job in turn to the machine that is free first."""
        plan: Plan = [[] for _ in range(self.machines)]
        free = [(0.0, machine) for machine in range(self.machines)]
        finish = self.finish
        for job in self.paced(jobs):
            clock, machine = free[0]
            plan[machine].append(job)
            heapreplace(free, (finish((job,), clock), machine))
        return plan

    def deal_early(self, early: list[int]) -> Plan:
        """Deal out these jobs, then the others, longest first."""
        late = sorted(set(range(self.count)).difference(early))
        return self.deal(early + sorted(late, key=self.floors.__getitem__, reverse=True))

    def offer(self, search: Search, plan: Plan) -> None:
        grouping = [list(map(self._runs.__getitem__, jobs)) for jobs in plan]
        self.poll()
        search.offer(grouping)

    def prove(self, search: Search, bound: float, reason: str) -> None:
        search.prove(bound * (1 - self.margin) * self.unit, reason)
