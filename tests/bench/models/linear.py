"""A mixed-integer model that either solver can load."""

from math import inf

MAX_VARIABLES = 150_000


class TooLarge(Exception):
    """No solver would get past loading this model within the limit."""


class Linear:
    """Minimise the variable ``makespan``. ``decode`` turns a list of values into a grouping."""

    def __init__(self, lower, upper, whole):
        self.lower, self.upper, self.whole, self.hint = [], [], [], {}
        self.rows = []
        #: For CP-SAT alone: (start, length, presence) variables, of which ``machines`` may overlap.
        self.intervals, self.machines = [], 1
        self.makespan = self.variable(upper, upper if whole else None, whole, lower)
        self.decode = None

    def variable(self, upper=1, hint=None, whole=True, lower=0):
        if len(self.lower) == MAX_VARIABLES:
            raise TooLarge
        if hint is not None:
            self.hint[len(self.lower)] = int(hint)
        self.lower.append(lower)
        self.upper.append(upper)
        self.whole.append(whole)
        return len(self.lower) - 1

    def real(self, upper, lower=0):
        return self.variable(upper, None, False, lower)

    def at_least(self, terms, limit=0):
        """Require Σ coefficient · variable ≥ limit, for terms of (coefficient, variable)."""
        self.rows.append((list(terms), limit, inf))

    def equal(self, terms, value=0):
        self.rows.append((list(terms), value, value))


def plus(variables):
    return [(1, variable) for variable in variables]


def minus(variables):
    return [(-1, variable) for variable in variables]
