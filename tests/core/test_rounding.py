from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metro.core.rounding import round_together, round_up, to_place


@pytest.mark.parametrize(
    ("error", "printed"),
    [
        *[(0.31, "0.35"), (0.61, "0.7"), (2.72, "2.8")],
        *[(float(kept), kept) for kept in ("0.23", "0.0014", "0.35", "0.0040", "0.5", "6", "0.30")],
    ],
)
def test_examples_of_mi_3592_clause_7_5_2(error, printed):
    assert f"{round_up(error):f}" == printed


@pytest.mark.parametrize(
    ("error", "printed"), [(0.1 + 0.2, "0.30"), (2.91, "3.0"), (0.451, "0.5"), (0.91, "1.0"), (1.1 * 1.1 - 0.01, "1.2")]
)
def test_edges_between_the_rules(error, printed):
    assert f"{round_up(error):f}" == printed


def test_a_result_good_to_a_hundredth_of_a_ppm_keeps_its_digits():
    assert [f"{part:f}" for part in round_together(10000.00012345, 1e-4)] == ["10000.00012", "0.00010"]


def test_a_mean_that_is_a_tie_on_paper_rounds_as_on_paper():
    assert 0.35 - 0.1 < 0.25
    assert to_place(0.35 - 0.1, -1) == Decimal("0.3")


@given(st.floats(1e-30, 1e30))
def test_an_error_is_never_made_smaller_nor_much_larger(error):
    rounded = round_up(error)
    assert error * (1 - 1e-11) <= rounded <= 1.2 * error
    assert round_up(float(rounded)) == rounded
