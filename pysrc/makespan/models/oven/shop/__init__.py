"""Ovens with job sizes, families and release times."""

from makespan.models.oven.shop.auto import bound, solve
from makespan.models.oven.shop.generators import GENERATORS

__all__ = ["GENERATORS", "bound", "solve"]
