"""Ovens with job sizes, families and release times."""

from makespan.core.search import Search
from makespan.models.oven.instance import Oven
from makespan.models.oven.shop.generators import GENERATORS

__all__ = ["GENERATORS", "bound", "solve"]


def bound(oven: Oven, search: Search) -> None:
    """Each job runs after its release."""
    ends = map(sum, zip(oven.release_ticks, oven.time_ticks, strict=True))
    search.prove(max(ends), "One job cannot end sooner, given its release.")


def solve(oven: Oven, search: Search) -> None:
    """Next fit in order of family and release, dealt out in turn."""
    batches: list[list[int]] = []
    for job in sorted(range(len(oven)), key=lambda j: (oven.families[j] or "", oven.releases[j])):
        if batches and not oven.objection([*batches[-1], job]):
            batches[-1].append(job)
        else:
            batches.append([job])
    batches.sort(key=oven.ready)
    bound(oven, search)
    search.offer([batches[machine :: oven.machines] for machine in range(oven.machines)])
