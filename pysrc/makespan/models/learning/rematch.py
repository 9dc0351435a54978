"""Evens out many machines at once: cut every machine in two, and pair heads with tails afresh."""

from bisect import bisect_left
from random import Random

from makespan.models.learning.timing import Plan, Timing


def rematch(timing: Timing, plan: Plan, turns: int, random: Random) -> Plan:
    """The best plan seen in so many turns. Each takes O(n + m log m) time."""
    best, plan = plan, list(plan)
    marks = list(map(timing.marks, timing.paced(plan)))
    least = max(each[-1] for each in marks)
    for _ in range(turns):
        _turn(timing, plan, marks, random)
        if (makespan := max(each[-1] for each in marks)) < least:
            best, least = list(plan), makespan
    return best


def _turn(timing: Timing, plan: Plan, marks: list[list[float]], random: Random) -> None:
    """The cuts lie near one random time, so jobs keep about the starts that suit them.

    The head that ends first gets the tail that must start first: the best pairing for a common deadline.
    """
    deadline = sum(each[-1] for each in marks) / len(plan)
    when = deadline * random.random() ** 0.5
    blur = deadline * len(plan) / timing.count * random.random()
    cuts = [max(0, bisect_left(each, when + blur * random.random()) - 1) for each in timing.paced(marks)]
    tails = [jobs[cut:] for jobs, cut in zip(plan, cuts, strict=True)]
    tails.sort(key=lambda tail: timing.latest_start(tail, deadline))
    heads = sorted(range(len(plan)), key=lambda machine: marks[machine][cuts[machine]])
    for machine, tail in zip(timing.paced(heads), tails, strict=True):
        cut = cuts[machine]
        plan[machine] = plan[machine][:cut] + tail
        marks[machine][cut:] = timing.marks(tail, marks[machine][cut])
