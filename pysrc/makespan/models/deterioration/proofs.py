"""The methods that raise the bound, each as a course of steps on the standing."""

from collections.abc import Callable
from math import exp

from makespan.models.deterioration.classes import Classes, Pattern, Steps
from makespan.models.deterioration.cover import Listing, deepen
from makespan.models.deterioration.improve import Improver
from makespan.models.deterioration.relaxation import ExactPrices, GridBound
from makespan.models.deterioration.standing import Standing
from makespan.models.deterioration.window import Window

#: The rows of the programme on each grid, and the most cells in its table of loads.
GRIDS = ((12, 200), (32, 500), (90, 1500), (200, 4000))
#: The programme on true weights takes this many classes, and this many items in its table.
MOST_CLASSES, MOST_ITEMS = 200, 600
#: The search by windows takes this many classes.
MOST_WINDOW_CLASSES = 64

PRICED = (
    "Jobs cannot be cut, so the batches cannot all be even: each job has been given a price such that no "
    "batch takes less time than its jobs' prices allow, and the prices add up to this."
)
SEARCHED = "A search through every grouping that could end sooner than this found none."


def grid_bounds(standing: Standing, improver: Improver) -> Steps:
    """Bound every number of batches at once on ever finer grids, and suggest each grid's solution."""
    jobs, coarser = standing.jobs, 1.0
    for rows, cells in GRIDS:
        alone = jobs.alone(standing.fewest)
        weights, level = jobs.weights[alone : standing.size], jobs.level(standing.fewest, alone)
        step = max((weights[0] - weights[-1]) / rows, level / cells)
        if not 1e-6 < step < coarser or step * step / 8 > standing.gap or weights[0] < step:
            continue
        coarser = step / 1.5
        grid = GridBound(weights, level, jobs.overhead, step)
        yield len(weights) // 2
        yield from grid.programme.optimise(gain=grid.loss / 10)
        start, slope = grid.line()
        standing.prove_line(jobs.growth_before[alone] + start - slope * alone, slope + jobs.overhead, PRICED)
        yield 200
        improver.suggest(alone, grid.programme.plan())
        yield len(weights)


class CountSearch:
    """The exact search for one number of batches: its classes, and their costs in the standing's terms."""

    def __init__(self, standing: Standing, improver: Improver, count: int) -> None:
        self.standing, self.improver, self.count = standing, improver, count
        self.alone = standing.jobs.alone(count)
        self.classes = Classes(standing.jobs.weights, range(self.alone, standing.size), count - self.alone)
        self._fixed, self._unit = standing.fixed_cost(count, self.alone), exp(self.classes.level)

    def by_windows(self) -> Steps:
        """Search the batches of nearly even load, which suits few jobs or many jobs a batch."""
        if len(self.classes.sizes) <= MOST_WINDOW_CLASSES:
            yield from self._search(Window(self.classes))

    def by_prices(self) -> Steps:
        """Solve the programme, then search the batches that its prices leave, which suits small batches."""
        classes = self.classes
        if len(classes.sizes) > MOST_CLASSES or ExactPrices.items(classes) > MOST_ITEMS:
            return
        prices = ExactPrices(classes)
        yield from prices.settle()
        self._prove(prices.base, PRICED)
        self.improver.suggest(self.alone, prices.programme.plan())
        yield from self._search(prices)

    def _search(self, listing: Listing) -> Steps:
        def to_beat() -> float:
            return (self.standing.to_beat - self._fixed) / self._unit

        def found(patterns: list[Pattern]) -> None:
            self.standing.offer([*([job] for job in range(self.alone)), *self.classes.batches(patterns)])

        return deepen(listing, to_beat, found, lambda cost: self._prove(cost, SEARCHED))

    def _prove(self, cost: float, reason: str) -> None:
        self.standing.prove_count(self.count, self._fixed + cost * self._unit, reason)


def each_count(standing: Standing, improver: Improver, method: Callable[[CountSearch], Steps]) -> Steps:
    """Apply a method to whichever number of batches has the lowest bound, until it can do no more there."""
    courses: dict[int, Steps] = {}
    while standing.promising:
        count = standing.promising[0]
        if count not in courses:
            courses = {each: course for each, course in courses.items() if each in standing.promising}
            courses[count] = method(CountSearch(standing, improver, count))
            yield 20 + standing.size
        # Another method may yet lift a count on which this one has given up.
        yield next(courses[count], 50_000)
