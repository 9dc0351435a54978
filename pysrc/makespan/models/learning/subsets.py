"""An exact search for few jobs, any number of machines and any learning dates.

First list the sets of jobs that one machine of a better schedule could run, each with its earliest end.
A job that starts later never ends sooner, so that end comes from the earliest ends of the smaller sets.
Then cover the jobs with m of those sets.
"""

from collections.abc import Callable
from math import fsum, inf
from typing import NamedTuple

from makespan.models.learning.timing import Plan, Prices, Timing

REASON = "Every way of sharing and ordering the jobs that could end sooner was ruled out."

#: A schedule that is better by less than this share differs only in rounding.
GAIN = 1e-13
MAX_SETS = 400_000


class Load(NamedTuple):
    """What is known of a set of jobs on one machine."""

    end: float
    price: float
    last: int


def list_loads(timing: Timing, prices: Prices, deadline: float, most: int) -> dict[int, Load] | None:
    """The sets, as bit masks, that can open a machine of a schedule that ends by the deadline.

    No job's price is above its share of Φ, so a set that leaves more of Φ unused than the whole schedule's
    slack opens no such machine. Returns None if there are more than ``most`` sets.
    """
    slack, worth = timing.slack(prices, deadline), prices.worth
    jobs = [
        (job, 1 << job, timing.times[job], timing.rates[job], prices.jobs[job]) for job in range(timing.count)
    ]
    loads = {0: Load(0.0, 0.0, -1)}
    layer = dict(loads)
    while layer:
        grown: dict[int, Load] = {}
        soonest: dict[int, float] = {}
        for done, (mask, (clock, paid, last)) in enumerate(layer.items()):
            if not done % 128:
                timing.poll()
                if len(loads) + len(grown) > most or len(soonest) > 4 * most:
                    return None
            learned = max(0.0, min(clock, timing.end) - timing.start)
            # Jobs that start after D may run in any order, so one order is enough.
            after = last + 1 if clock - timing.floors[last] >= timing.end else 0
            for job, bit, time, rate, price in jobs[after:]:
                if mask & bit or (end := clock + time - rate * learned) > deadline:
                    continue
                if end < soonest.get(mask | bit, inf):
                    soonest[mask | bit] = end
                    if worth(end) - paid - price <= slack:
                        grown[mask | bit] = Load(end, paid + price, job)
        loads.update(grown)
        layer = grown
    return loads


def _sequence(loads: dict[int, Load], mask: int) -> list[int]:
    jobs = []
    while mask:
        jobs.append(loads[mask].last)
        mask ^= 1 << jobs[-1]
    return jobs[::-1]


def exhaust(timing: Timing, prices: Prices, upper: float, work: int, found: Callable[[Plan], object]) -> bool:
    """Pass on ever better plans that end before ``upper``. Returns whether none is left to find.

    Each machine takes the first job that is left. A choice is dropped if the other machines cannot earn the
    prices of the other jobs, or if those jobs have been tried on as many machines.
    """
    deadline = upper * (1 - GAIN)
    loads = list_loads(timing, prices, deadline, min(MAX_SETS, work // timing.count))
    if loads is None:
        return False
    total = fsum(prices.jobs)
    room = (total + timing.slack(prices, deadline)) / timing.machines
    dearest = sorted(((load.price, mask) for mask, load in loads.items() if mask), reverse=True)
    by_first: dict[int, list[tuple[float, int]]] = {}
    for price, mask in timing.paced(dearest):
        by_first.setdefault(mask & -mask, []).append((price, mask))
    tried: dict[int, int] = {}
    stack: list[tuple[int, float, tuple[int, ...]]] = [((1 << timing.count) - 1, total, ())]
    while stack:
        timing.poll()
        left, owed, chosen = stack.pop()
        free = timing.machines - len(chosen)
        if left in loads and loads[left].end <= deadline:
            masks = (*chosen, left)
            found([_sequence(loads, mask) for mask in masks] + [[] for _ in range(free - 1)])
            deadline = max(loads[mask].end for mask in masks) * (1 - GAIN)
            room = (total + timing.slack(prices, deadline)) / timing.machines
            tried.clear()
            stack = [((1 << timing.count) - 1, total, ())]
        elif free > 1 and tried.get(left, 0) < free:
            tried[left] = free
            options = by_first.get(left & -left, [])
            work -= len(options) // 4 + 10
            if work < 0 or len(tried) + len(stack) > MAX_SETS:
                return False
            least, taken = owed - (free - 1) * room, ~left
            fitting = [
                (loads[mask].end, mask, price)
                for price, mask in options
                if not mask & taken and price >= least and loads[mask].end <= deadline
            ]
            if free == 2:
                pairs = [
                    (max(end, loads[left ^ mask].end), mask, price)
                    for end, mask, price in fitting
                    if left ^ mask in loads
                ]
                fitting = [min(pairs)] if pairs else []
            stack += [(left ^ mask, owed - price, (*chosen, mask)) for _, mask, price in sorted(fitting)]
    return True
