"""Sharing whole-number times among identical machines so that the last one ends soonest (P||Cmax).

Times are whole numbers, 0 or more, in any order. Groups are lists of positions in them, one list a machine;
machines that are not needed may be left off.
"""

from makespan.balance.bounds import Bound, lower_bound
from makespan.balance.engine import Outcome, solve
from makespan.balance.greedy import Groups, longest_first

__all__ = ["Bound", "Groups", "Outcome", "longest_first", "lower_bound", "solve"]
