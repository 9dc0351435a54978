"""The base of every model's instance: a validated, frozen job list with a timing rule."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from types import SimpleNamespace
from typing import Any, ClassVar, Self

from makespan.core.errors import InputError, quote, raise_first
from makespan.core.fields import ID, NAME, UNIT, Field, as_list
from makespan.core.numbers import Number
from makespan.core.version import FORMAT_VERSION

MAX_FAULTS = 100


class Instance(ABC):
    """Jobs and parameters that have passed validation and cannot change.

    Columns are tuples with one value a job. Inside the package a job is its position in them.
    """

    model: ClassVar[str]
    _parameters: ClassVar[tuple[Field, ...]]
    #: The job columns, without ``id``. The first is required and sets the number of jobs.
    _columns: ClassVar[tuple[Field, ...]]

    ids: tuple[str, ...]
    name: str | None
    unit: str | None
    machines: int = 1

    def __init__(self, **given: Any) -> None:
        faults: list[InputError] = []
        for field in (NAME, UNIT, *self._parameters):
            try:
                self.__dict__[field.key] = field.clean(given[field.key])
            except InputError as error:
                faults.append(error)
        columns = self._line_up(given)
        self.__dict__["ids"] = self._name_jobs(columns.pop(ID), faults)
        for field, values in columns.items():
            self.__dict__[field.plural] = self._clean_column(field, values, faults)
        raise_first(faults)
        raise_first(list(islice(self._faults(), MAX_FAULTS)))

    def _line_up(self, given: Mapping[str, Any]) -> dict[Field, list[Any]]:
        first, *rest = self._columns
        columns = {first: as_list(given[first.plural], first.plural)}
        count = len(columns[first])
        if not count:
            raise InputError("there are no jobs: add at least one", field="jobs")
        for field in (ID, *rest):
            values = given[field.plural]
            columns[field] = [None] * count if values is None else as_list(values, field.plural)
            if len(columns[field]) != count:
                raise InputError(
                    f"{first.plural} has {count} values but {field.plural} has {len(columns[field])}"
                )
        return columns

    def _name_jobs(self, given: list[Any], faults: list[InputError]) -> tuple[str, ...]:
        cleaned = self._clean_column(ID, given, faults)
        ids = tuple(name or f"J{job + 1}" for job, name in enumerate(cleaned))
        if len(set(ids)) < len(ids):
            first: dict[str, int] = {}
            for job, name in enumerate(ids):
                if first.setdefault(name, job) != job and len(faults) < MAX_FAULTS:
                    cause = f"the id {quote(name)} is repeated: job {first[name] + 1} has it too"
                    faults.append(InputError(cause, place=f"job {job + 1}", job=job, field="id"))
        return ids

    def _clean_column(self, field: Field, values: list[Any], faults: list[InputError]) -> tuple[Any, ...]:
        cleaned = []
        for job, value in enumerate(values):
            try:
                cleaned.append(field.clean(value))
            except InputError as error:
                cleaned.append(None)
                if len(faults) < MAX_FAULTS:
                    faults.append(self._job_fault(job, field.key, error.cause))
        return tuple(cleaned)

    def _job_fault(self, job: int, field: str, cause: str) -> InputError:
        named = f" ({quote(self.ids[job])})" if "ids" in self.__dict__ else ""
        return InputError(cause, place=f"job {job + 1}{named}", job=job, field=field)

    # A model's own rules.

    @abstractmethod
    def _faults(self) -> Iterator[InputError]:
        """The breaches of rules that span fields, given that each value is valid alone."""

    @property
    def scale(self) -> int:
        """Clock ticks in one unit of time. A model that counts in whole ticks adds decimals exactly."""
        return 1

    @property
    def waits(self) -> bool:
        """Whether ``ready`` can be above 0. If not, a replay need not ask it."""
        return False

    def ready(self, run: Sequence[int]) -> Number:
        """The earliest tick at which these jobs may start as one run."""
        return 0

    @abstractmethod
    def duration(self, run: Sequence[int], start: Number) -> Number:
        """How many ticks these jobs take as one run that begins at the tick ``start``."""

    def objection(self, run: Sequence[int]) -> str | None:
        """Why these jobs may not form one run, or None if they may."""
        return None

    # The same for every model.

    @cached_property
    def jobs(self) -> tuple[SimpleNamespace, ...]:
        """The job list by row, with the JSON keys as attributes: ``job.id``, ``job.time``, and so on."""
        fields = (ID, *self._columns)
        keys = [field.key for field in fields]
        rows = zip(*(getattr(self, field.plural) for field in fields), strict=True)
        return tuple(SimpleNamespace(**dict(zip(keys, row, strict=True))) for row in rows)

    def _arguments(self) -> dict[str, Any]:
        names = [field.key for field in (NAME, UNIT, *self._parameters)]
        names += [field.plural for field in (ID, *self._columns)]
        return {name: getattr(self, name) for name in names}

    def replace(self, **changes: Any) -> Self:
        """A copy with some constructor arguments changed, validated afresh."""
        return type(self)(**(self._arguments() | changes))

    def to_dict(self) -> dict[str, Any]:
        """The instance in its JSON form. A column that is at its default throughout is left out."""
        document: dict[str, Any] = {"version": FORMAT_VERSION, "model": self.model}
        for field in (NAME, UNIT, *self._parameters):
            if (value := getattr(self, field.key)) is not None:
                document[field.key] = value
        jobs: list[dict[str, Any]] = [{"id": name} for name in self.ids]
        for field in self._columns:
            values = getattr(self, field.plural)
            if values.count(field.default) < len(values):
                for job, value in zip(jobs, values, strict=True):
                    if value is not None:
                        job[field.key] = value
        return document | {"jobs": jobs}

    def to_json(self) -> str:
        """The instance as JSON text, one job a line."""
        document = self.to_dict()
        jobs = ",\n  ".join(map(json.dumps, document.pop("jobs")))
        return f'{json.dumps(document)[:-1]},\n "jobs": [\n  {jobs}\n]}}'

    def __len__(self) -> int:
        return len(self.ids)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash(tuple(self._arguments().values()))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"an instance cannot change: use replace({name}=...) for a changed copy")

    def __repr__(self) -> str:
        parameters = "".join(f", {field.key}={getattr(self, field.key)}" for field in self._parameters)
        return f"<{type(self).__name__}: {len(self)} jobs{parameters}>"
