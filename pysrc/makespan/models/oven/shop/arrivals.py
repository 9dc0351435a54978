"""The search when jobs arrive over time."""

from collections.abc import Generator

from makespan.models.oven.shop.anneal import anneal
from makespan.models.oven.shop.bounds import LateJobs
from makespan.models.oven.shop.counting import Counter
from makespan.models.oven.shop.dispatch import Ovens, build, line_up
from makespan.models.oven.shop.fill import Worth, by_area
from makespan.models.oven.shop.lots import Batch, Lots, Steps
from makespan.models.oven.shop.regroup import Regrouping
from makespan.models.oven.shop.relaxation import MOST_JOBS, TimedBound, WorkBound, priced, strides
from makespan.models.oven.shop.tariff import Tariff

#: With up to this many jobs, the first round already prices time as well as jobs.
MOST_TIMED = 1200
#: How far the tariff moves after each sweep, to where the batches would keep the ovens just busy.
FEEDBACK = 0.02


class Arrivals:
    """Batches are improved at a tariff, with no ovens in view; then the whole schedule is annealed."""

    def __init__(self, lots: Lots, counter: Counter, late: LateJobs) -> None:
        self._lots, self._counter, self._late = lots, counter, late
        self._timed: TimedBound | None = None
        self._tariff: Tariff | None = None
        self._rounds = 0

    def start(self) -> Steps:
        yield from self._build(by_area(self._lots, 3 if self._lots.count > 5000 else 1), 0.5)

    def improve(self, steps: int, effort: int) -> Steps:
        """One round: so many steps of the prices, then this much work on each kind of move."""
        lots = self._lots
        if lots.count <= MOST_JOBS:
            if not self._rounds:
                yield from self._price_work(steps)
            if lots.count <= MOST_TIMED * 2**self._rounds:
                yield from self._price_time(steps)
        families = self._focus()
        ovens = yield from self._regroup(families, effort)
        crowding = sum(map(len, families)) / lots.ovens
        yield from anneal(lots, ovens, families, int(effort * min(1.5, 25 / crowding)))
        self._rounds += 1

    def _focus(self) -> list[list[int]]:
        """If the jobs that arrive last decide the makespan, two rounds in three work near them alone."""
        lots = self._lots
        first = lots.count - 2 * (lots.count - self._late.first) - 5 * lots.ovens - 20
        return lots.families_from(first if first > 0 and self._rounds % 3 < 2 else 0)

    def _offer(self, batches: list[Batch]) -> Generator[int, None, tuple[int, Ovens]]:
        makespan, ovens = yield from line_up(self._lots, batches)
        if makespan < self._lots.upper:
            self._lots.search.offer(ovens)
        return makespan, ovens

    def _build(self, worth: Worth, share: float) -> Steps:
        yield from self._offer((yield from build(self._lots, worth, share)))

    def _price_work(self, steps: int) -> Steps:
        lots = self._lots
        yield from self._build(by_area(lots, 2), 0.15)
        bound = WorkBound(lots, self._counter, self._late.first)
        for stride in strides(steps, 0.04):
            yield from bound.step(stride)
        yield from self._build(priced(bound.families, by_area(lots, 1), 0.9), 0.12)

    def _price_time(self, steps: int) -> Steps:
        lots = self._lots
        widest = 0.015 if self._timed else 0.04
        self._timed = self._timed or TimedBound(lots, self._counter, self._late.first)
        for stride in strides(steps, widest):
            yield from self._timed.step(stride)
        self._tariff = self._timed.tariff.copy()
        yield from self._build(priced(self._timed.families, by_area(lots, 1), 0.9), 0.12)

    def _regroup(self, families: list[list[int]], effort: int) -> Generator[int, None, Ovens]:
        """Returns the best schedule from the cooler half of the run."""
        lots = self._lots
        tariff = self._tariff = self._tariff or Tariff(lots, self._late.first)
        regrouping = Regrouping(lots, [list(run) for runs in lots.search.grouping or () for run in runs])
        best: tuple[float, Ovens] = (float("inf"), [])
        spent = 0
        while spent < effort:
            yield regrouping.charge(tariff, lots.upper - 1)
            spent += 3 * lots.count
            for jobs in families * max(1, lots.count // sum(map(len, families))):
                spent += yield from regrouping.sweep(jobs, min(1, spent / effort))
            batches = regrouping.batches(lots.longest_first)
            tariff.adjust(tariff.demand(batches), FEEDBACK)
            makespan, ovens = yield from self._offer(batches)
            if makespan <= best[0] or 2 * spent < effort:
                best = makespan, ovens
        return best[1]
