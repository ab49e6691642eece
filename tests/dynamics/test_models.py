import numpy as np
import pytest
import sympy as sp
from dynamics.devices import INERTIAL, T, X, random_device, simulate, trial
from numpy.testing import assert_allclose
from scipy import signal

from metro.dynamics import difference, timing
from metro.dynamics.models import Device
from metro.dynamics.records import Record
from metro.reporting import dynamic_forms as forms


@pytest.mark.parametrize("model", INERTIAL)
def test_responses_are_those_of_scipy(model, rng):
    device, x, omega = random_device(model, rng), np.append(0, rng.normal(size=T.size - 1)), np.geomspace(0.1, 10, 7)
    assert_allclose(device.response(Record.of(T, x, T)), simulate(device, x=x), atol=1e-9)
    amplitude, phase = device.frequency_response(omega)
    assert_allclose(amplitude * np.exp(1j * phase), signal.freqs(*device.polynomials, omega)[1])


def test_equal_lags():
    assert_allclose(Device.of_two_lags(1, 2, 2).step_response(T), 1 - (1 + T / 2) * np.exp(-T / 2), atol=1e-9)


@pytest.mark.parametrize("model", INERTIAL)
def test_the_printed_formulas_are_what_is_computed(model, rng):
    device = random_device(model, rng)
    values = {forms.k: device.gain, forms.t: 1.3, forms.omega: 1.3, forms.j: sp.I}
    if model == "second-order":
        values |= dict(zip([forms.T3, forms.T4], device.time_constants, strict=True))
    else:
        values |= {forms.T: device.time_constant, forms.xi: np.nan_to_num(device.damping)}
    shown = {
        key: complex(own.subs(forms.delta, 0).subs(values))
        for key, own in forms.forms(model).items()
        if key not in ("equation", "transfer")
    }
    amplitude, phase = device.frequency_response(1.3)
    slope = np.diff(device.step_response([1.3 - 1e-6, 1.3 + 1e-6]))[0] / 2e-6
    expected = [device.step_response([1.3])[0], slope, amplitude * np.exp(1j * phase), amplitude, phase]
    assert_allclose(list(shown.values()), expected, rtol=1e-6)


@pytest.mark.parametrize("stride", [1, 10])
@pytest.mark.parametrize("model", INERTIAL)
def test_the_standard_is_exact_without_noise(model, stride, rng):
    for _ in range(5):
        device = random_device(model, rng)
        equations = difference.equations_of(
            [Record.of(T, X + 2 * (model[-10:] != "integrator"), simulate(device) + 4)], stride
        )
        found = difference.solve(equations).estimate.device
        assert found.model == model
        assert found.coefficients == pytest.approx(device.coefficients, rel=1e-5)


@pytest.mark.parametrize("damping", [0.02, 0.3, 0.68, 0.7, 1, 3])
def test_times_are_those_of_a_fine_grid(damping):
    device, t = Device("second-order", 1, 1, damping).named, np.arange(0, 200, 1e-3)
    y = signal.step(device.polynomials, T=t)[1]
    expected = [*(t[np.argmax(y >= level)] for level in (0.05, 1 - 1 / np.e, 0.9)), t[abs(y - 1) > 0.05][-1]]
    assert_allclose(list(timing.of_device(device, 0.05).values()), expected, atol=1.1e-3)


def test_the_model_is_named_and_the_intervals_cover(rng):
    trials = [trial(model, rng) for model in INERTIAL for _ in range(4)]
    assert np.mean([is_named for can_tell, is_named, _ in trials if can_tell]) >= 0.9
    assert np.mean([one for *_, some in trials for one in some]) >= 0.85
