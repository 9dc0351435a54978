"""What the two general solvers share: the warm start, the model and the replay of what they find."""

from tests.bench.models import formulate
from tests.bench.models.linear import TooLarge
from tests.bench.start import warm_start


def solve_with(optimise, name, instance, limit, log):
    """``optimise`` calls ``found(values, bound)``. Model building is free of the limit."""
    start, bound = warm_start(instance)
    if log.schedule(log.now(), start, bound) <= bound:
        return
    try:
        model = formulate(instance, start, bound, name)
    except TooLarge:
        log.too_large()
        return
    moments = []
    optimise(model, limit, lambda values, bound: moments.append((log.now(), values, bound)))
    log.stop()
    for seconds, values, bound in moments:
        log.schedule(seconds, values and model.decode(values), bound)
