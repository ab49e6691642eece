import json

import numpy as np
import pytest
from support import note_ids, refusal

import metro

VALUES = [0.8, 0.9, 1.0, 1.1, 1.2]
UPPER = 1 + 2 * (1 + 1.7 / np.sqrt(10) + 24.45 / 60) * np.std(VALUES, ddof=1)


def study(values=VALUES, **keys):
    return {"method": "lot", "data": {"value": values}, **keys}


def instrument(error, x=(10, 20), **keys):
    return metro.run({"method": "instrument", "data": {"x": x, "y": np.add(x, [error, 2 * error])}, **keys})


def test_a_negative_bound_moves_outwards():
    results = metro.run(study([-value for value in VALUES]))["results"]
    assert [results["lower_limit"], results["upper_limit"]] == pytest.approx([-1.2 * UPPER, 0.8 * (UPPER - 2)])


def test_the_exact_factor_keeps_its_confidence(rng):
    from scipy.stats import norm

    factor = metro.run(study(coverage=0.9, confidence=0.99))["rigorous"]["factor"]
    lots = rng.normal(size=(400_000, 5))
    mean, reach = lots.mean(axis=1), factor * lots.std(axis=1, ddof=1)
    assert np.mean(norm.cdf(mean + reach) - norm.cdf(mean - reach) >= 0.9) == pytest.approx(0.99, abs=0.0005)


@pytest.mark.parametrize(
    ("ratio", "finding"), [(0.9, "tight"), (1.09, "tight"), (1.1, "reasonable"), (1.3, "reasonable"), (1.31, "loose")]
)
def test_item_nine(ratio, finding):
    result = metro.run(study(limit=ratio * UPPER))
    assert (result["results"]["finding"], result["verdict"] == "pass") == (finding, finding == "reasonable")


def test_a_lower_limit_alone():
    assert metro.run(study(limit={"lower": 0.8 * (2 - UPPER)}))["results"]["margin"] == pytest.approx(0.2)


def test_saved_results_give_what_their_values_give(write):
    for number, value in enumerate(VALUES):
        write(f"{number}.json", instrument(value).to_json())
    path = write("lot.yaml", "method: lot\nresults: '*.json'")
    write("lot.json", metro.run(path).to_json())
    result = metro.run(path)
    assert [point["upper_bound"] for point in result["results"]["points"]] == pytest.approx([UPPER, 2 * UPPER])
    assert result["results"]["upper_limit"] == pytest.approx(2.4 * UPPER)
    assert len(result["provenance"]["inputs"]) == 6
    assert "rough-estimates" in note_ids(result)


def test_results_in_memory_are_saved_with_the_report(tmp_path):
    results = [instrument(value, form="reduced", range=[0, 100]) for value in VALUES]
    files = metro.report({"method": "lot", "results": results, "point": 10, "limit": "2%"}, tmp_path)
    saved = json.loads(files["json"].read_text(encoding="utf-8"))
    assert saved["results"]["margin"] == pytest.approx(2 / UPPER - 1)
    assert saved == metro.run(tmp_path / "report.inputs")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"results": [instrument(1), instrument(1)]}, "the same instrument"),
        ({"results": [instrument(1), instrument(2, form="relative")]}, "form or unit"),
        ({"results": [instrument(1), instrument(2, x=(10, 25))]}, "test points differ"),
        ({"results": [instrument(1), instrument(2)], "characteristic": "hysteresis"}, "was not found"),
        ({"results": [instrument(1), instrument(2)], "characteristic": "sistematic"}, "`systematic`?"),
        ({"results": [instrument(1), instrument(2)], "point": 15}, "no point 15"),
        ({"data": {"value": [1]}}, "two instruments"),
        ({"data": {"instrument": ["a", "a"], "value": [1, 2]}}, "twice"),
        ({"data": {"value": VALUES}, "limit": "2%"}, "not in %"),
        ({"data": {"value": VALUES}, "coverage": 0.8}, "0.90, 0.95 and 0.99"),
        ({}, "either `data`"),
    ],
)
def test_bad_input(keys, cause):
    assert cause in refusal({"method": "lot", **keys})


def test_a_labelled_table_loses_no_line_in_silence(write):
    def run(first, last=""):
        write("a.csv", f"instrument,value\nT-1,{first}\nT-2,0.2\nT-3,0.3\n{last}")
        return metro.run(write("lot.yaml", "method: lot\ndata: a.csv"))

    assert run("0.1", "Total,0.6")["results"]["mean"] == pytest.approx(0.2)
    assert "empty-cells" in note_ids(run(""))
    with pytest.raises(metro.InputError, match="line 2"):
        run("about 0.1")


def test_the_characteristic_names_its_column():
    data = {"Погрешность": np.multiply(VALUES, 10), "СКО": VALUES}
    assert metro.run({"method": "lot", "data": data, "characteristic": "sd"})["results"]["mean"] == pytest.approx(1)
    assert "no column is headed" in refusal({"method": "lot", "data": data, "characteristic": "Вариацыя"})


def test_points_are_not_counted_as_instruments():
    data = {"Давление": [10, 20] * 3, "value": [1, 2, 3, 4, 5, 6]}
    assert "several times" in refusal({"method": "lot", "data": data})
    assert metro.run({"method": "lot", "data": data, "columns": {"point": "Давление"}})["results"]["n"] == 3
