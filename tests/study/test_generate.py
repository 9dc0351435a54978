import pytest

from makespan import InputError, generate
from makespan.models import MODELS

GENERATORS = [(model.name, each.name) for model in MODELS.values() for each in model.generators]


@pytest.mark.parametrize(("model", "generator"), GENERATORS)
def test_a_seed_fixes_the_instance(model, generator):
    first, again, other = (generate(model, 12, generator=generator, seed=seed) for seed in (1, 1, 2))
    assert len(first) == 12
    assert first == again != other


def test_settings_choose_the_generator_that_takes_them():
    oven = generate("oven", 40, families=3, machines=4)
    assert (len(set(oven.families)), oven.machines) == (3, 4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"jobs": 0}, "above 0"), ({"generator": "unifrm"}, "'uniform'"), ({"capacty": 1}, "'capacity'")],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        generate("oven", **{"jobs": 5} | arguments)
