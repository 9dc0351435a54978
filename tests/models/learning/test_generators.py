import pytest

from makespan import InputError
from makespan.study.generate import generate


def test_the_dates_are_shares_of_the_time_per_machine():
    instance = generate("learning", 100, machines=4, start_share=0.1, end_share=0.9, min_time=10, max_time=20)
    horizon = sum(instance.times) / 4
    assert instance.learning_start == pytest.approx(0.1 * horizon, rel=1e-3)
    assert instance.learning_end == pytest.approx(0.9 * horizon, rel=1e-3)
    assert (min(instance.times), max(instance.times)) == (10, 20)


@pytest.mark.parametrize(("generator", "most"), [("gentle", 0.5), ("steep", 1)])
def test_learning_takes_up_to_its_share_off_a_job(generator, most):
    instance = generate("learning", 300, generator=generator)
    assert 0.95 * most < max(job.rate * instance.learning_end / job.time for job in instance.jobs) <= most


@pytest.mark.parametrize("generator", ["gentle", "steep"])
@pytest.mark.parametrize("jobs", [1, 2, 50])
@pytest.mark.parametrize(
    "fixed",
    [
        {"learning_end": 0},
        {"learning_end": 1e100},
        {"learning_end": 1e-100},
        {"learning_start": 1e100},
        {"learning_start": 3, "learning_end": 3},
        {"machines": 200_000},
    ],
)
def test_fixed_parameters_are_kept(generator, jobs, fixed):
    instance = generate("learning", jobs, generator=generator, start_share=0.2, **fixed)
    assert {key: float(getattr(instance, key)) for key in fixed} == fixed


@pytest.mark.parametrize("settings", [{"min_time": 101}, {"start_share": 0.6}])
def test_crossed_ranges_are_refused(settings):
    with pytest.raises(InputError, match=f"{next(iter(settings))} .* must be at most"):
        generate("learning", 5, **settings)
