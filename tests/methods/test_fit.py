import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import ROOT, note_ids, refusal, shared

import metro

POINTS = {"x": [0, 1, 2, 3], "y": [1.1, 2.9, 5.2, 6.9]}


def study(**keys):
    return {"method": "fit", "model": "a + b*x", "data": POINTS} | keys


@pytest.mark.parametrize(
    ("name", "matrices", "printed"),
    [
        ("cl6_unequal", "", "0.885 0.530 2.057 0.178 4.131"),
        ("cl7", "", "0.5788 0.4764 2.1597 0.1355 2.743"),
        ("cl9", "y", "-0.6456 1.2726 2.2014 0.2015 2.074"),
        ("cl10", "xy", "0.3424 2.0569 1.0012 0.0090 1.772"),
    ],
)
def test_iso_28037(name, matrices, printed):
    covariance = {axis: shared(f"reference/published/iso28037_{name}_U{axis}.csv") for axis in matrices}
    result = metro.run(study(data=shared(f"reference/published/iso28037_{name}.csv"), covariance=covariance))
    found = result.rigorous
    figures = [one[key] for one in found["parameters"].values() for key in ("value", "u")]
    for figure, text in zip([*figures, found["chi2_reduced"] * found["dof"]], printed.split(), strict=True):
        assert f"{figure:.{len(text.partition('.')[2])}f}" == text
    assert ("correlation-ignored" in note_ids(result)) == bool(matrices)


def test_the_simplest_adequate_model_ranks_first():
    ranking = metro.run(ROOT / "data/counter").results["ranking"]
    assert [("exp" in one["model"], one["adequate"]) for one in ranking] == [
        (True, True),
        (False, False),
        (False, False),
    ]
    assert metro.run(study(model=["a + b*x + c*x^2", "a + b*x"], u_y=0.15)).results["model"] == "a + b*x"


@pytest.mark.parametrize(("stated", "k"), [("student", 4.3027), ("normal", 2), (3, 3)])
def test_coverage(stated, k):
    found = metro.run(study(coverage_factor=stated)).results
    (slope, _), covariance = np.polyfit(POINTS["x"], POINTS["y"], 1, cov=True)
    assert_allclose(
        [found["parameters"]["b"][key] for key in ("value", "U")], [slope, k * covariance[0, 0] ** 0.5], 1e-4
    )
    assert found["adequate"] is None


def test_exact_points_show_no_rounding_noise():
    text = metro.run(
        study(model="a + b*x + c*x^2", data={"x": [1, 2, 3, 4], "y": [0.3, 0.6, 0.9, 1.2]})
    )._repr_markdown_()
    assert "| b | 0.3 | 0 | 0 | yes |" in text
    assert "| c | 0 | 0 | 0 | no |" in text


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"model": "a*foo(x)"}, "foo"),
        ({"model": "__import__('os').getcwd()"}, "model"),
        ({"model": "a*x + 9^9^9"}, "infinite"),
        ({"model": "a + b*x + c*x^2 + d*x^3 + e*x^4"}, "more points"),
        ({"model": "a*ln(x)"}, "undefined at x = 0"),
        ({"model": "a*b*x"}, "cannot tell apart"),
        ({"start": {"c": 1}}, "no parameter"),
        ({"data": POINTS | {"u_x": [0, 1, 0, 1], "u_y": [1, 1, 0, 1]}}, "no uncertainty in either"),
        ({"covariance": {"y": np.ones((4, 4)) * 2 - np.eye(4)}}, "not positive definite"),
        ({"covariance": {"y": np.ones((4, 4))}}, "not positive definite"),
        ({"covariance": {"y": np.eye(4) + np.eye(4, k=1) / 2}}, "symmetric"),
        ({"covariance": {"y": np.eye(3)}}, "4"),
    ],
)
def test_bad_input_names_its_cause(keys, cause):
    assert cause in refusal(study(**keys))
