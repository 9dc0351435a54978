"""Batch ovens."""

from makespan.core.model import Algorithm, Model
from makespan.core.search import Search
from makespan.models.oven import auto, fblpt, mtdp, shop
from makespan.models.oven.generators import GENERATORS
from makespan.models.oven.instance import Oven
from makespan.models.oven.printed import EMPTY_BATCH
from makespan.models.oven.scene import scene


def _solve(oven: Oven, search: Search) -> None:
    (shop.solve if oven.extras else auto.solve)(oven, search)


def _bound(oven: Oven, search: Search) -> None:
    (shop.bound if oven.extras else auto.bound)(oven, search)


def _objection(oven: Oven) -> str | None:
    if not oven.extras:
        return None
    *others, last = oven.extras
    extras = f"{', '.join(others)} and {last}" if others else last
    return f"these jobs have {extras}, which the paper's model does not allow for"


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
        Algorithm(
            "mtdp",
            "MTDP",
            "Ren, Zhang and Guo's approximation scheme: a trimmed dynamic program, for a few ovens.",
            mtdp.solve,
            _objection,
            mtdp.guarantee,
            promise="within 1 + ε of the optimum",
            uses_epsilon=True,
        ),
        Algorithm(
            "fblpt",
            "FBLPT",
            "Full batches, longest first, each to the least loaded oven.",
            fblpt.solve,
            _objection,
            fblpt.guarantee,
            promise="within 4/3 − 1/(3m) of the optimum",
        ),
    ),
    bound=_bound,
    scene=scene,
    generators=GENERATORS + shop.GENERATORS,
    what_if=("machines", "capacity"),
    counterexamples=(EMPTY_BATCH,),
)
