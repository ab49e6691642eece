import numpy as np
import pandas as pd
import pytest
from support import ROOT, note_ids, refusal, shared

import metro

X, Y = [1, 1, 2, 2, 4, 4], [10.1, 9.9, 20.2, 19.9, 40.0, 40.2]


def study(**keys):
    return {"method": "calibration", "data": (X, Y)} | keys


def u_x(**keys):
    return [level["u_x"] * 3**0.5 for level in metro.run(study(**keys))["results"]["levels"]]


@pytest.mark.parametrize("folder", ["ethanol", "ethanol-ru"])
def test_appendix_a(folder):
    result = metro.run(ROOT / "data" / folder)
    found = [result["results"][key] for key in ("x_mean", "sxx", "a0", "slope", "u_y")]
    assert found == pytest.approx([3.0843, 26.063, 1.41826e6, 457345, 10520], rel=4e-5)
    assert [check["statistic"] for check in result["checks"][:2]] == pytest.approx([17.6, 0.69], rel=3e-3)
    assert note_ids(result) == {"lack-of-fit", "unequal-variance", "outlier-suspected"}
    assert [formula[10:] for formula in result["provenance"]["formulas"]] == [
        "1",
        "2",
        "3",
        "4",
        "5",
        "6",
        "9",
        "11",
        "14",
    ]


def test_din_32645():
    keys = {"data": shared("reference/published/din32645.csv"), "confidence": "99%", "unknowns": [3500]}
    result = metro.run(study(**keys))
    limits = result["results"]["limits"]
    assert [round(limits["decision"], 2), round(limits["detection"], 2)] == [0.07, 0.14]
    assert round(limits["quantification"], 3) == 0.212


def test_eurachem_a5():
    keys = {"data": shared("reference/published/eurachem_a5.csv"), "scatter": "residuals"}
    results = metro.run(study(**keys, unknowns=[{"readings": [0.0712, 0.0716]}]))["results"]
    assert round(results["slope"], 4) == 0.2410
    assert [round(results["unknowns"][0][key], 3) for key in "xu"] == [0.260, 0.018]


def test_rocke_and_lorenzatos_cadmium_has_unequal_scatter():
    assert "unequal-variance" in note_ids(metro.run(study(data=shared("reference/published/rl95_cadmium.csv"))))


def test_every_way_to_give_the_mixtures_errors():
    expected = pytest.approx([0.01, 0.02, 0.04])
    assert u_x(mixture_error="1%") == expected
    assert u_x(mixture_error="0.01*x") == expected
    assert u_x(mixture_error=["-1%", "1%"]) == expected
    assert u_x(mixture_error=[0.01, "1%", 0.04]) == expected
    assert u_x(mixture_error={4: 0.04, 1: 0.01, 2: 0.02}) == expected
    assert u_x(mixture_error=[0.04, 0.02, 0.01], data=(X[::-1], Y[::-1])) == expected
    assert u_x(data={"x": X, "y": Y, "mixture_error, %": [1] * 6}) == expected
    assert u_x(data={"x, %": X, "y": Y, "mixture_error, % отн.": ["1%"] * 6}) == expected
    assert u_x(mixture_error="0,03 % абс.") == pytest.approx([0.03] * 3)
    assert u_x(data={"x": X, "y": Y, "mixture_error, % диапазона": [1] * 6}) == pytest.approx([0.03] * 3)
    assert u_x(mixture_error="1% of span") == pytest.approx([0.03] * 3)


def test_every_way_to_give_the_data():
    across = {"x": [1, 2, 4], "y": np.reshape(Y, (3, 2))}
    for data in [pd.DataFrame({"y": Y, "x": X}), {"x": X, "y": Y}, np.column_stack([X, Y]), across]:
        assert metro.run(study(data=data))["results"]["slope"] == pytest.approx(np.polyfit(X, Y, 1)[0])


