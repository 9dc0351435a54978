"""``makespan algorithms``."""

import argparse

from makespan.cli.flags import Subparsers
from makespan.cli.terminal import table
from makespan.models import MODELS


def register(subparsers: Subparsers) -> None:
    summary = "List each model's algorithms and what they promise."
    parser = subparsers.add_parser("algorithms", help="list the algorithms", description=summary)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    sections = []
    for model in MODELS.values():
        rows = []
        for algorithm in model.algorithms:
            rows += [("", algorithm.name, algorithm.summary), ("", "", f"Promise: {algorithm.promise}")]
        sections.append("\n".join([f"{model.name}: {model.title}, {model.notation}", *table(rows)]))
    print("\n\n".join(sections))
    return 0
