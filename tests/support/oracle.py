"""An exhaustive solver and a checker, in exact fractions on JSON. They share nothing with the product."""

import json
from fractions import Fraction
from functools import cache
from math import prod
from pathlib import Path

SLACK = Fraction(1, 10**9)


def known_optima(model=None):
    """The lines of small-optima.jsonl, each with kind, optimum and instance."""
    lines = (Path(__file__).parents[1] / "data" / "small-optima.jsonl").read_text().splitlines()
    return [case for case in map(json.loads, lines) if model in (None, case["instance"]["model"])]


def fraction(number):
    return Fraction(str(number))


def timing_rule(instance):
    """A function from a run's jobs and when its machine is free to its start and end; None if illegal."""
    jobs = instance["jobs"]

    def column(key, default=0):
        return [fraction(job.get(key, default)) for job in jobs]

    times, rates, sizes, releases = column("time"), column("rate"), column("size", 1), column("release")
    number = {key: fraction(value) for key, value in instance.items() if isinstance(value, int | float)}

    def oven(run, free):
        if sum(sizes[j] for j in run) > number["capacity"] or len({jobs[j].get("family") for j in run}) > 1:
            return None
        start = max(free, *(releases[j] for j in run))
        return start, start + max(times[j] for j in run)

    def deterioration(run, free):
        growth = prod(1 + rates[j] for j in run)
        return free, free + number["preparation"] + (number["setup"] - number["preparation"]) * growth

    def learning(run, free):
        if len(run) > 1:
            return None
        begin = number.get("learning_start", 0)
        learned = min(max(free, begin), number["learning_end"]) - begin
        return free, free + times[run[0]] - rates[run[0]] * learned

    return {"oven": oven, "deterioration": deterioration, "learning": learning}[instance["model"]]


def subsets(mask):
    part = mask
    while part:
        yield part
        part = (part - 1) & mask


def optimum(instance):
    """The least makespan, over every split into machines and runs and every order. Quick to 8 jobs."""
    rule, count = timing_rule(instance), len(instance["jobs"])
    members = [[j for j in range(count) if mask >> j & 1] for mask in range(1 << count)]
    legal = [mask > 0 and rule(members[mask], 0) is not None for mask in range(1 << count)]

    @cache
    def one_machine(mask):
        # A run that starts later never ends sooner, so the jobs before the last run end as soon as they can.
        ends = (rule(members[last], one_machine(mask ^ last))[1] for last in subsets(mask) if legal[last])
        return min(ends, default=Fraction(0))

    @cache
    def shared(mask, machines):
        if machines == 1 or not mask:
            return one_machine(mask)
        return min(max(one_machine(part), shared(mask ^ part, machines - 1)) for part in subsets(mask))

    return shared((1 << count) - 1, min(instance.get("machines", 1), count))


def near(value, expected):
    return abs(fraction(value) - expected) <= SLACK * expected


def verify(result, best=None):
    """Assert that a result is honest: a legal schedule, true figures, and sound claims given the optimum."""
    instance, document = result.instance.to_dict(), json.loads(result.to_json())
    rule = timing_rule(instance)
    position = {job["id"]: j for j, job in enumerate(instance["jobs"])}
    assert len(document["schedule"]) == instance.get("machines", 1)
    placed, last = [], Fraction(0)
    for runs in document["schedule"]:
        free = Fraction(0)
        for run in runs:
            placed += run["jobs"]
            timing = rule([position[name] for name in run["jobs"]], free)
            assert timing is not None, f"illegal run {run}"
            assert near(run["start"], timing[0]) and near(run["end"], timing[1]), run
            free = timing[1]
            if free.denominator > 10**60:  # Keeps long learning schedules quick.
                free = Fraction(float(free))
        last = max(last, free)
    assert sorted(placed) == sorted(position)
    assert near(document["makespan"], last)
    assert document["lower_bound"] <= document["makespan"]
    assert (document["status"] == "optimal") == (document["gap"] <= 1e-9)
    if best is not None:
        best = fraction(best)
        assert fraction(document["lower_bound"]) <= best * (1 + SLACK / 1000), "a bound above the optimum"
        assert last >= best * (1 - SLACK)
        if document["status"] == "optimal":
            assert last <= best * (1 + 2 * SLACK), "a false optimal"
        if document["guarantee"] is not None:
            assert last <= best * fraction(document["guarantee"]) * (1 + SLACK), "a broken guarantee"
