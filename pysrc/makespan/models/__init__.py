"""The registry of models. A new model is a folder here and a line below."""

from typing import Any

from makespan.core.errors import InputError, unknown
from makespan.core.model import Model
from makespan.models import deterioration, learning, oven

MODELS: dict[str, Model[Any]] = {
    model.name: model for model in (oven.MODEL, deterioration.MODEL, learning.MODEL)
}


def find_model(name: object) -> Model[Any]:
    """The model of this name. Raises InputError."""
    if isinstance(name, str) and name in MODELS:
        return MODELS[name]
    raise InputError(unknown("model", name, MODELS), field="model")
