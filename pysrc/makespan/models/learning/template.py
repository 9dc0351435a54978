"""The jobs that gain least from learning go first, each to the machine that is free soonest."""

from typing import Any


def schedule(instance: Any) -> list[list[list[str]]]:
    """Return a list of machines, each a list of runs, each a list of one job id."""
    # A job has id, time and rate.
    machines: list[list[list[str]]] = [[] for _ in range(instance.machines)]
    free = [0] * instance.machines
    for job in sorted(instance.jobs, key=lambda job: job.rate / job.time if job.rate else 0):
        machine = free.index(min(free))
        machines[machine].append([job.id])
        learned = min(max(free[machine], instance.learning_start), instance.learning_end)
        free[machine] += job.time - job.rate * (learned - instance.learning_start)
    return machines
