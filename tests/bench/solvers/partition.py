"""prtpy on the full batches: differencing, Multifit, then complete greedy search in the time left."""

import prtpy

from tests.bench.start import full_batches, warm_start


def solve(name, oven, limit, log):
    start, bound = warm_start(oven)
    best = log.schedule(log.now(), start, bound)
    batches = full_batches(oven)
    lengths = {at: oven.times[batch[0]] for at, batch in enumerate(batches)}

    def attempt(method, **options):
        parts = prtpy.partition(method, oven.machines, lengths, **options)
        fits = parts is not None and len(parts) <= oven.machines
        return min(
            best, log.schedule(log.now(), [[batches[at] for at in p] for p in parts] if fits else None)
        )

    for method in (prtpy.partitioning.multifit, prtpy.partitioning.karmarkar_karp):
        if best > bound:
            best = attempt(method)
    if best > bound and log.now() < limit:
        try:
            objective = prtpy.obj.MinimizeLargestSum
            best = attempt(
                prtpy.partitioning.complete_greedy, objective=objective, time_limit=limit - log.now()
            )
        except TypeError:  # How it fails when time runs out before its first full partition.
            return
        if log.now() < limit:
            log.schedule(log.now(), None, best)
