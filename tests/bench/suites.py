"""The benchmark's instances, and who runs on them."""

import csv
from dataclasses import dataclass
from itertools import product

from makespan import generate, read
from makespan.core.instance import Instance

GENERAL = ("auto", "cp-sat", "highs")
SINGLEBATCH = ("singlebatch cp-sat", "singlebatch mip", "singlebatch dp")


@dataclass
class Case:
    group: str
    name: str
    instance: Instance
    #: What the data folder says: no schedule is below ``floor``, and one of ``best_known`` exists.
    floor: float = 0
    best_known: float | None = None


@dataclass
class Suite:
    title: str
    limit: float
    solvers: tuple[str, ...]
    cases: list[Case]


def made(group, model, jobs, **settings):
    name = " ".join(f"{key}={value}" for key, value in {"jobs": jobs, **settings}.items())
    return Case(group, name, generate(model, jobs, **settings))


def listed(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def pcmax(data, seed):
    solvers = (*GENERAL, "prtpy", "fblpt")
    if data is None:
        cases = [
            made(f"{jobs} × {m}", "oven", jobs, machines=m, capacity=capacity, max_time=1000, seed=seed)
            for (jobs, m), capacity in product(((40, 3), (100, 8), (400, 30), (4000, 200)), (1, 4))
        ]
        return Suite("Plain ovens, generated", 2, solvers, cases)
    cases = [
        Case(row["file"].split("/")[0], row["file"], read(data / "pcmax" / row["file"]), best, best)
        for row in listed(data / "pcmax" / "optima.csv")
        for best in [int(row["optimum"])]
    ]
    return Suite("Plain ovens, public P||Cmax instances", 2, solvers, cases)


def hard(data, seed):
    cases = []
    for ratio, m in product((2, 2.5, 3), (10, 60)):
        shape = {"machines": m, "capacity": 1, "seed": seed}
        for least in (1, 20, 50):
            cases.append(made(f"times {least} to 100", "oven", int(ratio * m), min_time=least, **shape))
    for jobs, m in product((50, 100, 1000), (3, 10, 20)):
        shape = {"machines": m, "max_time": 1000, "seed": seed}
        cases.append(made("98% in the top tenth", "oven", jobs, generator="top-heavy", **shape))
    return Suite("Plain ovens, the classic hard families", 2, (*GENERAL, "prtpy", "fblpt"), cases)


def sized(data, seed):
    if data is None:
        cases = [
            made(f"{jobs} jobs", "oven", jobs, generator="sized", min_size=least, max_size=most, seed=seed)
            for jobs, (least, most) in product((50, 100, 1000), ((1, 20), (4, 8), (8, 16)))
        ]
        return Suite("One oven with sizes, generated", 2, (*GENERAL, *SINGLEBATCH), cases)
    cases = []
    for row in listed(data / "ovens" / "reference.csv"):
        oven = read(data / "ovens" / row["file"], model="oven", capacity=int(row["capacity"]))
        cases.append(
            Case(f"{len(oven)} jobs", row["file"], oven, int(row["lower_bound"]), int(row["best_known"]))
        )
    return Suite("One oven with sizes, public instances", 2, (*GENERAL, *SINGLEBATCH), cases)


def shops(data, seed):
    cases = [
        made(f"{jobs} jobs", "oven", jobs, generator="shop", machines=m, seed=seed + m)
        for jobs, m in product((100, 300, 1000, 5000), (2, 5, 10))
    ]
    return Suite("Shops with sizes, five families and releases", 5, GENERAL, cases)


def deterioration(data, seed):
    cases = [
        made(f"rates {low} to {high}", "deterioration", jobs, min_rate=low, max_rate=high, seed=seed + jobs)
        for (low, high), jobs in product(((0, 0.1), (0, 1), (0.5, 3), (0.6, 1.2)), (30, 100, 1000, 10_000))
    ]
    return Suite("Deterioration", 2, (*GENERAL, "two-approx"), cases)


def learning(data, seed):
    shapes = ((30, 1), (200, 1), (10_000, 1), (20, 2), (50, 5), (200, 20), (10_000, 100))
    cases = []
    for (jobs, m), share in product(shapes, (0.1, 0.5, 0.9)):
        settings = {"machines": m, "end_share": share, "seed": seed + int(10 * share)}
        cases.append(made(f"{jobs} × {m}", "learning", jobs, **settings))
        if share == 0.5:
            cases.append(made("d > 0, each size", "learning", jobs, start_share=0.2, **settings))
    return Suite("Learning", 2, (*GENERAL, "fptas"), cases)


def scale(data, seed):
    kinds = {
        "plain oven, 30 jobs a machine": lambda n: (
            "oven",
            n,
            {"machines": n // 30, "capacity": 1, "max_time": 10**6},
        ),
        "oven with sizes": lambda n: ("oven", n, {"generator": "sized"}),
        "shop": lambda n: ("oven", n, {"generator": "shop", "machines": 10}),
        "deterioration": lambda n: ("deterioration", n, {"min_rate": 0.5, "max_rate": 3}),
        "learning": lambda n: ("learning", n, {"machines": 20}),
    }
    cases = [
        made(f"{kind}, {jobs:,} jobs", model, jobs, seed=seed, **settings)
        for kind, shape in kinds.items()
        for model, jobs, settings in map(shape, (10_000, 100_000))
    ]
    return Suite("Scale", 5, ("auto",), cases)


SUITES = {suite.__name__: suite for suite in (pcmax, hard, sized, shops, deterioration, learning, scale)}
