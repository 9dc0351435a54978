"""Highest rate first; a job joins the open batch unless a batch of its own would take less time."""

from typing import Any


def schedule(instance: Any) -> list[list[list[str]]]:
    """Return a list of one machine, which is a list of batches, each a list of job ids."""
    # A job has id and rate. It lasts its rate times the wait since its batch's preparation ended.
    first_wait = instance.setup - instance.preparation
    batches: list[list[str]] = []
    wait = first_wait
    for job in sorted(instance.jobs, key=lambda job: -job.rate):
        if not batches or job.rate * wait > instance.setup + job.rate * first_wait:
            batches.append([])
            wait = first_wait
        batches[-1].append(job.id)
        wait *= 1 + job.rate
    return [batches]
