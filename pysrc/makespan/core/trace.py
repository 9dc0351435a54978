"""The steps that a paper's algorithm tells of, in a form that can be shown without knowing the algorithm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from makespan.core.numbers import Number


@dataclass(frozen=True)
class Table:
    """Rows under column titles."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str | Number]]
    #: Positions of the rows that were dropped (trimmed, dominated, cut); a column says why.
    dropped: Sequence[int] = ()


@dataclass(frozen=True)
class Curve:
    """Points on a line, some of them singled out by their x."""

    x_label: str
    y_label: str
    points: Sequence[tuple[Number, Number]]
    marked: Sequence[Number] = ()


@dataclass(frozen=True)
class Step:
    """One stage of an algorithm. Times are in the instance's unit, and jobs go by their ids."""

    title: str
    #: What happened, in plain words.
    text: str
    #: Such as {"made": 12, "trimmed": 3, "kept": 9}; steps of one kind use the same keys.
    counts: Mapping[str, int] = field(default_factory=dict)
    table: Table | None = None
    curve: Curve | None = None
