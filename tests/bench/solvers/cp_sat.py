"""OR-Tools CP-SAT with two workers. It has no real numbers, so those become fixed-point."""

from functools import partial
from math import ceil, floor, inf

from ortools.sat.python import cp_model

from tests.bench.solvers.general import solve_with

#: Steps in one unit of a real variable (fewer if a row would overflow), and of a real coefficient.
GRID, COEFFICIENT_GRID = 10**5, 10**5


def optimise(linear, limit, found):
    model = cp_model.CpModel()
    widest = max(sum(abs(a) * linear.upper[x] for a, x in terms) for terms, _, _ in linear.rows)
    grid = max(1, min(GRID, int(2**61 / COEFFICIENT_GRID / widest)))
    steps = [1 if whole else grid for whole in linear.whole]
    variables = [
        model.new_int_var(floor(lower * step), ceil(upper * step), "")
        for lower, upper, step in zip(linear.lower, linear.upper, steps, strict=True)
    ]
    for terms, lower, upper in linear.rows:
        whole = isinstance(lower, int) and all(isinstance(a, int) and steps[x] == 1 for a, x in terms)
        scale = 1 if whole else grid * COEFFICIENT_GRID
        total = cp_model.LinearExpr.weighted_sum(
            [variables[x] for _, x in terms], [round(a * scale / steps[x]) for a, x in terms]
        )
        model.add(total >= floor(lower * scale) if upper == inf else total == lower * scale)
    if linear.intervals:
        runs = []
        for start, length, used in linear.intervals:
            end = model.new_int_var(0, linear.upper[linear.makespan], "")
            model.add_hint(end, linear.hint[start] + linear.hint[length])
            runs.append(
                model.new_optional_interval_var(variables[start], variables[length], end, variables[used], "")
            )
        model.add_cumulative(runs, [1] * len(runs), linear.machines)
    for variable, value in linear.hint.items():
        model.add_hint(variables[variable], value)
    model.minimize(variables[linear.makespan])
    step = steps[linear.makespan]

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found(list(self.response_proto.solution), self.best_objective_bound / step)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = limit
    solver.best_bound_callback = lambda bound: found(None, bound / step)
    status = solver.solve(model, Listener())
    assert status not in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID), solver.status_name(status)
    if status == cp_model.OPTIMAL:
        found(None, solver.best_objective_bound / step)


solve = partial(solve_with, optimise)
