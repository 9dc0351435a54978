"""An exact search for one machine that learns from time 0.

Some optimal schedule runs early jobs by falling a/b until at most D, then perhaps one job across D, then the
rest. So take the jobs by falling a/b and make each early, late or the crossing job. Of two states with the
same crossing job, one is dropped if its early jobs end no sooner and its late jobs are no shorter.
"""

from collections.abc import Iterator
from heapq import nsmallest
from math import inf
from operator import itemgetter

from makespan.models.learning.fluid import crossing_price
from makespan.models.learning.states import NO_JOB, Chain, Machine, finish
from makespan.models.learning.timing import Prices, Timing

REASON = "Every choice of the jobs to run while learning goes on that could end sooner was ruled out."

#: The crossing job, the end of the early jobs, the late jobs' time, the waste, the early jobs.
State = tuple[int, float, float, float, Chain]


def undominated(states: list[State]) -> Iterator[State]:
    """The states that no other with the same crossing job beats on both times."""
    current, least = None, inf
    for state in sorted(states, key=itemgetter(0, 1, 2)):
        if state[0] != current or state[2] < least:
            current, least = state[0], state[2]
            yield state


def sweep(timing: Timing, prices: Prices, upper: float, width: int) -> tuple[list[int] | None, bool]:
    """The best order found with at most ``width`` states a stage, and whether that limit never bit.

    If it never did, no order ends sooner than both this one and ``upper``. ``prices`` are the fluid's. A
    state's waste is the part of Φ that its jobs use beyond their prices: it may not exceed the slack.
    """
    slack, worth, end = timing.slack(prices, upper), prices.worth, timing.end
    states: list[State] = [(NO_JOB, 0.0, 0.0, 0.0, ())]
    complete = True
    for job in timing.order:
        time, rate, floor, price = timing.times[job], timing.rates[job], timing.floors[job], prices.jobs[job]
        across = crossing_price(timing, prices, job) - price
        grown: list[State] = []
        for crossing, clock, late, waste, early in timing.paced(states):
            if (after := clock + time - rate * clock) <= end:
                more = waste + worth(after) - worth(clock) - price
                if more <= slack:
                    grown.append((crossing, after, late, more, (job, early)))
            if waste + floor - price <= slack:
                grown.append((crossing, clock, late + floor, waste + floor - price, early))
            if crossing == NO_JOB and waste + across <= slack:
                grown.append((job, clock, late, waste + across, early))
        states = list(undominated(grown))
        if len(states) > width:
            complete = False
            states = nsmallest(width, states, key=itemgetter(3))
    if not states:
        return None, complete
    crossing, _, _, _, early = min(states, key=lambda state: finish(timing, *state[:3]))
    jobs = Machine(crossing, early_jobs=early).jobs()
    placed = set(jobs)
    return jobs + [job for job in timing.order if job not in placed], complete
