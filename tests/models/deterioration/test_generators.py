from itertools import combinations
from math import prod
from random import Random

import pytest

import makespan
from makespan.models.deterioration import MODEL
from makespan.models.deterioration.generators import DECISIVE_PRODUCT, from_product_partition
from makespan.study.generate import generate


@pytest.mark.parametrize("name", [each.name for each in MODEL.generators])
@pytest.mark.parametrize(
    "given", [{}, {"setup": 3}, {"preparation": 50}, {"preparation": 0}, {"setup": 1e-100}, {"setup": 1e100}]
)
def test_any_size_and_any_parameters(name, given):
    for jobs in (1, 2, 3, 40):
        instance = generate("deterioration", jobs, generator=name, **given)
        assert len(instance) == jobs
        assert all(getattr(instance, key) == pytest.approx(value) for key, value in given.items())
        assert instance == generate("deterioration", jobs, generator=name, **given)


@pytest.mark.parametrize(("low", "high"), [(0, 0.1), (0.6, 1.2), (0.59, 0.59001), (5, 1e50)])
def test_uniform_fills_its_range(low, high):
    rates = generate("deterioration", 200, min_rate=low, max_rate=high).rates
    assert low <= min(rates) < low + (high - low) / 10
    assert high - (high - low) / 10 < max(rates) <= high * (1 + 1e-15)
    assert len(set(rates)) > 150


def test_a_range_the_wrong_way_round():
    with pytest.raises(makespan.InputError, match=r"min_rate .* above max_rate"):
        generate("deterioration", 5, min_rate=2, max_rate=1)


def test_equal_rates():
    assert generate("deterioration", 3, rate=0.2).rates == (0.2, 0.2, 0.2)
    assert len(set(generate("deterioration", 9, generator="equal").rates)) == 1


def test_the_threshold_is_met_exactly_when_the_factors_split_evenly():
    random, answers = Random(0), []
    while len(answers) < 300:
        factors = [random.choice((1, 2, 2, 3, 4, 6, 8, 9, 12)) for _ in range(random.randint(2, 7))]
        if prod(factors) > 25:
            parts = (part for size in range(len(factors)) for part in combinations(factors, size))
            answers.append(any(prod(part) ** 2 == prod(factors) for part in parts))
            instance, threshold = from_product_partition(factors)
            assert (makespan.solve(instance, time_limit=600).makespan <= threshold) == answers[-1]
    assert 10 < sum(answers) < 290


@pytest.mark.parametrize(
    ("factors", "cause"),
    [
        ([5, 5], "above 25"),
        ([], "above 25"),
        ([10**60] * 2, "at most"),
        ([0, 30], "above 0"),
        ([2.5], "whole"),
    ],
)
def test_the_reduction_refuses_what_its_proof_does_not_cover(factors, cause):
    with pytest.raises(makespan.InputError, match=cause):
        from_product_partition(factors)


def test_large_products_keep_every_digit():
    instance, threshold = from_product_partition([10**20 + 1] * 2)
    assert instance.first_wait == 1
    assert threshold == 2 * instance.preparation + 2 * (10**20 + 1)


def test_generated_reductions_are_decisive():
    instance = generate("deterioration", 500, generator="product-partition")
    assert prod(instance.growths) <= DECISIVE_PRODUCT
    assert str(from_product_partition(rate + 1 for rate in instance.rates)[1]) in instance.name
