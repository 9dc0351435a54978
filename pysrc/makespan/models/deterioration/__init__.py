"""Deteriorating batches."""

from makespan.core.model import Algorithm, Model
from makespan.models.deterioration import auto
from makespan.models.deterioration.generators import GENERATORS
from makespan.models.deterioration.instance import Deterioration
from makespan.models.deterioration.scene import scene

MODEL = Model(
    Deterioration,
    title="Deteriorating batches",
    summary="Each batch needs a setup, and a job takes longer the later it comes in its batch.",
    notation="1 | S, p = b(s − S0) | Cmax",
    paper="Barketau, Cheng, Kovalyov and Ng, “Batch Scheduling of Deteriorating Products”",
    batches=True,
    algorithms=(
        Algorithm("auto", "Automatic", "The best schedule and bound within the time limit.", auto.solve),
    ),
    bound=auto.bound,
    scene=scene,
    generators=GENERATORS,
    what_if=("setup",),
)
