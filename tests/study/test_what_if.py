import re
from random import Random

import pytest

from makespan import Deterioration, InputError, Learning, Oven
from makespan.study.what_if import Point, Skip, explore, find_parameter, plan, verdict
from tests.support.oracle import optimum

OVEN = Oven([9, 7, 6, 5, 4, 2], capacity=3, machines=2, sizes=[2, 1, 1, 2, 1, 1])
OVENS = find_parameter(OVEN, "machines")


def test_the_plan_starts_here_and_goes_first_where_it_could_help():
    assert plan(OVEN, OVENS) == [2, 3, 4, 5, 6, 1]
    assert plan(OVEN.replace(machines=40), OVENS) == [40, 41, 50, 60, 80, 39, 30, 20]
    assert plan(OVEN, OVENS, [1, 8, "x", 2, 8, 5]) == [2, 5, 8, 1, "x"]
    line = Deterioration([0.5], setup=10, preparation=1)
    assert plan(line, find_parameter(line, "setup")) == [10, 7.5, 5, 2.5, 12.5, 15, 20]


def test_bad_requests_are_refused():
    with pytest.raises(InputError, match="Choose from: machines, capacity"):
        find_parameter(OVEN, "setup")
    with pytest.raises(InputError, match="at most 25 values"):
        plan(OVEN, OVENS, range(1, 30))


@pytest.mark.parametrize(
    ("instance", "key"),
    [
        (OVEN, "machines"),
        (OVEN, "capacity"),
        (Deterioration([0.5, 0.2, 1, 0.7], setup=10, preparation=4), "setup"),
        (Learning([20, 30, 25, 40], [0.1, 0.3, 0.2, 0.4], learning_end=30, machines=2), "machines"),
    ],
)
@pytest.mark.parametrize("time_limit", [0, 0.2])
def test_each_point_brackets_its_optimum(instance, key, time_limit):
    field = find_parameter(instance, key)
    outcomes = explore(instance, field, plan(instance, field), time_limit=time_limit)
    points = [outcome for outcome in outcomes if isinstance(outcome, Point)]
    assert len(points) >= 5
    for value, makespan, bound in points:
        best = optimum(instance.to_dict() | {key: value})
        assert bound * (1 - 1e-9) <= best <= makespan * (1 + 1e-9)


def test_a_value_that_does_not_fit_is_left_out_with_its_reason():
    small, word = explore(OVEN, find_parameter(OVEN, "capacity"), [1, "x"], time_limit=0)
    assert small == Skip(1, "job 1 ('J1'): size 2 is larger than the oven, whose capacity is 1")
    assert word == Skip("x", "capacity must be a number, not 'x'")


def test_a_known_schedule_is_used_only_where_it_is_legal():
    oven = Oven([3, 3, 2, 2, 2], capacity=1, machines=2)
    known = [[["J1"], ["J2"]], [["J3"], ["J4"], ["J5"]]]
    points = explore(oven, OVENS, [2, 1], time_limit=0, known=known)
    assert [point.makespan for point in points] == [6, 12]


@pytest.mark.parametrize(
    ("now", "other", "claim"),
    [
        ((100, 100), (80, 80), "would pay: the best plan ends 20 h sooner (20%)."),
        ((100, 90), (75, 70), "would pay: the best plan ends between 15 and 30 h sooner (at least 16.6%)."),
        ((100, 100), (100, 100), "would not pay: no plan would end before 100 h, as now."),
        ((100, 100), (130, 120), "would not pay: the best plan ends between 20 and 30 h later."),
        ((100, 90), (95, 85), "saves at most 15 h, and no saving is proved. A longer search may settle it."),
        ((0, 0), (0, 0), "would not pay: no plan would end before 0 h, as now."),
    ],
)
def test_verdicts(now, other, claim):
    assert verdict(OVENS, Point(2, *now), Point(3, *other), "h") == f"Changing ovens from 2 to 3 {claim}"


def test_a_verdict_is_true_wherever_the_optima_lie_between_the_bounds():
    chance = Random(1)
    for _ in range(2000):
        (low, before, high), (least, after, most) = (sorted(chance.choices(range(1, 30), k=3)) for _ in "ab")
        sentence = verdict(OVENS, Point(2, high, low), Point(3, most, least)).partition("to 3 ")[2]
        figures = [float(figure) for figure in re.findall(r"\d+(?:\.\d+)?", sentence)]
        if sentence.startswith("would pay"):
            assert 0 < figures[0] <= before - after <= figures[-2]
        elif sentence.startswith("would not pay"):
            assert after >= before
        else:
            assert before - after <= figures[0]
