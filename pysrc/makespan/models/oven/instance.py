"""Batch ovens: the instance and its timing rule."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import SupportsFloat

from makespan.core.errors import InputError, quote
from makespan.core.fields import TIME_SYNONYMS, Field, machines_field
from makespan.core.instance import Instance
from makespan.core.numbers import Number, divide, show, to_integers


class Oven(Instance):
    """Identical ovens that run jobs in batches; a batch lasts as long as its longest job.

    A batch's sizes sum to at most ``capacity``, its jobs share a family, and it starts no earlier than
    their releases. Times and sizes are scaled to whole numbers, so decimals add exactly.
    """

    model = "oven"
    _parameters = (
        machines_field("Ovens", "How many identical ovens there are."),
        Field(
            "capacity",
            "Capacity",
            "How much one batch holds: a number of jobs, or a total size if jobs have sizes.",
            "B",
            positive=True,
        ),
    )
    _columns = (
        Field(
            "time",
            "Time",
            "The least time that the job must spend in the oven.",
            "p",
            "time",
            plural="times",
            synonyms=(*TIME_SYNONYMS, "p", "bake time", "cycle time"),
        ),
        Field(
            "size",
            "Size",
            "How much of the capacity the job takes.",
            "s",
            required=False,
            default=1,
            positive=True,
            plural="sizes",
            synonyms=("s", "lot size", "volume", "space"),
        ),
        Field(
            "family",
            "Family",
            "Only jobs of one family can share a batch.",
            kind="text",
            required=False,
            plural="families",
            synonyms=("recipe", "program", "programme", "job family"),
        ),
        Field(
            "release",
            "Release",
            "When the job arrives.",
            "r",
            "time",
            required=False,
            default=0,
            plural="releases",
            synonyms=("r", "release time", "release date", "arrival", "arrival time", "ready", "ready time"),
        ),
    )

    capacity: Number
    times: tuple[Number, ...]
    sizes: tuple[Number, ...]
    families: tuple[str | None, ...]
    releases: tuple[Number, ...]

    def __init__(
        self,
        times: Iterable[SupportsFloat],
        *,
        capacity: SupportsFloat,
        machines: int = 1,
        sizes: Iterable[SupportsFloat | None] | None = None,
        families: Iterable[str | None] | None = None,
        releases: Iterable[SupportsFloat | None] | None = None,
        ids: Iterable[str | None] | None = None,
        name: str | None = None,
        unit: str | None = None,
    ) -> None:
        super().__init__(
            times=times,
            capacity=capacity,
            machines=machines,
            sizes=sizes,
            families=families,
            releases=releases,
            ids=ids,
            name=name,
            unit=unit,
        )

    def _faults(self) -> Iterator[InputError]:
        for job, size in enumerate(self.sizes):
            if size > self.capacity:
                cause = f"size {show(size)} is larger than the oven, whose capacity is {show(self.capacity)}"
                yield self._job_fault(job, "size", cause)

    @cached_property
    def _clock(self) -> tuple[tuple[int, ...], int]:
        return to_integers(self.times + self.releases)

    @cached_property
    def _space(self) -> tuple[tuple[int, ...], int]:
        return to_integers((*self.sizes, self.capacity))

    @cached_property
    def scale(self) -> int:
        return self._clock[1]

    @cached_property
    def time_ticks(self) -> tuple[int, ...]:
        """The times, in ticks."""
        return self._clock[0][: len(self)]

    @cached_property
    def release_ticks(self) -> tuple[int, ...]:
        """The releases, in ticks."""
        return self._clock[0][len(self) :]

    @cached_property
    def size_units(self) -> tuple[int, ...]:
        """The sizes as whole numbers, on the scale of ``capacity_units``."""
        return self._space[0][:-1]

    @cached_property
    def capacity_units(self) -> int:
        """The capacity as a whole number, on the scale of ``size_units``."""
        return self._space[0][-1]

    @cached_property
    def extras(self) -> tuple[str, ...]:
        """What takes this instance past the paper's model, in words; empty for a plain instance."""
        present = {
            "different sizes": len(set(self.sizes)) > 1,
            "different families": len(set(self.families)) > 1,
            "release times": self.waits,
        }
        return tuple(words for words, found in present.items() if found)

    @cached_property
    def batch_size(self) -> int:
        """The most jobs of the smallest size that fit in one batch: the paper's B on a plain instance."""
        return self.capacity_units // min(self.size_units)

    @cached_property
    def waits(self) -> bool:
        return any(self.releases)

    def ready(self, run: Sequence[int]) -> int:
        ticks = self.release_ticks
        return ticks[run[0]] if len(run) == 1 else max(map(ticks.__getitem__, run))

    def duration(self, run: Sequence[int], start: Number) -> int:
        ticks = self.time_ticks
        return ticks[run[0]] if len(run) == 1 else max(map(ticks.__getitem__, run))

    def objection(self, run: Sequence[int]) -> str | None:
        if len(run) == 1:
            return None
        load = sum(map(self.size_units.__getitem__, run))
        if load > self.capacity_units:
            held = divide(load, self._space[1])
            return f"the batch holds {held}, which is over the capacity of {self.capacity}"
        families = self.families
        for job in run:
            if families[job] != families[run[0]]:
                return f"a batch holds one family, but {self._kin(run[0])} and {self._kin(job)}"
        return None

    def _kin(self, job: int) -> str:
        family = self.families[job]
        return f"job {quote(self.ids[job])} " + (f"is of {quote(family)}" if family else "has none")
