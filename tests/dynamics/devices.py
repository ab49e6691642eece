"""Random devices, and their records as SciPy simulates them."""

import numpy as np
from scipy import signal

from metro.dynamics.models import Device, lag_count
from metro.dynamics.records import Record
from metro.dynamics.selection import FAMILIES, identify
from metro.dynamics.simulated import Experiment

INERTIAL = "first-order", "lagged-differentiator", "oscillatory", "lagged-integrator", "second-order"
T = np.arange(600) * 0.05
X = 1.0 * ((np.arange(600) > 40) & (np.arange(600) <= 330))


def simulate(device, t=T, x=X):
    """SciPy holds each input over the interval that follows it, and we over the one before."""
    a, b, c, d = signal.tf2ss(*device.polynomials)
    states = signal.lsim((a, b, c, 0 * d), np.append(x[1:], 0), t - t[0], interp=False)[1]
    return states + d.item() * x


def random_device(model, rng):
    gain, time = np.exp(rng.uniform(np.log([0.1, 0.3]), np.log([10, 3])))
    if model == "second-order":
        return Device.of_two_lags(gain, time, time * rng.uniform(0.05, 0.8))
    return Device(model, gain, time, rng.uniform(0.05, 0.9) if model == "oscillatory" else np.nan)


def can_be_told_apart(device, clean, sd, fit):
    """Whether each rival that is no more complex misses the noise-free record by χ² > 25, and ξ is 3 SDs from 1."""
    experiment = Experiment([Record.of(T, X, clean)])
    own = "second-order" if lag_count(device.model) == 2 else device.model
    for model in FAMILIES:
        if model != own and lag_count(model) <= lag_count(own):
            misses = identify(experiment, model).fit.residuals
            if misses @ misses < 25 * sd**2:
                return False
    return not abs(device.damping - 1) < 3 * fit.uncertainties.get("damping", 0)


def trial(model, rng):
    """At 1 % noise: whether the data can tell the model, whether it was named, and which intervals hold the truth."""
    device = random_device(model, rng)
    clean = simulate(device)
    sd = 0.01 * np.abs(clean).max()
    experiment = Experiment([Record.of(T, X, clean + rng.normal(0, sd, T.size))])
    choice = identify(experiment)
    estimate = choice.fit.estimate(choice.findings.inflation)
    is_named = estimate.device.model == model
    known = estimate if is_named else identify(experiment, model).fit.estimate()
    found, reach = estimate.device.coefficients, estimate.factor(0.95)
    covered = [
        abs(found[key] - own) <= reach * estimate.uncertainties[key]
        for key, own in device.coefficients.items()
        if is_named
    ]
    return can_be_told_apart(device, clean, sd, known), is_named, covered
