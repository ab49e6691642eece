"""The full dynamic characteristics of each model, as formulas."""

from typing import Any

import sympy as sp

from metro.dynamics.models import lag_count, power_of_s

t, omega, T, T3, T4, xi = sp.symbols("t omega T T_3 T_4 xi", positive=True)
k, s, j = sp.symbols("k s j")
x, y = sp.Function("x")(t), sp.Function("y")(t)
delta = sp.Function("delta")(t)
"""The unit impulse."""
_SWING = sp.sqrt(1 - xi**2)
_STEPS = {
    "static": k,
    "integrator": k * t,
    "first-order": k * (1 - sp.exp(-t / T)),
    "differentiator": k * delta,
    "lagged-differentiator": k / T * sp.exp(-t / T),
    "oscillatory": k * (1 - sp.exp(-xi * t / T) * (sp.cos(_SWING * t / T) + xi / _SWING * sp.sin(_SWING * t / T))),
    "lagged-integrator": k * (t - T * (1 - sp.exp(-t / T))),
    "second-order": k * (1 - (T3 * sp.exp(-t / T3) - T4 * sp.exp(-t / T4)) / (T3 - T4)),
}


def forms(model: str) -> dict[str, Any]:
    """For t > 0, a positive gain and no dead time.

    >>> forms("first-order")["amplitude"]
    k/sqrt(T**2*omega**2 + 1)
    """
    lags = [[], [1 + T * s], [1 + 2 * xi * T * s + T**2 * s**2]][lag_count(model)]
    lags = [1 + T3 * s, 1 + T4 * s] if model == "second-order" else lags
    power, step = power_of_s(model), _STEPS[model]
    left = sp.Poly(sp.Mul(*lags) * s ** max(-power, 0), s)
    parts = [own.subs(s, sp.I * omega).as_real_imag() for own in lags]
    angles = [sp.atan(imaginary) if real == 1 else sp.pi / 2 - sp.atan(real / imaginary) for real, imaginary in parts]
    transfer = k * s**power / sp.Mul(*lags)
    jump = 0 if model == "differentiator" else sp.simplify(step.subs(t, 0))
    return {
        "equation": sp.Eq(
            sum(factor * y.diff(t, order) for (order,), factor in left.terms()), k * x.diff(t, max(power, 0))
        ),
        "step": step,
        "impulse": jump * delta + (sp.simplify if model == "oscillatory" else sp.factor_terms)(step.diff(t)),
        "transfer": transfer,
        "frequency": transfer.subs(s, j * omega).subs(j**2, -1),
        "amplitude": k * omega**power / sp.Mul(*(sp.sqrt(real**2 + imaginary**2) for real, imaginary in parts)),
        "phase": power * sp.pi / 2 - sp.Add(*angles),
    }
