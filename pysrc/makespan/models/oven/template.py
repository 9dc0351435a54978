"""First fit, longest job first; then each batch goes to the oven that is free soonest."""

from fractions import Fraction
from typing import Any


def schedule(instance: Any) -> list[list[list[str]]]:
    """Return a list of ovens, each a list of batches, each a list of job ids."""
    # A job has id, time, size, family and release. Fractions add decimal sizes exactly.
    batches: list[list[Any]] = []
    room: list[Fraction] = []
    unfilled: list[int] = []
    for job in sorted(instance.jobs, key=lambda job: -job.time):
        size = Fraction(str(job.size))
        fits = (at for at in unfilled if size <= room[at] and batches[at][0].family == job.family)
        at = next(fits, len(batches))
        if at == len(batches):
            batches.append([])
            room.append(Fraction(str(instance.capacity)))
            unfilled.append(at)
        batches[at].append(job)
        room[at] -= size
        if room[at] == 0:
            unfilled.remove(at)

    def ready(batch: list[Any]) -> Any:
        return max(job.release for job in batch)

    ovens: list[list[list[str]]] = [[] for _ in range(instance.machines)]
    free = [0] * instance.machines
    for batch in sorted(batches, key=ready):
        oven = free.index(min(free))
        ovens[oven].append([job.id for job in batch])
        free[oven] = max(free[oven], ready(batch)) + batch[0].time
    return ovens
