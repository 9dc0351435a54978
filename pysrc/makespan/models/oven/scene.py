"""The chart of an oven schedule: jobs stacked in their batches, by family, and waits for releases."""

from collections.abc import Sequence
from itertools import chain

from makespan.core.scene import Scene, brief, by_amount, by_name, machine_table, percent
from makespan.core.schedule import Schedule, grouping_of, makespan_of
from makespan.core.trace import Table
from makespan.models.oven.instance import Oven


def scene(oven: Oven, schedule: Schedule) -> Scene:
    grouping = grouping_of(oven, schedule)
    awaited = [
        max(batch, key=oven.releases.__getitem__)
        for runs, batches in zip(schedule, grouping, strict=True)
        for position, batch in enumerate(batches)
        if runs[position].start > (runs[position - 1].end if position else 0)
    ]
    return Scene(
        "Oven",
        by_name("Family", oven.families) if any(oven.families) else by_amount("Time", oven.times),
        _summary(oven, schedule, grouping, waits=bool(awaited)),
        lengths=oven.times,
        capacity=oven.capacity,
        sizes=oven.sizes,
        awaited=awaited,
    )


def _summary(oven: Oven, schedule: Schedule, grouping: list[list[list[int]]], *, waits: bool) -> Table:
    """Fill is the mean share of the capacity in a batch; use is the share of the makespan spent running."""
    makespan = makespan_of(schedule)

    def cells(machines: Sequence[int]) -> list[str]:
        batches = [batch for machine in machines for batch in grouping[machine]]
        jobs = list(chain.from_iterable(batches))
        busy = sum(end - start for machine in machines for start, end, _ in schedule[machine])
        ends = [schedule[machine][-1].end if schedule[machine] else 0 for machine in machines]
        waiting = sum(ends) - busy
        return [
            f"{len(batches):,}",
            f"{len(jobs):,}",
            percent(sum(map(oven.sizes.__getitem__, jobs)), len(batches) * oven.capacity),
            percent(busy, len(machines) * makespan),
            *([brief(waiting if waiting > busy * 1e-12 else 0)] if waits else []),
            brief(max(ends)),
        ]

    columns = ["Batches", "Jobs", "Fill", "Use", *(["Waiting"] if waits else []), "Ends"]
    return machine_table("Oven", columns, schedule, cells)
