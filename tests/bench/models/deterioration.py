"""Deterioration: set partitioning where batches are small, else assignment under tangents of exp."""

from math import exp, log1p

from makespan.core.schedule import last_tick
from tests.bench.models.linear import Linear, minus, plus
from tests.bench.start import even_split_bounds

MAX_COLUMNS = 40_000


def formulate(instance, start, bound):
    model = Linear(bound, last_tick(instance, start) * (1 + 1e-4), whole=False)
    columns = useful_batches(instance)
    if columns:
        set_partitioning(model, instance, {*columns, *(tuple(sorted(run)) for run in start[0])}, start[0])
    else:
        tangents(model, instance, start[0])
    return model


def useful_batches(instance):
    """The batches that get no cheaper when their steepest job is split off; None if there are too many."""
    order = sorted(range(len(instance)), key=instance.rates.__getitem__, reverse=True)
    found, stack = [], [(at, (job,)) for at, job in enumerate(order)]
    while stack:
        at, batch = stack.pop()
        found.append(tuple(sorted(batch)))
        if len(found) + len(stack) > MAX_COLUMNS:
            return None
        for later in reversed(range(at + 1, len(order))):
            grown = (*batch, order[later])
            if instance.duration(grown, 0) > instance.duration(grown[:1], 0) + instance.duration(
                grown[1:], 0
            ):
                break
            stack.append((later, grown))
    return found


def set_partitioning(model, instance, columns, start):
    hinted = {tuple(sorted(run)) for run in start}
    chosen = {batch: model.variable(1, batch in hinted) for batch in sorted(columns)}
    holders = [[] for _ in instance.ids]
    for batch, variable in chosen.items():
        for job in batch:
            holders[job].append(variable)
    for variables in holders:
        model.equal(plus(variables), 1)
    model.at_least([(1, model.makespan), *((-instance.duration(b, 0), v) for b, v in chosen.items())])
    model.decode = lambda values: [[batch for batch, variable in chosen.items() if values[variable] > 0.5]]


def tangents(model, instance, start):
    """Tangents lie below the exponential, so the model's bound holds; they are densest near the even load."""
    weights = list(map(log1p, instance.rates))
    counts = [count for count, bound in even_split_bounds(instance).items() if bound <= model.upper[0]]
    even = sum(weights) / len(start)
    spread = (0.002, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 1)
    points = [even, *(even * (1 + sign * step) for step in spread for sign in (-1, 1))]
    batches, lengths = [], []
    for at in range(max(counts)):
        hinted = set(start[at]) if at < len(start) else ()
        used = model.variable(1, at < len(start), lower=int(at < min(counts)))
        batches.append([model.variable(1, job in hinted) for job in range(len(instance))])
        load = model.real(sum(weights))
        lengths.append(model.real(model.upper[0]))
        model.at_least([(1, load), *((-w, x) for w, x in zip(weights, batches[-1], strict=True))])
        model.at_least([(len(instance), used), *minus(batches[-1])])
        for point in points:
            slope = instance.first_wait * exp(point)
            fixed = instance.preparation + slope * (1 - point)
            model.at_least([(1, lengths[-1]), (-fixed, used), (-slope, load)])
    for variables in zip(*batches, strict=True):
        model.equal(plus(variables), 1)
    model.at_least([(1, model.makespan), *minus(lengths)])
    model.decode = lambda values: [
        list(filter(None, ([job for job, x in enumerate(batch) if values[x] > 0.5] for batch in batches)))
    ]
