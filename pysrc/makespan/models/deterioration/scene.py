"""What the chart shows for this model."""

from makespan.core.scene import Block, Scene
from makespan.core.schedule import Schedule
from makespan.models.deterioration.instance import Deterioration


def scene(instance: Deterioration, schedule: Schedule) -> Scene:
    blocks = [
        Block("batch", machine, position, -1, run.start, run.end)
        for machine, runs in enumerate(schedule)
        for position, run in enumerate(runs)
    ]
    return Scene("Machine", blocks)
