import numpy as np
import pytest
from support import ROOT, note_ids, refusal

import metro


def study(levels, control, **keys):
    """A line y = 10·x whose level means have u_A = 1, and mixtures with b·u_B = 2."""
    x = np.arange(1.0, levels + 1)
    data = {"x": x, "y": 10 * x[:, np.newaxis] + [-1, 1]}
    return {"method": "stability", "data": data, "control": control, "mixture_error": 0.2 * 3**0.5} | keys


@pytest.mark.parametrize(
    ("levels", "correlated", "limit"), [(5, False, 2 * 5**0.5), (4, False, 2 * 5.5**0.5), (5, True, 2), (4, True, 2.5)]
)
def test_each_limit_decides_the_verdict(levels, correlated, limit):
    for step, verdict in [(0, "pass"), (1e-6, "fail")]:
        control = {"x": [1, 1, 3, 3], "y": [10, 10, 30 - limit - step, 30 - limit - step]}
        result = metro.run(study(levels, control, correlated=correlated))
        assert result["results"]["points"][1]["limit"] == pytest.approx(limit)
        assert result["verdict"] == verdict
    assert "verdict-depends-on-method" in note_ids(result)


def test_series_are_judged_apart():
    points = metro.run(ROOT / "data/photometer-stability")["results"]["points"]
    assert [point["series"] for point in points if not point["passed"]] == ["week 6", "week 7", "week 8"]


def test_single_control_readings_get_a_note():
    assert "control-replicates-differ" in note_ids(metro.run(study(5, {"x": [1, 3], "y": [10, 30]})))


def test_one_control_level_is_refused():
    assert "one level" in refusal(study(5, {"x": [1, 1], "y": [10, 10.1]}))


@pytest.mark.parametrize("header", ["Дата контроля", "Неделя", "Оператор"])
def test_drifts_up_and_down_do_not_cancel(header):
    control = {header: ["Пн"] * 4 + ["Ср"] * 4, "x": [1, 1, 3, 3] * 2, "y": [10, 10, 40, 40, 10, 10, 20, 20]}
    if header == "Оператор":
        assert "may separate one control" in refusal(study(5, control))
    else:
        assert [point["passed"] for point in metro.run(study(5, control))["results"]["points"]] == [True, False] * 2


def test_the_calibration_is_no_control_of_itself():
    assert "control-not-fresh" in note_ids(metro.run(study(5, study(5, None)["data"])))


def test_a_control_in_another_unit_is_refused():
    assert "one unit" in refusal(study(5, {"x, мкг/л": [1, 3], "y": [10, 30]}, units={"x": "мг/л"}))
