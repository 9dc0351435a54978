"""Mixed-integer models of each problem, for the general solvers. They take whole times and sizes in ovens."""

from tests.bench.models import deterioration, learning, ovens


def formulate(instance, start, bound, solver):
    """The best model that we have for this instance and solver, with ``start`` as its hint."""
    if instance.model == "deterioration":
        return deterioration.formulate(instance, start, bound)
    if instance.model == "learning":
        return learning.formulate(instance, start, bound)
    return ovens.formulate(instance, start, bound, solver)
