"""Bounds that count whole jobs: prices from the set-partitioning linear programme.

Take any prices for the jobs, and let μ be the least that a batch costs above the prices of its jobs. Then
k batches cost at least k·μ plus the price of all jobs. The programme only suggests the prices: μ is always
found afresh by pricing.py, so an error in the simplex can weaken a bound but never break it.
"""

from collections import Counter
from collections.abc import Generator, Sequence
from math import exp, fsum, inf
from operator import mul

from makespan.balance.simplex import Simplex
from makespan.models.deterioration.classes import Classes, Column, Pattern, Steps
from makespan.models.deterioration.pricing import Pricing, repeats

#: Costs are multiplied by this for the simplex, which ignores gains below 1e-9.
SCALE = 100.0
#: A column is new to the programme only if it gains this much.
GAIN = 2e-11
#: Each of the few hundred steps that price a batch rounds by 1e-16 of the prices; this share covers them.
ROUNDING = 2e-13
CELLS = 256
MOST_ROUNDS = 200


class Programme:
    """Cover the demands by batches that cost ``overhead`` + e^(load − level), at least ``count`` of them."""

    def __init__(self, pricing: Pricing, demands: Sequence[float], overhead: float, count: int = 0) -> None:
        self.pricing, self.demands, self.overhead = pricing, demands, overhead
        # To start with, every batch is empty and every job is bought at the highest price allowed.
        costs = [*(min(rate, overhead + 1) for rate in pricing.rates), overhead + exp(-pricing.level)]
        self._simplex = Simplex([*demands, count], [cost * SCALE for cost in costs])
        self._patterns: dict[int, Pattern] = {}
        self._known: set[Pattern] = set()
        #: μ as the programme sees it, and a lower bound on the true μ, for the prices now in ``pricing``.
        self.batch_price = self.least = -inf

    def add(self, patterns: Sequence[Pattern]) -> bool:
        """Add the patterns that are new; returns whether there were any."""
        known = len(self._known)
        for pattern in patterns:
            if pattern not in self._known:
                self._known.add(pattern)
                load = sum(map(self.pricing.weights.__getitem__, pattern))
                cost = (self.overhead + exp(load - self.pricing.level)) * SCALE
                self._patterns[self._simplex.add(cost, Counter((*pattern, len(self.demands))))] = pattern
        return len(self._known) > known

    def optimise(self, gain: float = GAIN) -> Steps:
        """Add columns until the table leads to none that gains so much."""
        for _ in range(MOST_ROUNDS):
            yield from self._simplex.optimise()
            *prices, count_price = (price / SCALE for price in self._simplex.prices)
            self.batch_price = count_price - self.overhead
            self.least = yield from self.pricing.set_prices(prices)
            if not self.add((yield from self.pricing.likely(self.batch_price - gain))):
                return

    def price_of_jobs(self) -> float:
        """The price of all jobs, less what rounding could have added to it and to μ."""
        return fsum(map(mul, self.pricing.prices, self.demands)) * (1 - ROUNDING)

    def plan(self) -> list[list[float]]:
        """The weights in whole batches near the solution: its largest remainders are rounded up."""
        amounts = [
            (amount, [self.pricing.weights[each] for each in self._patterns[column]])
            for column, amount in self._simplex.solution().items()
            if column in self._patterns
        ]
        whole = [pattern for amount, pattern in amounts for _ in range(int(amount))]
        missing = round(sum(amount for amount, _ in amounts)) - len(whole)
        amounts.sort(key=lambda pair: -(pair[0] % 1))
        return whole + [pattern for _, pattern in amounts[:missing]]


class GridBound:
    """The programme for any number of jobs and batches, with the weights moved to multiples of ``step``.

    Each job is split between the two multiples around it so that its mean weight is kept. The jobs of a batch
    can be rounded together, by chance and with those odds, so that their load also goes to one of the two
    multiples around it. By Hoeffding's lemma that raises the mean of e^load by a factor of at most
    e^(step²/8), so a bound on the grid holds for the true weights once it is divided by that.
    """

    def __init__(self, weights: Sequence[float], level: float, overhead: float, step: float) -> None:
        shares = [0.0] * (int(weights[0] / step) + 2)
        for weight in weights:
            cell = int(place := weight / step)
            shares[cell] += cell + 1 - place
            shares[cell + 1] += place - cell
        cells = [cell for cell in reversed(range(1, len(shares))) if shares[cell] > 0]
        self.level = level + step
        pricing = Pricing([cell * step for cell in cells], [inf] * len(cells), self.level, step)
        self.programme = Programme(pricing, [shares[cell] for cell in cells], overhead * exp(-self.level))
        self.loss = step * step / 8
        self._jobs = len(weights)

    def line(self) -> tuple[float, float]:
        """(a, b) such that Σ e^load over any k batches is at least a + b·k."""
        unit = exp(self.level - self.loss)
        # Summing the shares rounds once a job.
        price = self.programme.price_of_jobs() * (1 - 2e-16 * self._jobs)
        return price * unit, (self.programme.least - ROUNDING) * unit


class ExactPrices:
    """The programme on the true weights for one number of batches. A Listing, once ``settle`` has ended."""

    def __init__(self, classes: Classes) -> None:
        self.classes = classes
        self.pricing = Pricing(classes.weights, classes.sizes, classes.level, classes.level / CELLS)
        # An overhead above what any further batch could save keeps the programme to the count.
        self.programme = Programme(self.pricing, classes.sizes, 2 * classes.level + 2, classes.count)
        self._least = -inf

    @staticmethod
    def items(classes: Classes) -> int:
        """How many rows the table would have."""
        step = classes.level / CELLS
        pairs = zip(classes.weights, classes.sizes, strict=True)
        return sum(1 if repeats(weight, size, classes.level, step) else size for weight, size in pairs)

    @property
    def base(self) -> float:
        """The bound: no schedule costs less."""
        return self.programme.price_of_jobs() + self.classes.count * (self._least - ROUNDING)

    def settle(self) -> Steps:
        """Solve the programme, and search the true weights for the columns that the table has missed."""
        for _ in range(MOST_ROUNDS):
            yield from self.programme.optimise()
            self._least, limit = self.programme.least, self.programme.batch_price - GAIN
            missed = yield from self.pricing.within(limit, enough=200)
            if missed is None:
                return
            if not self.programme.add([pattern for _, pattern in missed]):
                if len(missed) < 200:
                    self._least = min([limit, *(above for above, _ in missed)])
                return

    def columns(self, budget: float) -> Generator[int, None, list[Column] | None]:
        """Every pattern with an excess of at most ``budget``, or None if there are too many."""
        found = yield from self.pricing.within(self._least + budget + ROUNDING)
        return found and [(max(above - self._least, 0.0), pattern) for above, pattern in found]
