"""The chart of learning effects: the time that each job saves, and where learning starts and ends."""

from collections.abc import Sequence

from makespan.core.numbers import Number
from makespan.core.scene import Scene, brief, by_amount, machine_table, percent
from makespan.core.schedule import Schedule, makespan_of
from makespan.models.learning.instance import Learning


def scene(instance: Learning, schedule: Schedule) -> Scene:
    begin, end, rates = instance.learning_start, instance.learning_end, instance.rates
    position_of = {name: job for job, name in enumerate(instance.ids)}
    changes: list[Number] = [0] * len(instance)
    saved: list[Number] = [0] * len(schedule)
    for machine, runs in enumerate(schedule):
        for start, _, (name,) in runs:
            if start > begin:
                job = position_of[name]
                changes[job] = change = rates[job] * (begin - (start if start < end else end))
                saved[machine] -= change
    makespan = makespan_of(schedule)

    def cells(machines: Sequence[int]) -> list[str]:
        ends = [schedule[machine][-1].end if schedule[machine] else 0 for machine in machines]
        saving = sum(map(saved.__getitem__, machines))
        return [
            f"{sum(len(schedule[machine]) for machine in machines):,}",
            brief(saving),
            percent(saving, saving + sum(ends)),
            percent(sum(ends), len(machines) * makespan),
            brief(max(ends)),
        ]

    markers = [("Learning starts (d)", begin), ("Learning ends (D)", end)]
    return Scene(
        "Machine",
        by_amount("Rate", rates),
        machine_table("Machine", ["Jobs", "Time saved", "Share saved", "Use", "Ends"], schedule, cells),
        changes=changes,
        change="Time saved",
        markers=markers if begin else markers[1:],
    )
