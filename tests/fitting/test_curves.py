import numpy as np
import odrpack
import pytest
import sympy as sp
from GTC import type_a
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import optimize

from metro.approval import radiation
from metro.fitting import FitError, Model, fit, rigorous_fit

LINE, SATURATION = Model("a + b*x"), radiation.saturating_response()


def blurred(model, truth, true_x, rng, share=0.01):
    u_x, u_y = share * rng.uniform(0.5, 2, true_x.size) * true_x, share * np.abs(model(truth, true_x))
    return true_x + rng.normal(0, u_x), model(truth, true_x) + rng.normal(0, u_y), u_x, u_y


def test_a_line_agrees_with_gtc(rng):
    x, y, u_x, u_y = blurred(LINE, [3, -2], np.linspace(2, 9, 12), rng, 0.03)
    ours = rigorous_fit(standard := fit(LINE, x, y, u_x, u_y))
    a, b = type_a.line_fit_wtls(x, y, u_x, u_y).a_b
    assert_allclose([standard.parameters, ours.parameters], [[a.x, b.x]] * 2, rtol=1e-6)
    # GTC takes the whole Hessian, and ISO/TS 28037 its Gauss–Newton part.
    assert_allclose(ours.u(), [a.u, b.u], rtol=0.01)
    for ours, theirs in [
        (fit(LINE, x, y), type_a.line_fit(x, y)),
        (rigorous_fit(fit(LINE, x, y, u_y=u_y)), type_a.line_fit_wls(x, y, u_y)),
    ]:
        assert_allclose([ours.parameters, ours.u()], np.transpose([[one.x, one.u] for one in theirs.a_b]), rtol=1e-10)


@pytest.mark.parametrize(("model", "truth"), [(LINE, [3, 2]), (SATURATION, [3, 10, 90]), (Model("a*x^b"), [2, 1.5])])
def test_the_rigorous_fit_agrees_with_odrpack(model, truth, rng):
    x, y, u_x, u_y = blurred(model, truth, np.linspace(1, 20, 15), rng)
    ours = rigorous_fit(fit(model, x, y, u_x, u_y))
    options = {"weight_x": u_x**-2, "weight_y": u_y**-2, "sstol": 1e-15, "partol": 1e-15, "diff_scheme": "central"}
    theirs = odrpack.odr_fit(lambda x, a: model(a, x), x, y, np.array(truth, dtype=float), **options)
    assert_allclose(ours.parameters, theirs.beta, rtol=1e-6)
    assert_allclose(ours.covariance, theirs.cov_beta, rtol=1e-4)
    assert_allclose(ours.squares, theirs.sum_square, rtol=1e-9)


def test_the_shift_and_the_inhomogeneity_are_in_the_sum(rng):
    x, y, u_x, u_y = blurred(Model("a*x^2 + b"), [2, 5], np.linspace(1, 9, 9), rng, 0.05)
    variance = u_x**2 + 0.2**2

    def misses(p):
        return (p[0] * x**2 + p[1] - y + p[0] * variance) / np.sqrt(u_y**2 + (2 * p[0] * x) ** 2 * variance)

    least = optimize.least_squares(misses, [2, 5], jac="cs", xtol=1e-15, ftol=1e-15, gtol=1e-15)
    assert_allclose(fit(Model("a*x^2 + b"), x, y, u_x, u_y, inhomogeneity=0.2).parameters, least.x, rtol=1e-7)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("model", "truth", "ends"),
    [
        (radiation.proportional_response(), [1.02], (0.1, 1e7)),
        (SATURATION, [0.3, 12, 4e7], (0.1, 1e7)),
        (SATURATION, [2e-12, 3e-9, 1e-3], (1e-2, 1e6)),
        (radiation.quadratic_response(), [0.3, 12, -2e-7], (0.1, 1e7)),
        (radiation.counting_scatter(), [0.05, 0.09], (0.1, 1e7)),
        (Model("a1 + a2/sqrt(x*t)", {"t": 10}), [0.05, 0.09], (0.1, 1e7)),
        (radiation.energy_response(), [2.2, 2.7, -0.28, -3.1, 0.035], (30, 2000)),
        (radiation.energy_response(), [5, 0.3, -0.04, -2, 40], (1e-3, 1e5)),
        (radiation.angular_response(), [1e6, 0.2], (1, 180)),
    ],
)
def test_the_standards_models_need_no_start(model, truth, ends, seed):
    x, y, u_x, u_y = blurred(model, truth, np.geomspace(*ends, 25), np.random.default_rng(seed))
    found = fit(model, x, y, u_x, u_y)
    assert_allclose(
        found.squares, fit(model, x, y, u_x, u_y, start=dict(zip(model.parameters, truth, strict=True))).squares
    )
    assert np.all(np.abs(found.parameters - truth) < 5 * rigorous_fit(found).u())


