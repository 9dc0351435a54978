"""The anytime solver: a first schedule and bound, then rounds of growing effort."""

from itertools import chain, count

from makespan.core.search import Search
from makespan.models.oven.instance import Oven
from makespan.models.oven.shop.arrivals import Arrivals
from makespan.models.oven.shop.backward import REASON, Backward
from makespan.models.oven.shop.bounds import LateJobs, single_job
from makespan.models.oven.shop.counting import Counter
from makespan.models.oven.shop.dispatch import best_fit
from makespan.models.oven.shop.exact import Exact
from makespan.models.oven.shop.lots import Lots, Steps
from makespan.models.oven.shop.steady import Steady

#: Up to this many jobs, the clock is not asked until the greedy schedule and the counting bound are there.
AT_ONCE = 1000
#: So many jobs are solved over their subsets, whose cost is known, if branch and bound is not done at once.
FEW = 11
#: Branch and bound's head start in work, and its share of each round, by the most jobs that they are for.
BRANCHING = ((20, 60_000, 6.0), (32, 20_000, 4.0), (60, 3_000, 0.4), (150, 0, 0.1))


def bound(oven: Oven, search: Search) -> None:
    """Prove the counting bound for all jobs, and for those that arrive after one well-chosen moment."""
    lots = Lots(oven, search)
    single_job(lots)
    sum(LateJobs(lots, Counter(lots.size, lots.capacity)).quick())


def solve(oven: Oven, search: Search) -> None:
    """Improve the schedule and the bound until they meet or time is up."""
    lots = Lots(oven, search)
    single_job(lots)
    search.offer(best_fit(lots))
    if lots.count > AT_ONCE and search.finished():
        return
    for _ in _course(lots):
        if search.finished():
            return


def _course(lots: Lots) -> Steps:
    counter = Counter(lots.size, lots.capacity)
    late = LateJobs(lots, counter)
    method = Arrivals(lots, counter, late) if lots.last_release else Steady(lots, counter)
    opening = chain(late.quick(), method.start())
    yield from [sum(opening)] if lots.count <= AT_ONCE else opening
    exact, moments = _exact(lots), late.thorough()
    head_start, share = next((row[1:] for row in BRANCHING if lots.count <= row[0]), (0, 0.0))
    branching = Backward(lots, counter).steps() if share else iter(())
    yield from _spend(branching, head_start)
    if lots.count <= FEW:
        yield from exact
    for turn in count():
        effort = int((40_000 + 300 * min(lots.count, 3000)) * 1.6 ** min(turn, 12))
        yield from _spend(moments, effort // 4)
        yield from method.improve(60 + 25 * min(turn, 20), effort)
        yield from _spend(branching, int(share * effort))
        yield from _spend(exact, effort)
        late.share_exactly(effort // 8)
        yield 0


def _spend(steps: Steps, effort: int) -> Steps:
    """Carry a method on for this much work."""
    for work in steps:
        yield work
        effort -= work
        if effort <= 0:
            return


def _exact(lots: Lots) -> Steps:
    """The optimum; or, with too many jobs, the optimum of those that can end last, which is a bound."""
    if lots.count <= FEW:
        exact = Exact(lots, range(lots.count))
        yield from exact.steps()
        lots.search.offer(exact.ovens)
        lots.prove(exact.makespan, REASON)
    elif lots.ovens < FEW:
        latest = sorted(range(lots.count), key=lambda job: lots.release[job] + lots.time[job])[-FEW:]
        exact = Exact(lots, latest)
        yield from exact.steps()
        lots.prove(exact.makespan, f"The {FEW} jobs that can end last take this long even on their own.")
