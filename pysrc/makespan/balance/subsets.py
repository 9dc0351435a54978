"""Subset sums: on the bits of one big integer while times are small, on sorted lists when they are not."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from heapq import heapify, heappop, heapreplace

#: Whether some of the first so many times may have a sum in a range. Never a false no.
Reach = Callable[[int, int, int], bool]

#: The most bits in one set of sums, and in all the sets that one search holds at once.
MAX_WIDTH, MAX_BITS = 1 << 17, 1 << 28
#: The most sums in one sorted list.
MAX_SUMS = 1 << 16
#: About this many bits are shifted and merged in a unit of work.
BITS_A_UNIT = 8_000


def reach_test(times: list[int], room: int, machines: int) -> tuple[Reach, int]:
    """A test for sums up to ``room`` of the times (shortest first), and the work that it took to make.

    With large times it knows only the shorter half, which makes a search that uses it meet in the middle.
    """
    narrow = room <= MAX_WIDTH and room * len(times) * machines <= MAX_BITS
    if narrow and room >> 11 < 1 << len(times) // 2:
        mask = (2 << room) - 1
        sets = [bits := 1]
        sets += [bits := (bits | bits << time) & mask for time in times]

        def on_bits(count: int, least: int, most: int) -> bool:
            return least <= 0 or (least <= most and sets[count] >> least & (2 << most - least) - 1 > 0)

        return on_bits, 5 + len(times) * (room + 1_500) // BITS_A_UNIT

    lists = [[0]]
    longest = min(MAX_SUMS * 2 // machines, 1 << min(len(times) // machines + 2, 20))
    for time in times[: len(times) // 2]:
        sums = lists[-1]
        if len(sums) >= longest or len(lists) > 20:
            break
        lists.append(sorted(sums + [total + time for total in sums[: bisect_right(sums, room - time)]]))

    def on_lists(count: int, least: int, most: int) -> bool:
        if count >= len(lists):
            return True
        sums = lists[count]
        return sums[-1] >= least and sums[bisect_left(sums, least)] <= most

    return on_lists, 5 + sum(map(len, lists)) // 8


def fill(times: list[int], room: int) -> tuple[list[int], list[int], int]:
    """The times with the greatest sum up to ``room``, the others, and the work done.

    Takes O(n · room) bit steps or O(2^(n/2)) steps, whichever is less. Of equal sums, the order picks one.
    """
    on_bits = len(times) * (room + 4_000) // BITS_A_UNIT
    on_lists = 4 + (1 << min(len(times) // 2, 60))
    inside: list[int] = []
    outside: list[int] = []
    if on_bits <= on_lists:
        mask = (2 << room) - 1
        sets = [bits := 1]
        sets += [bits := (bits | bits << time) & mask if time <= room else bits for time in times]
        total = sets.pop().bit_length() - 1
        for time in reversed(times):
            if sets.pop() >> total & 1:
                outside.append(time)
            else:
                inside.append(time)
                total -= time
    else:
        chosen = _meet_in_the_middle(times, room)
        for place, time in enumerate(times):
            (inside if chosen >> place & 1 else outside).append(time)
    return inside, outside, 3 + min(on_bits, on_lists)


def _meet_in_the_middle(times: list[int], room: int) -> int:
    """The best subset as a bit mask, by the method of Horowitz and Sahni."""
    half = len(times) // 2
    first, second = _all_sums(times[:half]), _all_sums(times[half:])
    ordered = sorted(second)
    best, part = max(
        (total + ordered[bisect_right(ordered, room - total) - 1], total) for total in first if total <= room
    )
    return first.index(part) | second.index(best - part) << half


def _all_sums(times: list[int]) -> list[int]:
    """The sum of each subset, at the position that is its bit mask."""
    sums = [0]
    for time in times:
        sums += [total + time for total in sums]
    return sums


def halve(times: list[int], exactly: int) -> tuple[list[int], list[int], int]:
    """Two groups of nearly equal sums, the lighter first, and the work done.

    Karmarkar and Karp's differencing puts the two longest on opposite sides and goes on with their
    difference, until ``exactly`` numbers are left. Those are split in the best way.
    """
    if len(times) <= exactly:
        return fill(times, sum(times) // 2)
    heap = [(-time, place) for place, time in enumerate(times)]
    heapify(heap)
    opposed = []
    while len(heap) > exactly:
        longest, place = heappop(heap)
        second, other = heap[0]
        heapreplace(heap, (longest - second, place))
        opposed.append((place, other))
    rest = [-time for time, _ in heap]
    lighter, _, work = fill(rest, sum(rest) // 2)
    side = [False] * len(times)
    for time, place in heap:
        if -time in lighter:
            lighter.remove(-time)
            side[place] = True
    for place, other in reversed(opposed):
        side[other] = not side[place]
    return (
        [time for time, light in zip(times, side, strict=True) if light],
        [time for time, light in zip(times, side, strict=True) if not light],
        work + 2 * len(times),
    )
