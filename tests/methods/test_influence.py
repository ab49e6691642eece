import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from support import ROOT, refusal

import metro

T, Y = np.array([20.0, 30, 40, 50]), np.array([10.00, 10.11, 10.19, 10.31])


def study(**keys):
    return {"method": "influence", "data": {"influence": T, "y": Y}, "nominal_influence": 20, "resolution": 0.01} | keys


@pytest.mark.parametrize("model", ["a*x", "a*(x - 20)"])
def test_a_line_through_the_nominal_point(model):
    d, change = T - 20, Y - 10
    slope = d @ change / (d @ d)
    deviation = 30 * stats.t.ppf(0.975, 3) * np.sqrt(np.sum((change - slope * d) ** 2) / 3 / (d @ d))
    found = metro.run(study(model=model)).results
    figures = [found[key] for key in ("coefficient", "deviation", "additional_error")]
    assert_allclose(figures, [slope, deviation, 30 * slope + deviation])


def test_the_rigorous_slope_is_that_of_a_line_with_a_free_intercept():
    found = metro.run(study()).rigorous["parameters"]["a1"]
    assert_allclose([found["value"], found["u"]], [stats.linregress(T, Y).slope, 0.01 / np.sqrt(12 * 4 * T.var())])


def test_the_simulated_truth_is_recovered():
    found = metro.run(ROOT / "data/climate").rigorous
    for fitted, truth in ((found, 0.031), (found["scatter"], 0.002)):
        assert abs(fitted["coefficient"] - truth) < 3 * fitted["parameters"]["a1"]["u"] < truth


def test_the_nominal_point_must_be_read():
    assert "readings at the nominal value" in refusal(study(nominal_influence=25))
