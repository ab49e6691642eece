import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import ROOT, note_ids, refusal

import metro

X = np.array([1.0, 3, 5, 7, 9])


def run(errors, **keys):
    return metro.run(
        {"method": "type-test", "data": {"x": X, "y": (X + errors).round(9)}, "reference_error": 0.01} | keys
    )


def test_table_v1():
    result = metro.run(ROOT / "data/dosimeter/section-10.yaml")
    points = result.results["points"]
    printed = [13.2, 11.4, 9.8, 10.0, 4.6, 4.2, 5.3, 3.4, 4.0, 4.1, 4.6]
    assert [round(100 * point["systematic_upper"] / point["x"], 1) for point in points] == printed
    assert [point["passed"] for point in points] == [False] * 4 + [True] * 7


@pytest.mark.parametrize(
    ("error", "keys", "verdict"),
    [
        (0.02, {"limits": {"error": 0.03}}, "pass"),
        (0.02, {"limits": {"error": 0.03}, "digital": True}, "fail"),
        (0.02, {"limits": {"error": 0.035}, "guard_band": 0.9}, "pass"),
        (0.02, {"limits": {"error": 0.035}, "guard_band": 0.8}, "fail"),
        (0.02, {"limits": {"error": 0.035}, "margin": 1.2}, "fail"),
        (0.04, {"limits": {"error": [-0.03, 0.06]}}, "pass"),
        (-0.04, {"limits": {"error": [-0.03, 0.06]}}, "fail"),
        (-4, {"limits": {"error": ["none", 0.06]}}, "pass"),
        (0.02, {"limits": {"error": "0.3% of span"}, "range": [0, 10]}, "pass"),
        (0.02, {"limits": {"error": "0.3% of span"}}, "fail"),
        (0.02, {"limits": {"error": "2%"}}, "fail"),
        (0.02, {}, None),
    ],
)
def test_the_rule(error, keys, verdict):
    assert run(error, **keys).verdict == verdict


def test_rounding_never_seems_to_cross_the_limit():
    assert "| ±0.46 | ±0.48 |" in run(0.45, limits={"error": 0.48})._repr_markdown_()
    assert "| ±0.5 | ±0.7 |" in run(0.45, limits={"error": 0.7})._repr_markdown_()


@pytest.mark.parametrize(("limit", "significant"), [(1.0, False), (0.99, True)])
def test_the_random_part_chooses_the_section(limit, significant):
    found = run(0, data={"x": X, "y": X[:, None] + [-0.1, 0, 0.1]}, limits={"error": limit}).results
    assert found["random_significant"] is significant
    by_section_10 = np.hypot(np.hypot(4.302653 * 0.1 / 3**0.5, 0.01), 1.96 * 0.1 * (2 / 0.1025866) ** 0.5)
    assert_allclose(found["points"][2]["error_upper"], by_section_10 if significant else 0.01, rtol=1e-6)


def test_hysteresis_is_neither_averaged_nor_taken_for_scatter():
    data = {"x": [*X, *X], "direction": ["прямой"] * 5 + ["↓"] * 5, "y": [*(X - 0.03), *(X + 0.02)]}
    result = run(0, data=data, limits={"error": 0.05, "hysteresis": 0.04})
    assert_allclose([one["value"] for one in result.results["hysteresis"]], 0.05)
    assert {key: one["passed"] for key, one in result.results["characteristics"].items()} == {
        "error": True,
        "hysteresis": False,
    }


def test_the_rigorous_halfwidth_holds_95_percent(rng):
    point = run(0, data={"x": X, "y": X[:, None] + rng.normal(0, 0.01, (5, 6))}).rigorous["points"][0]
    draws = rng.standard_t(5, 10**6) * point["sd"] / 6**0.5 + rng.uniform(-0.01, 0.01, 10**6)
    assert_allclose(np.mean(np.abs(draws) <= point["systematic_halfwidth"]), 0.95, atol=0.001)


def test_the_procedure_is_watched():
    assert "reference-ratio" in note_ids(run(0, limits={"error": 0.029}))
    assert "reference-ratio" not in note_ids(run(0, limits={"error": 0.03}))
    assert {"too-few-points", "range-not-covered", "too-few-readings"} <= note_ids(run(0, range=[-10, 10]))


def test_two_units_are_refused(write):
    assert "transducer" in refusal({"method": "type-test", "data": write("t.csv", "x (kPa),y (mA)\n1,4\n2,5")})