@pytest.mark.parametrize(
    ("keys", "note"),
    [
        ({"data": (X[1:], Y[1:])}, "unequal-replicates"),
        ({"data": (X, [10, 10, 20, 20, 40, 40])}, "zero-scatter"),
        ({"data": (X, [1, 9, 8, 2, 4, 7])}, "slope-insignificant"),
        ({"unknowns": [60]}, "outside-range"),
        ({"at": [0]}, "outside-range"),
        ({"unknowns": [0.1]}, "below-decision-limit"),
        ({"unknowns": [1.0]}, "below-quantification-limit"),
        ({"repeatability": 0.1}, "repeatability-unused"),
        ({"repeatability": 0.02, "scatter": "repeatability"}, "repeatability-exceeded"),
        ({"unknowns": [{"readings": [24.1, 21.4]}]}, "sample-scatter"),
        ({"mixture_error": 5}, "mixture-error-large"),
        ({"mixture_error": "2%", "units": {"x": "%"}}, "percent-is-relative"),
        ({"confidence": 0.9}, "coverage-beyond-standard"),
        ({"data": {"x, мг/л": X, "y": Y}, "units": {"x": "g/L"}}, "units-differ"),
    ],
)
def test_notes_appear_only_with_their_cause(keys, note):
    assert note in note_ids(metro.run(study(**keys)))
    quiet = study(data={"x, мг/л": X, "y": Y}, units={"x": "mg/l"}, unknowns=[25])
    assert note not in note_ids(metro.run(quiet))


def test_an_outlier_is_flagged_and_kept(rng):
    x = np.repeat([1.0, 2, 3, 4], 5)
    y = x + rng.normal(0, 0.01, 20) + (np.arange(20) == 7)
    result = metro.run(study(data=(x, y)))
    assert "outlier-suspected" in note_ids(result)
    assert result["results"]["slope"] == pytest.approx(np.polyfit(x, y, 1)[0])


def test_a_falling_line_has_positive_uncertainties():
    rising, falling = (
        metro.run(study(data=(X, sign * np.array(Y)), unknowns=[sign * 25], mixture_error="1%")) for sign in (1, -1)
    )
    for part in ("results", "rigorous"):
        assert falling[part]["limits"] == pytest.approx(rising[part]["limits"])
        assert falling[part]["unknowns"][0] | {"y": 25} == pytest.approx(rising[part]["unknowns"][0])


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"data": ([1, 1], [2, 3])}, "one level"),
        ({"data": (X, [5] * 6)}, "slope is zero"),
        ({"data": ([1, 2], [2, 3])}, "two readings"),
        ({"data": (X, [*Y[:5], np.nan])}, "not a finite number"),
        ({"data": (X, Y[:5])}, "differ in length"),
        ({"data": (X, np.array(Y) * 1e300)}, "too large"),
        ({"mixture_error": -0.1}, "negative"),
        ({"mixture_error": [-0.1, 0.2]}, "symmetric"),
        ({"mixture_error": [0.1, 0.2]}, "2 errors are given for 3 levels"),
        ({"mixture_error": "1/(x - 1)"}, "undefined at x = 1"),
        ({"mixture_error": "1; 1; 2 %"}, "only the last"),
        ({"data": {"x, мг/л": X, "y": Y, "mixture_error, мкг/л": [20] * 6}}, "same unit"),
        ({"data": {"x": X, "y": Y, "mixture_error, %": [1] * 6}, "units": {"x": "%"}}, "absolute or relative"),
        ({"repeatability": "2%"}, "own units"),
        ({"confidence": 95}, "probability"),
        ({"scatter": "repeatability"}, "not given"),
        ({"method": "calibraton"}, "Did you mean `calibration`"),
    ],
)
def test_refusals(keys, cause):
    assert cause in refusal(study(**keys))


def test_a_straight_line_on_imperfect_mixtures_is_seldom_called_curved(rng):
    levels, failed = np.linspace(1, 8, 6), 0
    for _ in range(100):
        y = 0.095 * (levels + rng.uniform(-0.03, 0.03, 6))[:, np.newaxis] + rng.normal(0, 0.002, (6, 4))
        failed += not metro.run(study(data={"x": levels, "y": y}, mixture_error=0.03))["checks"][0]["passed"]
    assert failed <= 8
