import numpy as np
import pytest
from scipy import stats

from metro import calibration as r50
from metro.calibration import diagnostics

TESTS = {
    "lack of fit": lambda line: diagnostics.lack_of_fit(line, r50.scatter_of_replicates(line)).significant,
    "scatter": lambda line: diagnostics.unequal_scatter(line.levels).significant,
    "outliers": lambda line: diagnostics.outliers(line).significant.any(axis=-1),
}


@pytest.mark.parametrize("counts", [[4] * 5, [2, 6, 3, 4, 5]])
@pytest.mark.parametrize("name", TESTS)
def test_sound_data_fail_one_time_in_twenty(name, counts, rng):
    x = np.repeat([1, 2, 4, 7, 9], counts)
    line = r50.fit_line(x, x + rng.normal(0, 0.1, (50_000, x.size)))
    assert np.mean(TESTS[name](line)) == pytest.approx(0.05, abs=0.004)


def test_single_readings_fail_one_time_in_twenty(rng):
    x = np.arange(8.0) ** 1.5
    line = r50.fit_line(x, x + rng.normal(0, 0.1, (50_000, x.size)))
    assert np.mean(diagnostics.curvature(line).significant) == pytest.approx(0.05, abs=0.004)
    assert np.mean(TESTS["outliers"](line)) == pytest.approx(0.05, abs=0.004)


def test_the_slope_test_agrees_with_scipy(rng):
    x = np.arange(7.0)
    y = 0.3 * x + rng.normal(0, 1, 7)
    line = r50.fit_line(x, y)
    found = diagnostics.slope_significance(r50.exact_uncertainty(line, r50.scatter_of_residuals(line)))
    assert found.p_value == pytest.approx(stats.linregress(x, y).pvalue)
