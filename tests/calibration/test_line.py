"""The line and its uncertainty, against peers, matrix algebra and simulation."""

import GTC
import numpy as np
import pytest
from numpy.testing import assert_allclose

from metro import calibration as r50

LEVELS = np.array([0.5, 1, 2, 3.5, 6])
X = np.repeat(LEVELS, 3)


def test_the_line_and_an_unknown_agree_with_gtc(rng):
    y = 2 + 5 * X + rng.normal(0, 0.3, X.size)
    peer = GTC.type_a.line_fit(X, y)
    line = r50.fit_line(X, y)
    calibration = r50.standard_uncertainty(line, r50.scatter_of_residuals(line))

    at_four = peer.a_b.a + 4 * peer.a_b.b
    assert_allclose([calibration.at([4]).y[0], calibration.at([4]).u[0]], [at_four.x, at_four.u])
    found, expected = r50.read_back(calibration, [20.0], 2), peer.x_from_y([19.9, 20.1])
    assert_allclose([found.x[0], found.u[0], found.dof[0]], [expected.x, expected.u, expected.df])


@pytest.mark.parametrize("correlated", [False, True])
def test_the_exact_uncertainty_is_the_matrix_law_of_propagation(correlated, rng):
    counts = np.array([2, 5, 1, 3, 4])
    x = np.repeat(LEVELS, counts)
    line = r50.fit_line(x, 7 - 3 * x + rng.normal(0, 0.1, x.size))
    u_x, at = 0.01 * LEVELS, np.array([0, 2.2, 8])
    weights = np.vander(at, 2) @ np.linalg.pinv(np.vander(LEVELS, 2))
    covariance = np.diag(0.1**2 / counts) + line.slope**2 * (np.outer(u_x, u_x) if correlated else np.diag(u_x**2))

    band = r50.exact_uncertainty(line, r50.stated_scatter(line, 0.1), u_x, correlated=correlated).at(at)
    assert_allclose(band.u**2, np.diag(weights @ covariance @ weights.T))


@pytest.mark.parametrize("correlated", [False, True])
def test_with_equal_errors_the_standard_is_exact(correlated, rng):
    line = r50.fit_line(X, X + rng.normal(0, 0.1, X.size))
    standard, exact = (
        treat(line, r50.scatter_of_replicates(line), 0.05, correlated=correlated).at([0, 3, 9]).u
        for treat in (r50.standard_uncertainty, r50.exact_uncertainty)
    )
    assert_allclose(standard, exact)


def test_a_batch_equals_a_loop(rng):
    def answers(y):
        line = r50.fit_line(X, y)
        scatter = r50.scatter_of_replicates(line)
        parts = [r50.stability_limit(line, scatter, [0.01, 0.02])]
        for treat in (r50.standard_uncertainty, r50.exact_uncertainty):
            calibration = treat(line, scatter, 0.01 * LEVELS)
            limit = r50.detection_limits(calibration).detection[..., np.newaxis]
            parts += [calibration.at([1, 5]).U, r50.read_back(calibration, [9.0]).upper, limit]
        return np.concatenate(parts, axis=-1)

    batch = 3 * X + rng.normal(0, 0.1, (2, 3, X.size))
    assert_allclose(answers(batch), [[answers(y) for y in row] for row in batch])


def test_units_offsets_and_order_change_nothing(rng):
    def relative_band(x, y, scale, shift):
        line = r50.fit_line(x * scale + shift, y / scale)
        calibration = r50.standard_uncertainty(line, r50.scatter_of_replicates(line), 0.01 * LEVELS * scale)
        return calibration.at(LEVELS * scale + shift).U * scale

    y, order = 3 * X + rng.normal(0, 0.1, X.size), rng.permutation(X.size)
    for scale, shift in [(1e-9, 0), (1e9, 0), (1, 1e9)]:
        assert_allclose(relative_band(X[order], y[order], scale, shift), relative_band(X, y, 1, 0), rtol=1e-6)


def test_fiellers_interval_covers_even_on_a_weak_slope(rng):
    trials = 100_000
    line = r50.fit_line(X, X + rng.normal(0, 0.9, (trials, X.size)))
    calibration = r50.exact_uncertainty(line, r50.scatter_of_replicates(line))
    found = r50.read_back(calibration, 7 + rng.normal(0, 0.9, (trials, 1)))
    assert np.mean((found.lower <= 7) & (found.upper >= 7)) == pytest.approx(0.95, abs=0.003)


def test_the_exact_detection_limit_keeps_both_risks(rng):
    trials, sd = 100_000, 0.1
    line = r50.fit_line(X, X + rng.normal(0, sd, (trials, X.size)))
    limits = r50.detection_limits(r50.exact_uncertainty(line, r50.scatter_of_replicates(line)), 0.05, 0.1)
    true_limit = np.mean(limits.detection / limits.u_blank) * np.sqrt(np.mean(limits.u_blank**2))
    blank, sample = (line.x_mean + (rng.normal(x, sd, trials) - line.a0) / line.slope for x in (0, true_limit))
    assert np.mean(blank > limits.decision) == pytest.approx(0.05, abs=0.003)
    assert np.mean(sample < limits.decision) == pytest.approx(0.1, abs=0.004)


@pytest.mark.parametrize("correlated", [False, True])
def test_the_exact_stability_limit_raises_one_false_alarm_in_twenty(correlated, rng):
    trials, sd, share, controls = 100_000, 0.05, 0.02, np.array([0.5, 6])
    errors = rng.normal(0, share, (trials, 1 if correlated else 7)) * np.ones(7)
    line = r50.fit_line(X, np.repeat(LEVELS * (1 + errors[:, :5]), 3, axis=1) + rng.normal(0, sd, (trials, X.size)))
    measured = controls * (1 + errors[:, 5:]) + rng.normal(0, sd / np.sqrt(2), (trials, 2))
    limit = r50.exact_stability_limit(
        line, r50.scatter_of_replicates(line), share * LEVELS, controls, share * controls, 2, correlated=correlated
    )
    assert_allclose(np.mean(np.abs(measured - line.predict(controls)) > limit, axis=0), 0.05, atol=0.004)
