"""The anytime solver for deteriorating batches."""

from makespan.core.search import Search
from makespan.models.deterioration.instance import Deterioration


def bound(instance: Deterioration, search: Search) -> None:
    """The steepest job runs in some batch."""
    steepest = instance.rates.index(max(instance.rates))
    search.prove(instance.duration([steepest], 0), "The steepest job alone takes this long.")


def solve(instance: Deterioration, search: Search) -> None:
    """The best of one, two or three jobs a batch."""
    jobs = range(len(instance))
    bound(instance, search)
    for size in (1, 2, 3):
        search.offer([[jobs[at : at + size] for at in jobs[::size]]])
