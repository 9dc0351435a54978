"""Closing the gap by asking an exact method whether the jobs fit by a trial makespan."""

from collections.abc import Callable
from contextlib import suppress

from makespan.balance.board import Board, Sliced, Task
from makespan.balance.completion import pack
from makespan.balance.cover import Undecided, cover
from makespan.balance.greedy import Groups

Decider = Callable[[list[int], int, int], Sliced[Groups | None]]

#: Bin completion keeps a list of the jobs for each machine, so jobs times machines is capped.
MAX_CELLS = 1_000_000
MAX_COVER_JOBS = 600
REASON = "An exhaustive search found no way to end sooner."


def close_from_above(board: Board) -> Task:
    """Try to beat the best schedule: the one failure that this meets proves it optimal."""
    while len(board.times) * board.machines <= MAX_CELLS:
        yield from _try(board, pack, board.upper - 1)


def close_from_below(board: Board) -> Task:
    """Work up from the bound, where the search is narrowest."""
    if len(board.times) * board.machines <= MAX_CELLS:
        yield from _climb(board, pack, 2)


def close_by_cover(board: Board) -> Task:
    """The same by exact cover, for as long as its lists stay short."""
    if len(board.times) <= min(5 * board.machines, MAX_COVER_JOBS):
        with suppress(Undecided):
            yield from _climb(board, cover, 1)


def _climb(board: Board, decide: Decider, margin: int) -> Task:
    """Try the bound itself, then ever longer strides above it, keeping ``margin`` below the best schedule."""
    stride = 0
    while (width := board.upper - board.lower) >= margin:
        yield from _try(board, decide, board.lower + min(stride, (width - margin) // 2))
        stride = max(2 * stride + 1, width >> 10)


def _try(board: Board, decide: Decider, limit: int) -> Sliced[None]:
    """Settle one trial makespan, unless another method settles it first."""
    search = board.trials.setdefault((decide, limit), decide(board.times[::-1], board.machines, limit))
    try:
        while board.lower <= limit < board.upper:
            yield next(search)
    except StopIteration as end:
        if end.value is None:
            board.prove(limit + 1, REASON)
        else:
            board.offer(end.value)
    board.trials.pop((decide, limit), None)
    yield 1 + len(board.times) // 4
