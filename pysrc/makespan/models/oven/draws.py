"""What all the oven generators share: a range of times, and drawing from a range."""

from random import Random

from makespan.core.errors import InputError
from makespan.core.fields import Field
from makespan.core.numbers import Number, divide, show, to_integers

MIN_TIME = Field(
    "min_time", "Shortest time", "The least time to draw.", "", "time", required=False, default=1
)
MAX_TIME = Field(
    "max_time", "Longest time", "The most time to draw.", "", "time", required=False, default=100
)


def draw(count: int, random: Random, low: Number, high: Number) -> list[Number]:
    """Values drawn evenly from a range, with as many decimals as its ends have."""
    (first, last), scale = to_integers((low, high))
    return [min(high, max(low, divide(random.randint(first, last), scale))) for _ in range(count)]


def require_order(name: str, low: Number, limit: str, high: Number) -> None:
    """Raise InputError if the setting ``name`` is above its limit."""
    if low > high:
        raise InputError(f"{name} is {show(low)}, which is above the {limit} of {show(high)}", field=name)
