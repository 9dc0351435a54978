"""What an algorithm is handed: the clock, the seed, and a place for its best schedule and bound."""

import time
from collections.abc import Callable
from math import inf
from random import Random

from makespan.core.errors import BudgetError
from makespan.core.instance import Instance
from makespan.core.numbers import TOLERANCE, Number, divide, show
from makespan.core.schedule import Grouping, collector_paused, last_tick
from makespan.core.trace import Step

clock: Callable[[], float] = time.perf_counter

#: Progress is reported at most this often, in seconds, and takes at most this share of the time.
REPORT_INTERVAL, REPORT_SHARE = 0.05, 0.15
#: A last offer and the check of the result cost about this many evaluations of a grouping.
RESULT_COST = 2


class Search:
    """One run of one algorithm.

    ``upper`` and ``lower`` are in the instance's ticks. An algorithm may ask the clock only whether to
    stop: it shares effort among its methods by counting work, so that a seed fixes the whole course of a
    run and the time limit only cuts it short.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        time_limit: float = inf,
        seed: int = 0,
        epsilon: float = 0.1,
        report: "Callable[[Search], None] | None" = None,
        trace: Callable[[Step], None] | None = None,
    ) -> None:
        self.instance = instance
        self.time_limit = time_limit
        self.random = Random(seed)
        self.epsilon = epsilon
        #: Receives each step of a paper's algorithm. None when nobody listens: test before building a step.
        self.trace = trace
        #: Counts that describe the run, such as "states".
        self.stats: dict[str, Number] = {}
        self.grouping: Grouping | None = None
        self.upper: Number = inf
        self.lower: Number = 0
        self.reason = "No schedule ends before time 0."
        self._started = clock()
        self._deadline = self._started + time_limit
        self._report = report
        self._report_due = self._started
        self._unreported = False

    def offer(self, grouping: Grouping) -> bool:
        """Keep a copy of a legal grouping if it beats the best so far. Takes O(n) time."""
        began = clock()
        end = last_tick(self.instance, grouping)
        if end >= self.upper:
            return False
        with collector_paused():
            kept = [list(map(tuple, runs)) for runs in grouping]
        if self.grouping is None:
            self._deadline -= min(RESULT_COST * (clock() - began), self.time_limit / 5)
        self.grouping, self.upper = kept, end
        self._changed()
        return True

    def prove(self, bound: Number, reason: str) -> bool:
        """Record that no schedule ends before the tick ``bound``; ``reason`` says why in a plain sentence."""
        if bound <= self.lower:
            return False
        self.lower, self.reason = bound, reason
        self._changed()
        return True

    @property
    def closed(self) -> bool:
        """Whether the schedule and the bound have met, to within the tolerance of "optimal"."""
        return self.upper - self.lower <= self.lower * TOLERANCE * 0.99

    def expired(self) -> bool:
        """Whether time is up. Ask every few milliseconds: this also sends progress that is waiting."""
        if self._unreported and clock() >= self._report_due:
            self._send()
        return clock() >= self._deadline

    def finished(self) -> bool:
        """Whether an anytime algorithm should return now."""
        return self.closed or self.expired()

    def require_time(self) -> None:
        """For an algorithm that has no answer until it ends: raise BudgetError once time is up."""
        if self.expired():
            raise BudgetError(f"ran out of time (the limit is {show(self.time_limit)} s)")

    @property
    def seconds(self) -> float:
        """Time since the run began."""
        return clock() - self._started

    @property
    def lower_bound(self) -> Number:
        """The bound in the instance's unit of time."""
        return divide(min(self.lower, self.upper), self.instance.scale)

    def _changed(self) -> None:
        if self.lower > self.upper * (1 + TOLERANCE):
            raise AssertionError(
                f"A bound of {self.lower} is above a schedule of {self.upper} ({self.reason}) "
                "This is a bug in Makespan: please report it with the instance."
            )
        # A schedule is shown only with a bound, which keeps its gap finite.
        self._unreported = self._report is not None and self.upper < inf and self.lower > 0
        self.expired()

    def _send(self) -> None:
        began = clock()
        self._unreported = False
        if self._report:
            self._report(self)
        now = clock()
        self._report_due = now + max(REPORT_INTERVAL, (now - began) / REPORT_SHARE)
