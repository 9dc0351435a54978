"""The anytime solver for plain ovens."""

from makespan.core.search import Search
from makespan.models.oven.instance import Oven


def bound(oven: Oven, search: Search) -> None:
    """The longest job runs somewhere."""
    search.prove(max(oven.time_ticks), "The longest job takes this long.")


def solve(oven: Oven, search: Search) -> None:
    """Full batches, longest first, dealt out in turn."""
    order = sorted(range(len(oven)), key=oven.time_ticks.__getitem__, reverse=True)
    batches = [order[at : at + oven.batch_size] for at in range(0, len(order), oven.batch_size)]
    bound(oven, search)
    search.offer([batches[machine :: oven.machines] for machine in range(oven.machines)])
