from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from makespan.core.numbers import divide, exact, gap, to_integers

numbers = st.floats(0, 1e100) | st.integers(0, 10**30)


def test_decimals_scale_to_whole_numbers_that_add_exactly():
    assert to_integers([0.1, 0.2, 0.3, 2]) == ((1, 2, 3, 20), 10)
    assert to_integers([1e-7, 2.5e-7]) == ((10, 25), 10**8)
    assert to_integers([2**53 + 1, 0]) == ((2**53 + 1, 0), 1)


@given(st.lists(st.floats(0, 1e15) | st.integers(0, 10**30), min_size=1))
def test_scaling_keeps_every_value(values):
    scaled, scale = to_integers(values)
    assert [Fraction(whole, scale) for whole in scaled] == [Fraction(str(value)) for value in values]


@given(numbers)
def test_a_number_stands_for_its_shortest_decimal(value):
    assert exact(value) == Fraction(str(value))


@given(st.integers(0, 10**19) | st.integers(2**53 * 10 - 99, 2**53 * 10 + 99), st.integers(0, 30))
def test_dividing_keeps_order(amount, more):
    assert divide(amount, 10) <= divide(amount + more, 10)


def test_the_gap_sees_a_difference_of_one_in_huge_numbers():
    assert gap(0, 0) == 0
    assert gap(3, 2) == 0.5
    assert gap(2**60 + 1, 2**60) > 0
