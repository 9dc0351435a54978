"""Learning: a job runs before learning, during it (by time over rate), across its end, or after it."""

from makespan.core.schedule import last_tick, replay
from tests.bench.models.linear import Linear, minus, plus
from tests.bench.start import ratio_order

STAGES = BEFORE, DURING, ACROSS, AFTER = range(4)


def formulate(instance, start, bound):
    """Exact when the optimum is past learning_start. O(n·m) variables, where positions need O(n²·m)."""
    model = Linear(bound, last_tick(instance, start) * (1 + 1e-3), whole=False)
    order = ratio_order(instance)
    machines = []
    for runs, timed in zip(start, replay(instance, start), strict=True):
        hinted = {run[0]: _stage(instance, times) for run, times in zip(runs, timed, strict=True)}
        machines.append(_machine(model, instance, order, hinted))
    for job in order:
        model.equal(plus(machine[stage][job] for machine in machines for stage in STAGES), 1)
    model.decode = lambda values: [
        [[job] for stage in STAGES for job in order if values[machine[stage][job]] > 0.5]
        for machine in machines
    ]
    return model


def _stage(instance, run):
    if run.start < instance.learning_start:
        return BEFORE
    if run.start >= instance.learning_end:
        return AFTER
    return DURING if run.end <= instance.learning_end else ACROSS


def _machine(model, instance, order, hinted):
    begin, end, horizon = instance.learning_start, instance.learning_end, model.upper[0]
    times, rates, span = instance.times, instance.rates, min(end, horizon) - begin
    chosen = [
        {job: model.variable(int(stage != BEFORE or begin > 0), hinted.get(job) == stage) for job in order}
        for stage in STAGES
    ]

    def learned(stage, job):
        """The learning that the job enjoys if it is in this stage, and 0 otherwise."""
        amount = model.real(span)
        model.at_least([(span, chosen[stage][job]), (-1, amount)])
        return amount

    clock = model.real(horizon, begin)
    model.at_least([(1, clock), *((-times[job], chosen[BEFORE][job]) for job in order)])
    for job in order:
        amount, before, clock = learned(DURING, job), clock, model.real(horizon, begin)
        model.at_least([(1, before), (-1, amount)], begin)
        model.at_least([(1, clock), (-1, before), (-times[job], chosen[DURING][job]), (rates[job], amount)])
    amounts = {job: learned(ACROSS, job) for job in order}
    model.at_least(minus(chosen[ACROSS].values()), -1)
    model.at_least([(1, clock), *minus(amounts.values())], begin)
    crossed = model.real(horizon)
    work = [term for j in order for term in ((-times[j], chosen[ACROSS][j]), (rates[j], amounts[j]))]
    model.at_least([(1, crossed), (-1, clock), *work])
    any_after = model.variable(1, AFTER in hinted.values())
    model.at_least([(len(order), any_after), *minus(chosen[AFTER].values())])
    model.at_least([(1, crossed), (-end, any_after)])
    learned_times = ((rates[job] * (end - begin) - times[job], chosen[AFTER][job]) for job in order)
    model.at_least([(1, model.makespan), (-1, crossed), *learned_times])
    return chosen
