"""The one-oven solvers of discrete-optimization, with its symmetry breaking and our warm start."""

from collections import defaultdict

from discrete_optimization.generic_tools.callbacks.callback import Callback
from discrete_optimization.generic_tools.cp_tools import ParametersCp
from discrete_optimization.generic_tools.do_solver import StatusSolver
from discrete_optimization.singlebatch.problem import (
    BatchProcessingSolution,
    Job,
    SingleBatchProcessingProblem,
)
from discrete_optimization.singlebatch.solvers.cpsat import CpSatSingleBatchSolver
from discrete_optimization.singlebatch.solvers.dp import DpSingleBatchSolver
from discrete_optimization.singlebatch.solvers.lp import BpmLpFormulation, MathOptSingleBatchSolver

from tests.bench.start import warm_start

#: Its models have a variable for every pair of jobs.
MAX_JOBS = 500


def solve(name, oven, limit, log):
    start, bound = warm_start(oven)
    best = log.schedule(log.now(), start, bound)
    if len(oven) > MAX_JOBS:
        log.too_large()
        return
    jobs = [Job(job, oven.times[job], oven.sizes[job]) for job in range(len(oven))]
    problem = SingleBatchProcessingProblem(jobs, oven.capacity)
    solver, options = _prepare(name, problem)
    if name != "singlebatch dp":
        batch_of = {job: at for at, batch in enumerate(start[0]) for job in batch}
        solver.set_warm_start(BatchProcessingSolution(problem, [batch_of[job] for job in range(len(oven))]))

    class Listener(Callback):
        def on_step_end(self, step, res, solver):
            nonlocal best
            batches = defaultdict(list)
            for job, batch in enumerate(res[-1][0].job_to_batch):
                batches[batch].append(job)
            best = min(best, log.schedule(log.now(), [list(batches.values())]))

    solver.solve(callbacks=[Listener()], time_limit=limit, **options)
    if solver.status_solver == StatusSolver.OPTIMAL:
        log.schedule(log.now(), None, best)
    elif name == "singlebatch cp-sat":
        log.schedule(log.now(), None, solver.solver.best_objective_bound)


def _prepare(name, problem):
    if name == "singlebatch cp-sat":
        solver, parameters = CpSatSingleBatchSolver(problem), ParametersCp.default_cpsat()
        parameters.nb_process = 2
        solver.init_model(symmetry_breaking=True)
        return solver, {"parameters_cp": parameters}
    if name == "singlebatch mip":
        solver = MathOptSingleBatchSolver(problem)
        solver.init_model(formulation=BpmLpFormulation.SYMMETRY_BREAKING)
        return solver, {}
    solver = DpSingleBatchSolver(problem)
    solver.init_model()
    return solver, {"threads": 2, "quiet": True}
