import io
import json

import pytest

from makespan import InputError
from makespan.study.folder import load_plan
from makespan.study.plan import read_plan

OVENS = {"model": "oven", "settings": {"machines": 2, "capacity": 2}}
SMALL = {"families": [OVENS], "sizes": [4]}


def plan_of(document):
    return read_plan(io.StringIO(json.dumps(document)), lambda pattern: pytest.fail("no file is named"))


def keys(document):
    return [trial.key for trial in plan_of(document).trials]


def test_epsilon_multiplies_only_the_algorithms_that_use_it():
    plan = plan_of({"families": [OVENS], "sizes": [4, 6], "seeds": [1, 2, 3], "epsilons": [0.5, 0.1]})
    runs = [(trial.algorithm, trial.epsilon) for trial in plan.trials]
    assert sorted(set(runs), key=str) == [("auto", None), ("fblpt", None), ("mtdp", 0.1), ("mtdp", 0.5)]
    assert len(runs) == len({trial.key for trial in plan.trials}) == 2 * 3 * 4


def test_each_family_gets_its_own_models_algorithms_and_may_have_its_own_sizes():
    families = [OVENS, {"model": "learning", "sizes": [3]}]
    plan = plan_of({"families": families, "sizes": [5], "algorithms": ["fblpt", "fptas"]})
    assert [(trial.algorithm, trial.case.jobs) for trial in plan.trials] == [("fblpt", 5), ("fptas", 3)]


def test_a_key_follows_what_changes_the_outcome_and_not_names():
    assert keys(SMALL) == keys(SMALL | {"name": "Mine", "families": [OVENS | {"name": "Renamed"}]})
    other_ovens = [{"model": "oven", "settings": {"machines": 3, "capacity": 2}}]
    for change in ({"time_limit": 1}, {"seeds": [1]}, {"sizes": [5]}, {"families": other_ovens}):
        assert set(keys(SMALL)).isdisjoint(keys(SMALL | change))


def test_runs_that_differ_only_in_name_run_once():
    plan = plan_of(SMALL | {"families": [OVENS | {"name": "A"}, OVENS | {"name": "B"}]})
    assert len(plan.trials) == 2 * len(plan.waiting({}))


def test_files_are_found_from_the_plans_folder_and_take_seeds_but_no_sizes(tmp_path):
    (tmp_path / "data").mkdir()
    for name, times in {"a.csv": "3\n4", "b.csv": "5\n6\n7", "c[1].txt": "8"}.items():
        (tmp_path / "data" / name).write_text("time,colour\n" + times.replace("\n", ",red\n") + ",red\n")
    family = OVENS | {"files": ["data/*.csv", "data/c[1].txt", "data/a.csv"]}
    document = {"families": [family], "sizes": [10, 20], "seeds": [0, 1], "algorithms": ["auto"]}
    (tmp_path / "plan.json").write_text(json.dumps(document))
    plan = load_plan(tmp_path / "plan.json")
    files = [("data/a.csv", 2), ("data/b.csv", 3), ("data/c[1].txt", 1)]
    assert [(run.case.file, run.case.jobs, run.seed) for run in plan.trials] == [
        (*file, seed) for file in files for seed in (0, 1)
    ]
    assert "data/a.csv" in plan.notices[0] and "colour" in plan.notices[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version 2 is not one"),
        ({"seed": [1]}, "Did you mean 'seeds'"),
        ({"families": []}, "families must be a list"),
        ({"families": ["oven"]}, "family 1: a family is an object"),
        ({"families": [{}]}, "family 1: model is missing"),
        ({"families": [OVENS, {"model": "owen"}]}, "family 2: unknown model 'owen'"),
        ({"families": [OVENS, OVENS]}, "family 2: family 1 is also called"),
        ({"families": [{"model": "oven", "generator": "unifrom"}]}, "family 1: unknown generator"),
        ({"families": [{"model": "oven", "settings": {"capacty": 2}}]}, "Did you mean 'capacity'"),
        ({"families": [{"model": "oven", "settings": {"capacity": -2}}]}, "capacity must be above 0"),
        ({"families": [{"model": "oven", "settings": {"seed": 2}}]}, "seed is not a setting"),
        ({"families": [{"model": "oven", "settings": [2]}]}, "settings must be an object"),
        ({"families": [{"file": "a.csv"}]}, "Did you mean 'files'"),
        ({"families": [{"files": "a.csv"}]}, "files must be a list"),
        ({"sizes": None}, "family 1: sizes is missing"),
        ({"sizes": [4, 0]}, "sizes, item 2: jobs must be above 0"),
        ({"seeds": 5}, "seeds must be a list"),
        ({"seeds": [1, 1]}, "seeds, item 2: 1 is repeated"),
        ({"epsilons": [None]}, "epsilons, item 1: epsilon is missing"),
        ({"epsilons": [float("nan")]}, "must be a finite number"),
        ({"time_limit": "long"}, "time_limit must be a number"),
        ({"algorithms": ["mtpd"]}, "Did you mean 'mtdp'"),
        ({"algorithms": ["mtdp"], "families": [OVENS, {"model": "learning"}]}, "none is for the learning"),
        ({"seeds": list(range(40)), "epsilons": list(range(1, 3000))}, "more than 100,000 runs"),
    ],
)
def test_a_bad_plan_is_refused_with_place_and_cause(change, message):
    with pytest.raises(InputError) as caught:
        plan_of(SMALL | change)
    assert message in str(caught.value)
