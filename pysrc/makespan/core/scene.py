"""What a Gantt chart shows, in terms that know no model. The SVG writer and the page both draw from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from makespan.core.numbers import Number
from makespan.core.trace import Table


class Block(NamedTuple):
    """A rectangle in one machine's lane."""

    kind: Literal["batch", "job", "setup", "saved", "wait"]
    machine: int
    #: The run's position on its machine.
    run: int
    #: The job's position in the instance, or -1.
    job: int
    start: Number
    end: Number
    #: The part of the lane's height that it covers, from 0 at the bottom to 1.
    low: float = 0.0
    high: float = 1.0


@dataclass(frozen=True)
class Scene:
    """A schedule, ready to draw."""

    #: The word for a machine: "Oven" gives lanes "Oven 1", "Oven 2".
    lane: str
    blocks: Sequence[Block]
    #: Labelled moments, each a line across all lanes.
    markers: Sequence[tuple[Number, str]] = ()
    summary: Table | None = None
