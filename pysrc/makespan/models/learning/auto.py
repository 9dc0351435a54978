"""The anytime solver for learning effects."""

from makespan.core.search import Search
from makespan.models.learning.instance import Learning


def bound(instance: Learning, search: Search) -> None:
    """Some job starts at time 0."""
    search.prove(min(instance.times), "Some job starts at once, and takes at least this long.")


def solve(instance: Learning, search: Search) -> None:
    """Lowest rate for its time first, dealt out in turn."""
    order = sorted(range(len(instance)), key=lambda job: instance.rates[job] / (instance.times[job] or 1))
    bound(instance, search)
    search.offer([[[job] for job in order[at :: instance.machines]] for at in range(instance.machines)])
