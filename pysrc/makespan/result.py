"""A replayed schedule with its proved bound."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from makespan.core import numbers
from makespan.core.instance import Instance
from makespan.core.numbers import TOLERANCE, Number
from makespan.core.schedule import Schedule, makespan_of
from makespan.core.version import FORMAT_VERSION


@dataclass(frozen=True)
class Result:
    """What ``solve`` returns. The makespan, gap and status are worked out from the schedule."""

    instance: Instance = field(repr=False)
    algorithm: str
    schedule: Schedule = field(repr=False)
    lower_bound: Number
    #: Why no schedule ends before ``lower_bound``, in a sentence.
    bound_reason: str
    #: The algorithm's worst-case ratio for this run, if it has one.
    guarantee: float | None
    seconds: float
    #: Counts that describe the run, such as "states".
    stats: Mapping[str, Number]

    @property
    def model(self) -> str:
        return self.instance.model

    @property
    def makespan(self) -> Number:
        return makespan_of(self.schedule)

    @property
    def gap(self) -> float:
        """makespan / lower_bound − 1: the most by which the schedule can exceed the optimum."""
        return numbers.gap(self.makespan, self.lower_bound)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.gap <= TOLERANCE else "feasible"

    def to_dict(self) -> dict[str, Any]:
        """The result in its JSON form."""
        return {
            "version": FORMAT_VERSION,
            "model": self.model,
            "algorithm": self.algorithm,
            "status": self.status,
            "makespan": self.makespan,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "guarantee": self.guarantee,
            "seconds": round(self.seconds, 6),
            "bound_reason": self.bound_reason,
            "stats": dict(self.stats),
            "schedule": [
                [{"start": start, "end": end, "jobs": list(jobs)} for start, end, jobs in runs]
                for runs in self.schedule
            ],
        }

    def to_json(self) -> str:
        """The result as strict JSON text."""
        return json.dumps(self.to_dict(), allow_nan=False)

    def to_svg(self) -> str:
        """The Gantt chart as an SVG document."""
        from makespan.formats.svg import draw

        return draw(self.instance, self.schedule, self.lower_bound)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return (
            f"<Result of {self.algorithm}: {self.status}, makespan {numbers.show(self.makespan)}, "
            f"lower bound {numbers.show(self.lower_bound)}>"
        )
