import pytest

from tests.support.oracle import known_optima, optimum


@pytest.mark.parametrize("model", ["oven", "deterioration", "learning"])
def test_the_oracle_agrees_with_the_known_optima(model):
    cases = [case for case in known_optima(model) if len(case["instance"]["jobs"]) <= 7]
    assert len(cases) > 10
    for case in cases:
        assert float(optimum(case["instance"])) == pytest.approx(case["optimum"], rel=1e-12)
