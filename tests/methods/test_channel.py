import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import note_ids, refusal

import metro


def run(*components, **keys):
    return metro.run({"method": "channel", "components": list(components)} | keys)


@pytest.mark.parametrize(
    ("components", "formula", "bound"),
    [
        ([{"limit": 3}], None, 3),
        ([{"limit": 3}, {"limit": 4}, {"limit": 0}], 38, 7),
        ([{"limit": 1}, {"limit": 2}, {"limit": 2}], 39, 3.3),
        ([{"limit": 3}, {"sd": 1}], 40, 4),
        ([{"limit": 3}, {"bound": 3.92, "distribution": "normal"}, {"bound": 6**0.5}], 40, 6),
        ([{"limit": 6, "sensitivity": -2, "additional": {"limit": 2, "per": 10, "change": -15}}], 38, 4.5),
    ],
)
def test_the_sum(components, formula, bound):
    found = run(*components).results
    assert (found["formula"], found["bound"]) == (formula, pytest.approx(bound))


def test_a_percentage_is_of_the_components_own_signal():
    parts = {"signal": "4 + 0.16*x", "limit": "1%"}, {"signal": "4 + 0.16*x", "limit": "1% of span"}
    result = run(*parts, range=[0, 100], at=[0, 100], limits={"error": "1.2 + 0.02*x"})
    assert_allclose([point["bound"] for point in result.results["at"]], [0.25 + 1, 1.25 + 1])
    assert (result.verdict, result.results["characteristics"]["error"]["x"]) == ("fail", 0)


def test_the_rigorous_bound_holds_95_percent(rng):
    result = run({"limit": 9}, {"limit": 0.1}, {"sd": 0.2})
    draws = rng.uniform(-1, 1, (10**6, 2)) @ [9, 0.1] + rng.normal(0, 0.2, 10**6)
    assert_allclose(np.mean(np.abs(draws) <= result.rigorous["bound"]), 0.95, atol=0.001)
    assert "bound-exceeds-sum" in note_ids(result)


def test_a_relative_error_needs_a_range():
    assert "range" in refusal({"method": "channel", "components": [{"limit": "1%"}]})
