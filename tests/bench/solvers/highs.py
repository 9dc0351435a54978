"""HiGHS, asked to close the gap fully."""

from functools import partial
from itertools import accumulate
from math import ceil, isfinite

import highspy
import numpy as np

from tests.bench.solvers.general import solve_with


def optimise(linear, limit, found):
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(linear.lower), len(linear.rows)
    model.col_cost_ = [float(column == linear.makespan) for column in range(model.num_col_)]
    model.col_lower_, model.col_upper_ = linear.lower, linear.upper
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    model.integrality_ = [kinds[whole] for whole in linear.whole]
    rows, model.row_lower_, model.row_upper_ = map(list, zip(*linear.rows, strict=True))
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = list(accumulate(map(len, rows), initial=0))
    model.a_matrix_.index_ = [column for terms in rows for _, column in terms]
    model.a_matrix_.value_ = [value for terms in rows for value, _ in terms]

    solver = highspy.Highs()
    for option, value in {"output_flag": False, "time_limit": float(limit), "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    solver.passModel(model)
    hinted = np.array(list(linear.hint), np.int32)
    solver.setSolution(len(hinted), hinted, np.array(list(linear.hint.values()), float))

    def note(values, bound):
        bound = bound if isfinite(bound) else 0
        found(values, ceil(bound - 1e-6) if linear.whole[linear.makespan] else bound)

    # Its bound during the repair of a hint belongs to a smaller problem, so only the last one counts.
    solver.cbMipImprovingSolution += lambda event: note(list(event.data_out.mip_solution), 0)
    solver.run()
    assert solver.getModelStatus() != highspy.HighsModelStatus.kInfeasible
    solution = solver.getSolution()
    note(list(solution.col_value) if solution.value_valid else None, solver.getInfo().mip_dual_bound)


solve = partial(solve_with, optimise)
