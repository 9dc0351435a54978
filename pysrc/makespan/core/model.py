"""How a model describes itself. The command's flags and the page's forms and lists come from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any, Generic, TypeVar

from makespan.core.fields import Field
from makespan.core.instance import Instance
from makespan.core.numbers import Number
from makespan.core.scene import Scene
from makespan.core.schedule import Schedule
from makespan.core.search import Search

InstanceT = TypeVar("InstanceT", bound=Instance)


@dataclass(frozen=True)
class Algorithm(Generic[InstanceT]):
    """A way to solve a model's instances."""

    name: str
    title: str
    summary: str
    #: Offers a schedule to the search. A paper's algorithm offers only its own final answer, and raises
    #: BudgetError ("ran out of ...") if it cannot reach it.
    run: Callable[[InstanceT, Search], None]
    #: Why it does not apply to an instance, as a clause that follows "because", or None.
    objection: Callable[[InstanceT], str | None] = lambda instance: None
    #: Its worst-case ratio on an instance at a given ε.
    guarantee: Callable[[InstanceT, float], float | None] = lambda instance, epsilon: None
    #: The guarantee in words.
    promise: str = "a proved gap"
    uses_epsilon: bool = False


@dataclass(frozen=True)
class Generator(Generic[InstanceT]):
    """A family of random instances."""

    name: str
    summary: str
    #: Takes the number of jobs, the source of chance, and validated settings: every option, and those of
    #: the model's parameters that the user gave. It chooses the other parameters itself.
    make: Callable[[int, Random, Mapping[str, Any]], InstanceT]
    options: tuple[Field, ...] = ()


@dataclass(frozen=True)
class Counterexample(Generic[InstanceT]):
    """An instance on which a paper's method, typed in as printed, goes wrong."""

    name: str
    title: str
    #: What goes wrong, whose fault it is, and the repair.
    story: str
    instance: Callable[[], InstanceT]
    #: The repaired algorithm's name.
    algorithm: str
    #: Runs the printed method: its figure, or a few words on how it fails to give one.
    printed: Callable[[InstanceT], Number | str]


@dataclass(frozen=True)
class Model(Generic[InstanceT]):
    """A scheduling problem and everything that the workbench can do with it."""

    instance_type: type[InstanceT]
    title: str
    summary: str
    #: The problem in three-field notation.
    notation: str
    paper: str
    #: Whether a run may hold several jobs.
    batches: bool
    #: "auto" comes first.
    algorithms: tuple[Algorithm[InstanceT], ...]
    #: Proves a bound in near-linear time, above 0 unless the optimum is 0, and offers no schedule.
    bound: Callable[[InstanceT, Search], None]
    scene: Callable[[InstanceT, Schedule], Scene]
    #: The first is the default.
    generators: tuple[Generator[InstanceT], ...]
    #: The parameters that are worth varying in a what-if plot.
    what_if: tuple[str, ...]
    counterexamples: tuple[Counterexample[InstanceT], ...] = ()

    @property
    def name(self) -> str:
        return self.instance_type.model

    @property
    def parameters(self) -> tuple[Field, ...]:
        return self.instance_type._parameters

    @property
    def columns(self) -> tuple[Field, ...]:
        """The job columns, without ``id``."""
        return self.instance_type._columns
