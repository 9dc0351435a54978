"""The batches that some optimal schedule of a plain oven uses."""

from makespan.models.oven.instance import Oven


def longest_first_order(oven: Oven) -> list[int]:
    """The jobs by falling time; equal ones stay in the order given."""
    return sorted(range(len(oven)), key=oven.time_ticks.__getitem__, reverse=True)


def full_batches(oven: Oven) -> tuple[list[tuple[int, ...]], list[int]]:
    """The B longest jobs, the next B, and so on, and each batch's length in ticks.

    In any schedule the (k − 1)·B + 1 longest jobs need k batches, so its k-th longest batch lasts at least
    as long as the k-th of these. Putting these in the place of those makes no machine end later.
    """
    order, size, ticks = tuple(longest_first_order(oven)), oven.batch_size, oven.time_ticks
    return [order[at : at + size] for at in range(0, len(order), size)], [ticks[job] for job in order[::size]]
