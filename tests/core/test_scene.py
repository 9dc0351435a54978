import pytest
from hypothesis import given
from hypothesis import strategies as st

from makespan.core.scene import brief, by_amount, by_name, percent


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (0.1 + 0.2, "0.3"), (1234.5678, "1,234.57"), (123456789, "123,456,789"), (10**30, "1e+30")],
)
def test_brief(value, text):
    assert brief(value) == text


def test_percent_says_full_or_empty_only_when_it_is():
    shares = [percent(part, 1000) for part in (0, 1, 500, 999, 1000)]
    assert shares == ["0%", "<1%", "50%", ">99%", "100%"]
    assert percent(0.1 + 0.2, 0.3) == "100%"
    assert percent(0, 0) == "–"


def test_a_name_keeps_its_colour_whatever_the_row_order():
    one, other = by_name("Family", ["b", None, "a"]), by_name("Family", ["a", "b", "b", None])
    assert one.names == other.names == ["a", "b", "none"]
    assert one.colours == other.colours and len(set(one.colours)) == 3
    assert one.groups == [1, 2, 0]
    assert by_name("Family", ["R10", "R2"]).names == ["R2", "R10"]


@given(st.lists(st.integers(0, 10**6), min_size=1), st.sampled_from([1e-100, 0.001, 1, 1e90]))
def test_each_amount_lies_in_its_band_and_each_band_has_its_own_shade(wholes, scale):
    values = [whole * scale for whole in wholes]
    colouring = by_amount("Time", values)
    assert len(set(colouring.colours)) == len(colouring.names) <= 5
    for value, group in zip(values, colouring.groups, strict=True):
        edges = [float(edge.replace(",", "")) for edge in colouring.names[group].split("–")]
        assert edges[0] * (1 - 2e-4) <= value <= edges[-1] * (1 + 2e-4)
