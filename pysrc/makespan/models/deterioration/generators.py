"""Random instances, and the paper's reduction from Product Partition."""

from collections.abc import Iterable, Mapping
from math import isqrt, prod
from random import Random
from typing import Any

from makespan.core.errors import InputError
from makespan.core.fields import LARGEST, SMALLEST, Field, as_list
from makespan.core.model import Generator
from makespan.core.numbers import Number, show
from makespan.models.deterioration.instance import Deterioration

MIN_RATE = Field("min_rate", "Lowest rate", "No rate is below this.", kind="rate", required=False, default=0)
MAX_RATE = Field(
    "max_rate",
    "Highest rate",
    "No rate is above this. If left out: 1, or twice the lowest rate if that is more.",
    kind="rate",
    required=False,
)
RATE = Field("rate", "Rate", "Every job's rate. If left out: drawn by chance.", kind="rate", required=False)
FACTOR = Field("factor", "Factor", "A number to be partitioned.", "u", "count", positive=True)

#: The proof of the reduction needs a product above this.
SMALLEST_PRODUCT = 25
#: Up to this product, a gap of 1e-9 is less than one unit of time, so "optimal" settles yes or no.
DECISIVE_PRODUCT = 4 * 10**8


def _times(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The user's setup and preparation; a missing one follows from a ratio of 10 to 8."""
    setup, preparation = settings.get("setup"), settings.get("preparation")
    if setup is None:
        setup = min(float(f"{preparation * 1.25:.12g}"), LARGEST) if preparation else 10
    if preparation is None:
        preparation = _tidy(setup * 0.8, 12)
    return {"setup": setup, "preparation": preparation}


def _tidy(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}") if value >= SMALLEST else 0


def uniform(jobs: int, random: Random, settings: Mapping[str, Any]) -> Deterioration:
    """Rates drawn evenly from a range, in steps of about a ten-thousandth of its width."""
    low, high = settings["min_rate"], settings["max_rate"]
    if high is None:
        high = max(1, 2 * low)
    if low > high:
        raise InputError(f"min_rate ({show(low)}) is above max_rate ({show(high)})", field="min_rate")
    places = 4 - int(f"{high - low:e}".partition("e")[2])
    drawn = (_tidy(round(random.uniform(low, high), places), 15) for _ in range(jobs))
    return Deterioration([min(max(rate, low), high) for rate in drawn], **_times(settings))


def equal(jobs: int, random: Random, settings: Mapping[str, Any]) -> Deterioration:
    """One rate for all jobs."""
    rate = random.randint(1, 100) / 100 if settings["rate"] is None else settings["rate"]
    return Deterioration([rate] * jobs, **_times(settings))


def from_product_partition(factors: Iterable[int]) -> tuple[Deterioration, Number]:
    """The instance and the threshold that Theorem 1 of the paper makes from a Product Partition question.

    The whole numbers split into two sets of equal product exactly when some schedule ends by the threshold.
    With P their product, the rates are u − 1, the preparation is P − 2⌊√P⌋ − 1, the setup is one more, and
    the threshold is 2P − 2⌊√P⌋ − 2. Schedules that miss it can do so by 1, so a result that is optimal to
    within 1e-9 gives the answer only while P is at most DECISIVE_PRODUCT.
    """
    numbers: list[int] = [FACTOR.clean(factor) for factor in as_list(factors, "factors")]
    product = 1
    for number in numbers:
        product *= number
        if product > LARGEST:
            raise InputError(f"the product of the factors must be at most {LARGEST}, the longest setup time")
    if product <= SMALLEST_PRODUCT:
        raise InputError(
            f"the reduction holds for a product above {SMALLEST_PRODUCT}, not {product}. "
            "Add the factors 6 and 6, which leave the answer as it is"
        )
    preparation = product - 2 * isqrt(product) - 1
    threshold = preparation + product - 1
    name = f"Product Partition: can a schedule end by {threshold}?"
    rates = [number - 1 for number in numbers]
    return Deterioration(rates, setup=preparation + 1, preparation=preparation, name=name), threshold


def product_partition(jobs: int, random: Random, settings: Mapping[str, Any]) -> Deterioration:
    """The reduction of random factors. Their product is a square, so that the answer is not plainly no.

    Jobs beyond those that DECISIVE_PRODUCT has room for get the factor 1. A setup or preparation of the
    user's own keeps the rates and drops the question.
    """
    primes = [2, 3]
    while len(primes) < jobs:
        prime = random.choice((2, 2, 2, 3, 3, 5, 7))
        if (prod(primes) * prime) ** 2 > DECISIVE_PRODUCT:
            break
        primes.append(prime)
    primes *= 2
    random.shuffle(primes)
    factors = [1] * jobs
    for position, prime in enumerate(primes):
        factors[position if position < jobs else random.randrange(jobs)] *= prime
    random.shuffle(factors)
    instance, _ = from_product_partition(factors)
    return instance.replace(name=None, **_times(settings)) if settings else instance


GENERATORS = (
    Generator("uniform", "Rates drawn evenly from a range.", uniform, (MIN_RATE, MAX_RATE)),
    Generator("equal", "One rate for all jobs: the case that equal-rates solves.", equal, (RATE,)),
    Generator(
        "product-partition",
        "The paper's hardness proof: the threshold in the name can be met only by two equal batches.",
        product_partition,
    ),
)
