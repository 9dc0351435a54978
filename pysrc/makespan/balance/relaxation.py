"""Bounds and schedules from the configuration LP, on times that are rounded down until it is small."""

from bisect import bisect_right
from collections import Counter
from heapq import heapify, heapreplace

from makespan.balance.board import Board, Sliced, Task, within
from makespan.balance.completion import pack
from makespan.balance.greedy import Groups
from makespan.balance.local import polish
from makespan.balance.patterns import Pattern, PatternLP

#: From coarse to fine: the most distinct times, and the most cells in one pass of the knapsack over them.
GRIDS = ((60, 60_000), (160, 500_000), (600, 4_000_000))
#: The widest knapsack table.
MAX_LIMIT = 60_000
#: A dive leaves this many machines to bin completion.
LAST_MACHINES = 12
REASON = (
    "The runs can be given prices at which they are worth more than the machines could get through any "
    "sooner (the configuration LP)."
)


def relax(board: Board) -> Task:
    """Raise the bound to the LP's on ever finer grids, and round each LP's solution into schedules.

    Jobs that fit by T still fit by ⌊T / u⌋ when each time p becomes ⌊p / u⌋. So if those need b, T ≥ b·u.
    """
    units = []
    for kinds, cells in GRIDS:
        units.append((yield from _unit(board, kinds, cells)))
    for unit in sorted(set(units), reverse=True):
        finest = unit == min(units)
        if board.times[0] < unit or board.upper - board.lower < (unit if finest else 3 * unit):
            continue
        lp = PatternLP(Counter(time // unit for time in board.times if time >= unit), board.machines)
        limit = yield from _raise_bound(board, lp, unit)
        yield from _dive(board, lp, unit, limit)
        while finest and (board.upper - 1) // unit >= limit:
            limit = max(limit, board.lower // unit)
            yield from _dive(board, lp, unit, board.random.choice([limit, (board.upper - 1) // unit]))


def _unit(board: Board, kinds: int, cells: int) -> Sliced[int]:
    """A grid, about as fine as can be, on which the LP keeps to these sizes."""
    times = board.times[:: len(board.times) // 5_000 + 1]
    unit = board.upper // MAX_LIMIT + 1
    while True:
        count = len({time // unit for time in times})
        yield 2 + len(times) // 12
        excess = max(count / kinds, count * (board.upper // unit) / cells)
        if excess <= 1:
            return unit
        unit += 1 + unit // (1 if excess > 3 else 6)


def _raise_bound(board: Board, lp: PatternLP, unit: int) -> Sliced[int]:
    """Refute one time after another. Returns the first, on the grid, by which the LP fits the jobs."""
    limit = board.lower // unit
    while True:
        limit = max(limit, board.lower // unit)
        some = board.groups[:: board.machines // 300 + 1]
        slots = ([time // unit for time in group] for group in some)
        lp.add(pattern for pattern in slots if sum(pattern) <= limit)
        yield 5 * len(some) + sum(map(len, some)) // 2
        bound = yield from lp.refute(limit, board.upper // unit + 1)
        if bound is None:
            return limit
        board.prove(bound * unit, REASON)


def _dive(board: Board, lp: PatternLP, unit: int, limit: int) -> Sliced[None]:
    """Settle the machines that the LP is surest of, solve it again for the other jobs, and so on.

    When the rest no longer fits, it is dealt out longest first, and local search mends what it can.
    """
    waiting: dict[int, list[int]] = {}
    for time in reversed(board.times):
        waiting.setdefault(time // unit, []).append(time)
    yield len(board.times) // 5
    groups: Groups = []
    seen: list[Pattern] = []
    while True:
        solution = lp.solution()
        seen += [pattern for _, pattern in solution]
        free = board.machines - len(groups)
        yield 10 + len(lp.times) ** 2 // 25
        yield from _settle(_surest(board, solution, free), waiting, groups)
        free = board.machines - len(groups)
        jobs = Counter({slot: len(times) for slot, times in waiting.items() if slot})
        if free <= LAST_MACHINES or not jobs:
            break
        lp = PatternLP(jobs, free)
        yield 10 * lp.add(seen) + len(seen) * 3
        if (yield from lp.refute(limit, limit + 1)):
            break
    left = sorted(time for times in waiting.values() for time in times)
    rest = None
    if 0 < free <= LAST_MACHINES and len(left) <= 1_000:
        rest = yield from within(5_000, pack(left, free, max(board.lower, limit * unit)))
    groups += rest or []
    groups += [[] for _ in range(board.machines - len(groups))]
    if rest is None:
        yield from _deal(left, groups)
    yield from polish(board, groups)


def _surest(board: Board, solution: list[tuple[float, Pattern]], free: int) -> list[tuple[Pattern, bool]]:
    """Patterns to settle, each with whether it may be skipped: the whole amounts, else the largest parts."""
    whole = [(pattern, False) for amount, pattern in solution for _ in range(int(amount + 1e-6))]
    if len(whole) > free // 6:
        return whole[:free]
    chance = board.random.random
    parts = sorted(solution, key=lambda used: -used[0] - 0.3 * chance())
    return [(pattern, place > 0) for place, (_, pattern) in enumerate(parts[: free // 6 + 1])]


def _settle(
    patterns: list[tuple[Pattern, bool]], waiting: dict[int, list[int]], groups: Groups
) -> Sliced[None]:
    """Fill each slot with the longest waiting job that it can take."""
    slots = sorted(filter(None, waiting))
    for pattern, optional in patterns:
        if optional and any(len(waiting.get(slot, ())) < pattern.count(slot) for slot in pattern):
            continue
        group = []
        for slot in pattern:
            if place := bisect_right(slots, slot):
                times = waiting[slots[place - 1]]
                group.append(times.pop())
                if not times:
                    del waiting[slots.pop(place - 1)]
        groups.append(group)
        yield 1 + len(pattern) // 2


def _deal(times: list[int], groups: Groups) -> Sliced[None]:
    """Add jobs, given shortest first, by the longest-first rule."""
    heap = [(sum(group), machine) for machine, group in enumerate(groups)]
    heapify(heap)
    for time in reversed(times):
        load, machine = heap[0]
        groups[machine].append(time)
        heapreplace(heap, (load + time, machine))
        yield 1
