"""A bound from counting: when heavy jobs outnumber the batches, some batches must hold several."""

from makespan.models.deterioration.weights import UNIT, Weights, growth


def crowded_growth(jobs: Weights, count: int) -> float:
    """A lower bound on Σ e^load over ``count`` batches, the jobs that run alone aside. Takes O(n) time.

    Let k batches share the q·k + r heaviest jobs. The r batches with most of them hold at least r·(q + 1), so
    they weigh at least as much as the lightest r·(q + 1) of those jobs. If that is more than their even share
    of the load, the best that can happen, as e^load is convex, is that they share exactly that much evenly
    and the other batches the rest.
    """
    alone = jobs.alone(count)
    batches, total, before = count - alone, jobs.units_from(alone), jobs.units_before
    best = 0.0
    for end in range(count + 1, len(before)):
        each, crowded = divmod(end - alone, batches)
        load = before[end] - before[end - crowded * (each + 1)]
        if load * batches > total * crowded:
            others = batches - crowded
            cost = crowded * growth(load / (UNIT * crowded)) + others * growth(
                (total - load) / (UNIT * others)
            )
            best = max(best, cost)
    return best
