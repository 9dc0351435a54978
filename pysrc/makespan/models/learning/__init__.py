"""Learning effects."""

from makespan.core.model import Algorithm, Model
from makespan.models.learning import auto
from makespan.models.learning.generators import GENERATORS
from makespan.models.learning.instance import Learning
from makespan.models.learning.scene import scene

MODEL = Model(
    Learning,
    title="Learning effects",
    summary="A job gets shorter the later it starts, until there is no more to learn.",
    notation="Pm | p = a − b·min(s, D) | Cmax",
    paper="Ji and Cheng, “An FPTAS for scheduling with piecewise linear decreasing processing times to "
    "minimize makespan”",
    batches=False,
    algorithms=(
        Algorithm("auto", "Automatic", "The best schedule and bound within the time limit.", auto.solve),
    ),
    bound=auto.bound,
    scene=scene,
    generators=GENERATORS,
    what_if=("machines",),
)
