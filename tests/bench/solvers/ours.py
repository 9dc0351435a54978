"""Makespan's own algorithms, through the public ``solve``."""

from importlib import import_module
from unittest.mock import patch

import makespan
from makespan.core.search import Search


def solve(name, instance, limit, log):
    moments = []

    class Timed(Search):
        """Notes every improvement, where on_progress would round times up to its next report."""

        def _changed(self):
            moments.append((log.now(), self.upper / instance.scale, self.lower / instance.scale))
            super()._changed()

    try:
        with patch.object(import_module("makespan.solve"), "Search", Timed):
            result = makespan.solve(instance, name, time_limit=limit)
    except (makespan.BudgetError, makespan.InputError):  # Out of time, or it does not apply.
        return
    log.stop()
    for moment in moments:
        log.figures(*moment)
    log.figures(log.now(), result.makespan, result.lower_bound)
