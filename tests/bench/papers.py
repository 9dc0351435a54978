"""The papers' algorithms at the sizes that they are meant to take, at ε = 0.1."""

from makespan import generate
from tests.bench.report import percent, table
from tests.bench.runner import measure

LIMIT, SEEDS = 10, 3
SIZES = (
    ("mtdp", "oven", 100, {"machines": 2, "capacity": 4, "max_time": 1000}),
    ("mtdp", "oven", 40, {"machines": 3, "capacity": 4, "max_time": 1000}),
    ("fptas", "learning", 40, {"machines": 1}),
    ("fptas", "learning", 12, {"machines": 2}),
    ("two-approx", "deterioration", 2000, {}),
    ("equal-rates", "deterioration", 100_000, {"generator": "equal"}),
)


def section(seed):
    rows = []
    for name, model, jobs, settings in SIZES:
        instances = [generate(model, jobs, seed=seed + more, **settings) for more in range(SEEDS)]
        runs = list(measure(name, instances, LIMIT))
        seconds, worst = max(run.seconds for run in runs), max(run.gap for run in runs)
        megabytes = max(run.megabytes for run in runs)
        rows.append(
            [
                name,
                f"{jobs:,} × {instances[0].machines}",
                f"{seconds:.2f}",
                percent(worst),
                f"{megabytes:.0f}",
            ]
        )
    header = ["Algorithm", "Jobs × machines", "Seconds", "Proved gap", "MB"]
    return f"## The papers' algorithms\n\nThe worst of {SEEDS} instances.\n\n{table(header, rows)}\n"
