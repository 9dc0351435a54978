"""Batch ovens."""

from makespan.core.model import Algorithm, Model
from makespan.core.search import Search
from makespan.models.oven import auto, shop
from makespan.models.oven.generators import GENERATORS
from makespan.models.oven.instance import Oven
from makespan.models.oven.scene import scene


def _solve(oven: Oven, search: Search) -> None:
    (shop.solve if oven.extras else auto.solve)(oven, search)


def _bound(oven: Oven, search: Search) -> None:
    (shop.bound if oven.extras else auto.bound)(oven, search)


MODEL = Model(
    Oven,
    title="Batch ovens",
    summary="Ovens run several jobs at once, and a batch lasts as long as its longest job.",
    notation="Pm | p-batch | Cmax",
    paper="Ren, Zhang and Guo, “Approximation Algorithm of Minimizing Makespan in Parallel Bounded Batch "
    "Scheduling”",
    batches=True,
    algorithms=(
        Algorithm("auto", "Automatic", "The best schedule and bound within the time limit.", _solve),
    ),
    bound=_bound,
    scene=scene,
    generators=GENERATORS + shop.GENERATORS,
    what_if=("machines", "capacity"),
)
