"""Bin completion: an exact answer to whether jobs fit on so many machines by a given time.

Machines are filled one at a time, each around the longest job that is left. After Korf, "A New Algorithm
for Optimal Bin Packing".
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, combinations

from makespan.balance.board import Sliced
from makespan.balance.bounds import crowding
from makespan.balance.greedy import Groups
from makespan.balance.subsets import Reach, reach_test

#: The most times that the table of failures holds, over all its entries.
MAX_REMEMBERED = 3_000_000
#: Steps between two pauses.
SLICE = 200


def pack(times: list[int], machines: int, limit: int) -> Sliced[Groups | None]:
    """Groups of the times (above 0, shortest first) with no sum above ``limit``, or None if none exist."""
    if times and (times[-1] > limit or sum(times) > machines * limit):
        return None
    failed: set[tuple[int, ...]] = set()
    room_to_remember = MAX_REMEMBERED
    stack: list[tuple[list[int], Iterator[list[int] | int]]] = []
    groups: Groups = []
    left: list[int] | None = times
    while True:
        if left is not None:
            free = machines - len(stack)
            if not left or (free and sum(left) <= limit):
                return [*groups, left] if left else groups
            if free > 1 and (free, *left) not in failed and crowding(left[::-1], free, limit) == limit:
                stack.append((left, completions(left, free, limit)))
            yield 6 + len(left) // 3
            left = None
        if not stack:
            return None
        jobs, choices = stack[-1]
        choice = next(choices, None)
        if choice is None:
            stack.pop()
            if room_to_remember > 0:
                room_to_remember -= len(jobs) + 16
                failed.add((machines - len(stack), *jobs))
        elif isinstance(choice, int):
            yield choice
        else:
            groups[len(stack) - 1 :] = [[jobs[-1], *map(jobs.__getitem__, choice)]]
            left = jobs[:-1]
            for place in choice:
                del left[place]


def completions(times: list[int], machines: int, limit: int) -> Iterator[list[int] | int]:
    """The sets that may join the longest job, as falling positions, mixed with counts of the work done.

    A machine cannot idle for longer than all machines together have to spare. Sets that idle no more than
    their share of that come first.
    """
    others = times[:-1]
    room = limit - times[-1]
    spare = machines * limit - sum(times)
    if not others or others[0] > room:
        if room <= spare:
            yield []
        return
    fitting = others[: bisect_right(others, room)]
    reach, work = reach_test(fitting, room, machines)
    yield work
    share = min(spare // machines, room - 1)
    yield from _subsets(fitting, room - share, room, room, reach)
    if share < min(spare, room - 1):
        yield from _subsets(fitting, max(room - spare, 1), room - share - 1, room, reach)


def _subsets(times: list[int], least: int, most: int, room: int, reach: Reach) -> Iterator[list[int] | int]:
    """Each undominated multiset with a sum from ``least`` to ``most``, long jobs first.

    Once a job that fits has been passed over, the shorter ones that are taken instead must add up to more
    than it, or it would dominate them.
    """
    sums = [0, *accumulate(times)]
    chosen: list[int] = []
    floors: list[int] = []
    total = steps = 0
    count = bisect_right(times, most)  # The next job comes from the first ``count``.
    while True:
        steps += 1
        if steps >= SLICE:
            yield steps
            steps = 0
        if count and sums[count] >= least - total and reach(count, least - total, most - total):
            chosen.append(count - 1)
            floors.append(least)
            total += times[count - 1]
            count = bisect_right(times, most - total, 0, count - 1)
            if not count and total >= least:
                steps += 3 + len(chosen)
                if not dominated(times, chosen, room - total):
                    yield steps
                    steps = 0
                    yield chosen
        elif chosen:
            passed = times[chosen.pop()]
            least = floors.pop()
            if least <= total:
                least = total + 1
            total -= passed
            count = bisect_left(times, passed)
        else:
            yield steps
            return


def dominated(times: list[int], chosen: list[int], idle: int) -> bool:
    """Whether a job that was left out fits in the place of none, one or two shorter ones, no longer together.

    The exchange keeps a packing legal, since the other machine gains no load, and makes this machine's list
    of times greater in dictionary order. So the packing with the greatest list is never dominated.
    """
    taken = set(chosen)
    sizes = [times[place] for place in chosen]
    windows = [(1, idle), *((size + 1, size + idle) for size in sizes)] if idle else []
    windows += [(one + other, one + other + idle) for one, other in combinations(sizes[-6:], 2)]
    for low, high in windows:
        place = bisect_left(times, low)
        while place in taken:
            place += 1
        if place < len(times) and times[place] <= high:
            return True
    return False
