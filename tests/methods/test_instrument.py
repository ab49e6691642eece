import numpy as np
import pytest
from scipy import signal, stats
from support import note_ids, refusal, shared

import metro

LINE = {"nominal": "4 + 0.16*x", "range": [0, 100]}
X = [25, 25, 75, 75] * 2
WAYS = ["up", "down"] * 4
Y = [8.01, 8.04, 16.00, 16.02, 8.03, 8.06, 16.02, 16.04]


def study(data=None, **keys):
    return {"method": "instrument", "data": data or {"x": X, "direction": WAYS, "y": Y}, **keys}


def series(errors, **keys):
    return study({"x": np.full(len(errors), 10), "y": 10 + np.array(errors)}, **keys)


def first(given, answer="results"):
    return metro.run(given)[answer]["points"][0]


@pytest.mark.parametrize(
    ("side", "form", "divisor"),
    [("output", "absolute", 1), ("output", "reduced", 16), ("input", "absolute", 0.16), ("input", "relative", 4)],
)
def test_by_hand(side, form, divisor):
    point = first(study(**LINE, side=side, form=form))
    found = [point[key] for key in ("systematic", "hysteresis", "sd", "max_error")]
    assert found == pytest.approx(np.array([0.035, 0.03, np.sqrt(4e-4 / 3), 0.045]) / divisor)


def test_a_way_down_that_reads_lower_is_merged_too():
    point = first(study({"x": X, "direction": WAYS[::-1], "y": Y}, **LINE))
    assert [point["hysteresis"], point["max_error"]] == pytest.approx([0.03, 0.045])


@pytest.mark.parametrize(
    ("files", "data"),
    [
        ({"a.csv": "x;ход;y\n25;прямой;8,01\n25;;8,03\n25;Обратный ход;8,04\n25;;8,06\n"}, "a.csv"),
        ({"a.csv": "x,direction,y\n25,↑,8.01\n25,↓,8.04\n25,м,8.03\n25,б,8.06\n"}, "a.csv"),
        ({"a.csv": "x,y up,y down\n25,8.01,8.04\n25,8.03,8.06\n"}, "a.csv"),
        ({"a.csv": "x;Прямой ход;;Обратный ход;\n;1;2;1;2\n25;8,01;8,03;8,04;8,06\n"}, "a.csv"),
        ({"a.csv": "x;Цикл 1;;Цикл 2;\n;прямой;обратный;прямой;обратный\n25;8,01;8,04;8,03;8,06\n"}, "a.csv"),
        ({"a.csv": "x,p,q\n25,8.01,8.04\n25,8.03,8.06\n"}, "{file: a.csv, columns: {up: p, down: q}}"),
        ({"a.csv": "x,y\n25,8.01\n25,8.03\n", "b.csv": "x,y\n25,8.04\n25,8.06\n"}, "{up: a.csv, down: b.csv}"),
    ],
)
def test_directions_as_people_type_them(files, data, write):
    for name, content in files.items():
        write(name, content)
    point = first(write("study.yaml", f"method: instrument\nnominal: 4 + 0.16*x\ndata: {data}"))
    assert [point["n"], point["systematic"], point["hysteresis"]] == pytest.approx([4, 0.035, 0.03])


def test_a_long_record_with_directions_is_read_whole(write, rng):
    errors = rng.normal(0, 0.01, 6000).round(4) + [0, 0.05] * 3000
    lines = (f"10;{way};{10 + e:.4f}\n" for way, e in zip(["прямой", "обратный"] * 3000, errors, strict=True))
    write("a.csv", "x;ход;y\n" + "".join(lines).replace(".", ","))
    point = first(write("study.yaml", "method: instrument\ndata: a.csv\ndrift: ignore"))
    assert [point["n"], point["hysteresis"]] == pytest.approx([6000, errors[1::2].mean() - errors[::2].mean()])


@pytest.mark.parametrize("nominal", ["4 + 1.6*sqrt(x)", {"x": [0, 16, 36, 100], "y": [4, 10.4, 13.6, 20]}])
def test_a_curve_is_inverted(nominal):
    point = first(study({"x": [35], "y": [13.6]}, nominal=nominal, range=[0, 100], side="input"))
    assert point["systematic"] == pytest.approx(1)


def test_a_limit_crosses_a_falling_characteristic_with_its_signs():
    keys = {"nominal": "20 - 0.16*x", "limits_side": "input", "limits": {"systematic": [-0.1, 0.5]}}
    verdicts = [metro.run(study({"x": [50], "y": [12 + error]}, **keys))["verdict"] for error in (-0.05, 0.05)]
    assert verdicts == ["pass", "fail"]


def test_rigorous_intervals_are_those_of_scipy(rng):
    errors = rng.normal(0.1, 0.02, 30) + [0, 0.05] * 15
    data = {"x": np.full(30, 10), "direction": ["up", "down"] * 15, "y": 10 + errors}
    point = first(study(data, mode="precise", drift="ignore"), "rigorous")
    low, high = stats.ttest_ind(errors[1::2], errors[::2]).confidence_interval()
    assert [point["hysteresis"], point["hysteresis_halfwidth"]] == pytest.approx([(low + high) / 2, (high - low) / 2])


def test_a_drift_is_tested_as_a_regression_tests_it(rng):
    errors = 0.002 * np.arange(1, 21) + rng.normal(0, 0.01, 20)
    line, point = stats.linregress(np.arange(1, 21), errors), first(series(errors), "rigorous")
    found = [point["drift_per_reading"], point["drift_p_value"], point["systematic"]]
    assert found == pytest.approx([line.slope, line.pvalue, line.intercept])


