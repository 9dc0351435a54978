"""Closing the gap by asking bin completion whether the jobs fit by a trial makespan."""

from makespan.balance.board import Board, Sliced, Task
from makespan.balance.completion import pack

#: Bin completion keeps a list of the jobs for each machine, so jobs times machines is capped.
MAX_CELLS = 1_000_000
REASON = "An exhaustive search found no way to end sooner."


def close_from_above(board: Board) -> Task:
    """Try to beat the best schedule: the one failure that this meets proves it optimal."""
    while len(board.times) * board.machines <= MAX_CELLS:
        yield from _try(board, board.upper - 1)


def close_from_below(board: Board) -> Task:
    """Try the bound itself, where the search is narrowest, and then ever longer strides above it."""
    stride = 0
    while len(board.times) * board.machines <= MAX_CELLS and board.upper - board.lower > 1:
        width = board.upper - board.lower
        yield from _try(board, board.lower + min(stride, width // 2 - 1))
        stride = max(2 * stride + 1, width >> 10)


def _try(board: Board, limit: int) -> Sliced[None]:
    """Settle one trial makespan, unless another method settles it first."""
    search = pack(board.times[::-1], board.machines, limit)
    try:
        while board.lower <= limit < board.upper:
            yield next(search)
    except StopIteration as end:
        if end.value is None:
            board.prove(limit + 1, REASON)
        else:
            board.offer(end.value)
    yield len(board.times)