@pytest.mark.parametrize(
    "name", ["sqrt", "exp", "ln", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"]
)
def test_derivatives_agree_with_sympy(name):
    a, b, x = sp.symbols("a b x")
    model, exact = Model(f"a^x*{name}(b*x)/(1 + x^b)"), a**x * getattr(sp, name)(b * x) / (1 + x**b)
    for order in range(3):
        value, gradient = model.with_gradient([1.3, 0.7], [0.4], order)
        expected = [exact.diff(x, order).diff(*by).subs({a: 1.3, b: 0.7, x: 0.4}) for by in ((x, 0), (a,), (b,))]
        assert_allclose([*value, *gradient[0]], np.array(expected, dtype=float), rtol=1e-12)


@pytest.mark.parametrize(
    ("model", "truth"), [(LINE, [3, 2]), (Model("a*(x - 5) - 2*b + 1"), [3, 2]), (SATURATION, [3, 10, 90])]
)
def test_a_batch_is_a_loop(model, truth, rng):
    x, y, u_x, u_y = blurred(model, truth, np.linspace(1, 20, 8), rng)
    many = y + rng.normal(0, u_y, (2, 3, y.size))
    batch = fit(model, x, many, u_x, u_y)
    for index in np.ndindex(2, 3):
        one = fit(model, x, many[index], u_x, u_y)
        assert_allclose(batch.parameters[index], one.parameters, rtol=1e-7)
        assert_allclose(batch.covariance[index], one.covariance, rtol=1e-6)
        assert_allclose(rigorous_fit(batch).parameters[index], rigorous_fit(one).parameters, rtol=1e-6)


@given(st.integers(-9, 9), st.integers(-9, 9), st.integers(0, 6))
def test_a_line_follows_its_units_and_origin(of_x, of_y, offset):
    x, y, u_x, u_y = blurred(LINE, [3, 2], np.linspace(1, 9, 7), np.random.default_rng(1))
    p, q, plain = 10.0**of_x, 10.0**of_y, fit(LINE, x, y, u_x, u_y)
    moved = fit(LINE, p * (x + 10**offset), q * y, p * u_x, q * u_y)
    at = [p * (4 + 10**offset)]
    assert_allclose([moved(at) / q, moved.halfwidth_y(at, 2) / q], [plain([4]), plain.halfwidth_y([4], 2)], rtol=1e-6)


def test_some_points_may_be_exact_in_x_and_others_in_y():
    # Each point is off by one of its own standard deviations, and they pull against one another.
    x, y = np.array([0, 0, 2.9, 3.1]), np.array([0.8, 1.2, 7, 7])
    found = fit(LINE, x, y, [0, 0, 0.1, 0.1], [0.2, 0.2, 0, 0])
    assert_allclose([*found.parameters, found.squares], [1, 2, 4])


def test_parameters_that_cannot_be_told_apart_are_named():
    with pytest.raises(FitError) as failure:
        fit(Model("a*exp(b + c*x) + d"), [1, 2, 3, 4, 5, 6], [2.1, 3.9, 8.2, 15.8, 32.3, 64])
    assert failure.value.names == ("a", "b")