def test_correlated_readings_count_as_fewer(rng):
    errors = signal.lfilter([1], [1, -0.6], rng.normal(0, 0.01, 20_000))
    result = metro.run(series(errors, mode="precise", drift="ignore"))
    assert "autocorrelated" in note_ids(result)
    assert result["rigorous"]["points"][0]["effective_n"] == pytest.approx(20_000 * 0.4 / 1.6, rel=0.15)


def test_the_criteria_can_be_overridden():
    keys = LINE | {"limits": {"error": 0.1}}
    assert metro.run(study(**keys))["results"]["algorithm"] == "ОВ"
    assert metro.run(study(**keys, criteria={"hysteresis": 0.5, "random": 0.05}))["results"]["algorithm"] == "ОΔ"


@pytest.mark.parametrize(("value", "verdict"), [(1.004e6, "fail"), (1.006e6, "pass")])
def test_the_reference_counts_against_an_impedance(value, verdict):
    impedance = {"input": {"value": value, "reference_error": "0.5%", "min": 1e6}}
    assert metro.run(study(**LINE, impedance=impedance))["verdict"] == verdict


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (study({"x": X[:-1], "direction": WAYS[:-1], "y": Y[:-1]}, **LINE), "unequal-directions"),
        (study({"x": [*X, 100], "direction": [*WAYS, "up"], "y": [*Y, 20]}, **LINE), "one-sided"),
        (series([0.1] * 60, mode="precise"), "zero-scatter"),
        (study(), "nominal-suspect"),
    ],
)
def test_ordinary_oddities_get_a_note(given, expected):
    assert expected in note_ids(metro.run(given))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (study({"x": [0, 1], "y": [0.1, 1]}, side="input", form="relative"), "undefined at zero"),
        (study(nominal="(x - 50)^2", range=[0, 100]), "not monotonic"),
        (study({"x": [1], "y": [3]}, nominal="4 + sqrt(x)", range=[0, 9], side="input"), "outside the inverse"),
        (study({"x": [1, 1], "direction": ["up", "sideways"], "y": [1, 1]}), "line 3"),
        (study(**LINE, mode="precise"), "too few readings"),
        (series([0.1, 0.2], limits={"hysteresis": 1}), "too few readings"),
    ],
)
def test_bad_input(given, cause):
    assert cause in refusal(given)


def test_the_real_load_cell(tmp_path):
    up, down = (shared(f"reference/real/drag_left_{way}scending.csv") for way in ("a", "de"))
    keys = {"columns": {"x": "mean_force_newtons", "y": "mean_volts_per_volt"}, "nominal": "fit", "side": "input"}
    given = study({"up": str(up), "down": str(down)}, **keys)
    result = metro.run(given)

    rising, falling = (np.loadtxt(path, delimiter=",", skiprows=1, usecols=(6, 3)) for path in (up, down))
    slope = np.polyfit(*np.vstack([rising, falling]).T, 1)[0]
    gaps = (falling[::-1] - rising) @ [-1, 1 / slope]
    assert [point["hysteresis"] for point in result["results"]["points"]] == pytest.approx(abs(gaps), rel=1e-3)
    assert "points-matched" in note_ids(result)
    assert "hysteresis" in metro.report(given, tmp_path)["html"].read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "table",
    [
        "x;y прямой;y обратный;Погрешность прямой;Погрешность обратный\n25;8,01;8,04;0,01;0,04\n25;8,03;8,06;0,03;0,06",
        "x;Выход;;Погрешность;\n;прямой;обратный;прямой;обратный\n25;8,01;8,04;0,01;0,04\n25;8,03;8,06;0,03;0,06",
        "x;Режим;y\n25;П.Х.;8,01\n25;О.Х.;8,04\n25;при повышении;8,03\n25;О;8,06",
    ],
)
def test_a_protocol_table(table, write):
    write("a.csv", table)
    point = first(write("study.yaml", "method: instrument\nnominal: 4 + 0.16*x\ndata: a.csv"))
    assert [point["n"], point["systematic"], point["hysteresis"]] == pytest.approx([4, 0.035, 0.03])


@pytest.mark.parametrize("form", ["absolute", "relative", "reduced"])
def test_the_form_does_not_change_a_verdict(form):
    keys = {"side": "input", "form": form, "limits": {"error": [-0.1, 0.5]}}
    given = [study({"x": [-100, -50], "y": np.add([-100, -50], error)}, **keys) for error in (0.3, -0.3)]
    assert [metro.run(own)["verdict"] for own in given] == ["pass", "fail"]


def test_a_limit_is_carried_back_where_the_slope_is_infinite():
    keys = {"nominal": "4 + 1.6*sqrt(x)", "range": [0, 100], "side": "input", "limits_side": "output"}
    judged = metro.run(study({"x": [0], "y": [4.004]}, **keys, limits={"error": 0.04}))["results"]["characteristics"]
    assert judged["error"]["limit_upper"] == pytest.approx((0.04 / 1.6) ** 2)


def test_a_hysteresis_that_does_not_count_stays_in_the_error():
    data = {"x": [50, 50], "direction": ["up", "down"], "y": [12.035, 12.042]}
    assert metro.run(study(data, **LINE, limits={"error": 0.04}))["verdict"] == "fail"


def test_one_study_in_twenty_shows_a_drift_by_chance(rng):
    x = np.tile([1, 2, 3, 4, 5], 12)
    results = [metro.run(study({"x": x, "y": rng.normal(x, 0.01)})) for _ in range(150)]
    assert 0.01 < np.mean(["drift-removed" in note_ids(one) for one in results]) < 0.1
