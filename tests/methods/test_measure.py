import re

import GTC
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from support import ROOT, note_ids, refusal, shared

import metro
from metro.approval import direct
from metro.approval.errors import grubbs_critical

READINGS = [10.1, 9.9, 10.0, 10.2, 9.8]


def run(**keys):
    return metro.run({"method": "measure"} | keys)


@pytest.mark.parametrize(
    ("bounds", "theta", "sd"), [([], 0, 0), ([0.1, 0.2], 0.3, 0.3 / 3**0.5), ([0.1, 0.2, 0.2], 0.33, 0.3 / 3**0.5)]
)
def test_direct(bounds, theta, sd):
    of_mean = stats.sem(READINGS)
    expected = (stats.t.ppf(0.975, 4) * of_mean + theta) / (of_mean + sd) * np.hypot(of_mean, sd)
    assert_allclose(run(data={"y": READINGS}, systematic=bounds).results["bound"], expected)


def test_grubbs_table():
    n, *printed = np.loadtxt(shared("reference/gost-8.736/A1_grubbs.csv"), delimiter=",", skiprows=1).T
    assert_allclose([grubbs_critical(n, 0.01), grubbs_critical(n, 0.05)], printed, atol=0.002)


def test_a_blunder_is_removed_but_not_from_a_distributed_parameter():
    data = {"y": [*READINGS, 14]}
    assert run(data=data).results["removed"] == [14]
    assert "outlier-removed" in note_ids(run(data=data))
    assert run(data=data, outliers="keep").results["n"] == 6
    assert_allclose(run(data=data, distributed=True).results["inhomogeneity"], 2.1)


@pytest.mark.parametrize(("count", "most"), [(20, 0.05), (45, 0.05), (200, 0.07)])
def test_normality_seldom_rejects_normal_readings_and_does_reject_two_heaps(count, most, rng):
    assert 0.01 < np.mean([not direct.normality(rng.normal(size=count)).passed for _ in range(1500)]) < most
    assert not direct.normality(np.arange(count) % 2 + rng.normal(0, 0.05, count)).passed


@pytest.mark.parametrize("path", ["Lew", "Mavro", "Michelso", "NumAcc2", "NumAcc4"])
def test_nist_univariate(path):
    text = shared(f"reference/nist/univariate/{path}.dat").read_text(encoding="utf-8", errors="replace")
    certified = [
        float(re.search(rf"{name}.*?:\s+(-?[\d.]+)", text)[1]) for name in ("ybar", "Sample Standard Deviation")
    ]
    found = run(data={"y": np.loadtxt(re.findall(r"(?m)^ *-?[\d.]+\s*$", text))}, outliers="keep").results
    assert_allclose([found["value"], found["sd_reading"]], certified, rtol=1e-8)


def test_one_row_of_readings_with_decimal_commas():
    path = shared("reference/real/G_v22_a.txt")
    readings = np.array(path.read_text(encoding="utf-8").replace(",", ".").split(), dtype=float)
    found = run(data=path, outliers="keep").results
    assert_allclose([found["n"], found["value"]], [readings.size, readings.mean()])


@pytest.mark.parametrize(
    "text", ["y\n10,1\n9,9\n10,3\n", "Масса, г\r\n10,1\r\n9,9\r\n10,3", "n,y\n1,10.1\n2,9.9\n3,10.3"]
)
def test_one_column_as_people_save_it(text, write):
    assert_allclose(run(data=write("one.csv", text)).results["value"], 10.1)


def test_bare_decimal_commas_are_never_split_by_guess(write):
    study = {"method": "measure", "data": write("one.csv", "10,1\n9,9\n10,3\n")}
    assert "one number or two" in refusal(study)
    assert_allclose(run(**study, decimal="comma").results["value"], 10.1)


def test_counts_under_a_commented_header():
    path = shared("reference/real/High_Counts.data")
    assert_allclose(run(data=path, outliers="keep").results["value"], np.loadtxt(path).mean())


@pytest.mark.parametrize("paired", [False, True])
def test_indirect_agrees_with_gtc(paired, rng):
    u = rng.normal(5, 0.01, 6)
    i = u / 100 + rng.normal(0, 5e-5, 6)
    a, b = GTC.type_a.multi_estimate_real([u, i]) if paired else map(GTC.type_a.estimate, (u, i))
    theirs = (a + GTC.ureal(0, 0.002 / 3**0.5)) / b * GTC.cos(GTC.ureal(0.3, 0.001))
    inputs = {"U": {"limit": 0.002}, "x": {"value": 0.3, "sd": 0.001}}
    result = run(kind="indirect", model="U/I*cos(x)", data={"U": u, "I": i}, inputs=inputs, paired=paired)
    assert_allclose([result.results[key] for key in ("value", "sd", "dof")], [theirs.x, theirs.u, theirs.df])


def test_monte_carlo_sees_what_the_first_order_misses():
    result = run(kind="indirect", model="a^2", inputs={"a": {"value": 0.001, "sd": 1}})
    assert_allclose(result.rigorous["upper"], stats.chi2.ppf(0.975, 1), rtol=0.01)
    assert "uncertainty-understated" in note_ids(result)


def test_null():
    keys = {"kind": None, "reference_value": 5, "reference_error": 0.3, "comparator_threshold": 0.4}
    assert_allclose(run(**keys).results["bound"], 1.96 * 0.5 / 3**0.5)
    assert_allclose(run(**keys, confidence=1).results["bound"], 3 * 0.5 / 3**0.5)


@pytest.mark.parametrize("name", ["study", "indirect", "differential", "ratio", "null"])
def test_every_kind_finds_the_simulated_resistor(name):
    found = metro.run(ROOT / f"data/resistor/{name}.yaml").results
    assert found["lower"] < 100.0083 < found["upper"]


def test_decades_that_pass_apart_may_fail_together():
    data = {"decade": list("aaaabbbb"), "nominal": [1] * 4 + [10] * 4, "y": [1.03] * 4 + [10.03] * 4}
    found = run(data=data, systematic=[0.005], limits={"error": 0.05}).results["characteristics"]
    assert (found["error"]["passed"], found["decades"]["passed"], found["decades"]["x"]) == (True, False, 11)
    assert_allclose(found["decades"]["upper"], 0.07)


def test_a_key_of_another_kind_is_refused():
    assert "does not apply" in refusal({"method": "measure", "data": {"y": READINGS}, "reference_error": 1})


def test_one_step_of_the_display_is_no_blunder():
    assert run(data={"y": [10.0] * 9 + [10.1]}).results["removed"] == []
    assert "zero-scatter" in note_ids(run(data={"y": [10.0] * 5}, systematic=[0.1]))


def test_two_units_are_not_combined():
    assert "cannot be combined" in refusal({"method": "measure", "data": {"y, mV": READINGS}, "units": {"y": "V"}})
