"""Packing one family greedily: the longest job left opens a batch, and a short search fills it."""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterator, Sequence
from operator import mul
from typing import NamedTuple

from makespan.models.oven.shop.lots import Batch, Lots

#: Sizes are sorted onto this many shelves, so that a job to fit a gap is found at once.
SHELVES = 256
#: How many of the longest jobs left may be added without regard to the gap.
FRONT = 12
#: A job is worth its share of the oven less this: of two ways to fill a gap, the one with
#: fewer jobs wins, as small jobs are easier to place later.
HANDLING = 0.004


class Worth(NamedTuple):
    """What the greedy packing tries to put in each batch."""

    #: What it is worth to place each job.
    jobs: Sequence[float]
    #: For each job, about the most that a full oven of jobs no longer than it is worth.
    full: Sequence[float]


def by_area(lots: Lots, power: float) -> Worth:
    """A job is worth its share of the oven times a power of its time. Higher powers match times closer."""
    shares = {size: size / lots.capacity for size in set(lots.size)}
    shares = {size: max(share - HANDLING, share * 0.9) for size, share in shares.items()}
    longest = max(lots.time) or 1
    full = [(time / longest) ** power for time in lots.time]
    return Worth(list(map(mul, full, map(shares.__getitem__, lots.size))), full)


class Filler:
    """The jobs of one family that are still to be packed."""

    def __init__(self, lots: Lots, jobs: list[int], worth: Worth) -> None:
        self._lots, self._worth = lots, worth
        self._breadth = (5, 3, 2) if lots.count <= 10_000 else (3,)
        self._waiting = iter(jobs)
        self._taken: set[int] = set()
        self._front: list[int] = []
        self._shelves: dict[int, deque[int]] = {}
        size, capacity = lots.size, lots.capacity
        for job in jobs:
            if (shelf := size[job] * SHELVES // capacity) in self._shelves:
                self._shelves[shelf].append(job)
            else:
                self._shelves[shelf] = deque((job,))
        self._stocked = sorted(self._shelves)
        self._smallest = min(map(size.__getitem__, jobs))
        #: Jobs are added unchosen while there is room for this much.
        self._ample = 5 * sum(map(size.__getitem__, jobs)) // len(jobs)

    def batches(self) -> Iterator[Batch]:
        """The batches, longest first, each with its longest job first."""
        size, front = self._lots.size, self._front
        self._restock()
        while front:
            batch: Batch = []
            room = self._lots.capacity
            while front and (not batch or room >= max(self._ample, size[front[0]])):
                room -= self._take(front[0], batch)
                self._restock()
            while front and room >= self._smallest and (chosen := self._choose(room)):
                for job in chosen:
                    room -= self._take(job, batch)
                self._restock()
            yield batch

    def _restock(self) -> None:
        front, taken = self._front, self._taken
        for job in self._waiting if len(front) < FRONT else ():
            if job not in taken:
                front.append(job)
                if len(front) == FRONT:
                    return

    def _take(self, job: int, batch: Batch) -> int:
        size = self._lots.size[job]
        batch.append(job)
        self._taken.add(job)
        if job in self._front:
            self._front.remove(job)
        shelf = size * SHELVES // self._lots.capacity
        self._shelves[shelf].remove(job)
        if not self._shelves[shelf]:
            self._stocked.remove(shelf)
        return size

    def _choose(self, space: int) -> tuple[int, ...]:
        """The worthiest filling found: some jobs from the front, and then one from the shelves."""
        size, capacity, worth = self._lots.size, self._lots.capacity, self._worth.jobs
        front, shelves, stocked, breadth = self._front, self._shelves, self._stocked, self._breadth
        full = self._worth.full[front[0]]
        best: tuple[int, ...] = ()
        most = -1.0
        tries: list[tuple[tuple[int, ...], int, float, int]] = [((), space, 0.0, 0)]
        for chosen, room, value, start in tries:
            if value + full * (room / capacity - HANDLING) * 0.999 < most:
                continue
            if chosen and value > most:
                best, most = chosen, value
            at = bisect_right(stocked, room * SHELVES // capacity)
            while at and value + full * (stocked[at - 1] + 1) / SHELVES > most:
                at -= 1
                for job in shelves[stocked[at]]:
                    if job not in chosen:
                        if size[job] <= room and value + worth[job] > most:
                            best, most = (*chosen, job), value + worth[job]
                        break
            if (limit := room - self._smallest) >= self._smallest:
                width = breadth[len(chosen)] if len(chosen) < len(breadth) else 1
                seen = []
                for place in range(start, len(front)):
                    job = front[place]
                    if (units := size[job]) <= limit and units not in seen:
                        tries.append(((*chosen, job), room - units, value + worth[job], place + 1))
                        seen.append(units)
                        if len(seen) == width:
                            break
        return best
