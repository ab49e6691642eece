import numpy as np
import pytest
from scipy import optimize, signal
from support import ROOT, note_ids, refusal

import metro

T = np.arange(201) * 0.1
X = 1.0 * (T > 2.05)


def lag(t=T, time=2.0, start=2.0):
    return 1 - np.exp(-np.maximum(t - start, 0) / time)


def study(y=None, t=T, x=X, **keys):
    columns = {"t": t, "x": x, "y": 3 * lag() if y is None else y}
    return {"method": "dynamics", "data": {key: own for key, own in columns.items() if own is not None}, **keys}


def test_the_ideal_differentiator(rng):
    x = np.repeat([0, 1, 3, 0], [20, 20, 20, 21])
    result = metro.run(study(2.5 * np.diff(x, prepend=0) / 0.1 + rng.normal(0, 1e-3, 81), T[:81], x))
    for answer in (result["results"], result["rigorous"]):
        assert (answer["model"], answer["gain"]) == ("differentiator", pytest.approx(2.5, rel=1e-4))


def test_the_fit_is_that_of_scipy(rng):
    t = np.sort(rng.uniform(0, 20, 300))
    y = 4 - 3 * lag(t, start=2.7) + rng.normal(0, 0.03, t.size)
    values, covariance = optimize.curve_fit(
        lambda t, k, time, start, c: c + k * lag(t, time, start), t, y, [-3, 2, 2.7, 4]
    )
    result = metro.run(study(y, t, None, step_time=2))
    found = result["rigorous"]
    assert [found["gain"], found["time_constant"], 2 + found["dead_time"], found["offset"]] == pytest.approx(
        values, 1e-5
    )
    u = [found["u"][key] for key in ("gain", "time_constant", "dead_time")]
    assert u == pytest.approx(np.sqrt(np.diag(covariance))[:3], rel=1e-3)
    assert (result["results"]["model"], "uneven-sampling" in note_ids(result)) == (None, True)


def test_four_point_experiments_follow_the_printed_matrix():
    y = np.loadtxt(ROOT / "data/thermometer/pulses.csv", delimiter=",", skiprows=2)[:, 3].reshape(-1, 4)
    matrix = np.vstack([[[0, 0, 60, 0], [a, 0, 0, 60], [b, a, 0, 0], [c, b, 0, 0]] for a, b, c, _ in y])
    values, (squares,), *_ = np.linalg.lstsq(matrix, y.ravel())
    found = metro.run(ROOT / "data/thermometer/pulses.yaml")["results"]
    assert [found["auxiliary"][key] for key in ("l1", "l2", "r0", "r1")] == pytest.approx(values * [1, 1, 1, -1])
    assert np.diag(found["auxiliary"]["covariance"])[:4] == pytest.approx(
        np.diag(np.linalg.inv(matrix.T @ matrix)) * squares / 36
    )
    assert found["time_constants"] == pytest.approx([8, 2], rel=0.03)


def test_the_partial_characteristics_and_the_worst_run():
    runs = [{"t": T, "x": X, "y": 3 * lag(time=time)} for time in (1, 1.1, 0.9)]
    result = metro.run({"method": "dynamics", "data": runs, "band": "2%", "limits": {"settling_time": 4.2}})
    expected = 1.1 * np.log([np.e, 10, 50])
    assert [result["results"][key] for key in ("t63", "t90", "settling_time")] == pytest.approx(expected, rel=2e-3)
    assert result["verdict"] == "fail"


def test_the_two_directions_are_judged_apart(rng):
    t = np.arange(600) * 0.1
    y = np.where(t <= 30, lag(t, 1), 1 - lag(t, 2, 30)) + rng.normal(0, 1e-4, t.size)
    result = metro.run(study(y, t, 1.0 * ((t > 2.05) & (t < 30.05)), limits={"time_constant": 1.8}))
    assert [group["time_constant"] for group in result["rigorous"]["groups"]] == pytest.approx([1, 2], rel=0.02)
    assert (result["verdict"], "not-linear" in note_ids(result)) == ("fail", True)


def test_an_update_rate():
    held = np.repeat(3 * lag()[::4], 4)[: T.size].round(3)
    result = metro.run(study(held, limits={"update_rate": 3}))
    assert (result["results"]["update_rate"], result["verdict"]) == (pytest.approx(2.5), "fail")


def test_correlated_noise_widens_the_intervals(rng):
    t = np.arange(1000) * 0.02
    noises = signal.lfilter([0.01], [1, -0.8], rng.normal(size=(40, t.size)))
    fits = [metro.run(study(lag(t) + own, t, 1.0 * (t > 2.01), model="first-order"))["rigorous"] for own in noises]
    assert np.mean([abs(one["time_constant"] - 2) < one["expanded"]["time_constant"] for one in fits]) >= 0.85


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (study(3 * lag(time=15)), "not-settled"),
        (study(lag(time=0.5) + np.exp(-T / 9) * np.sin(2 * T) * X / 3 + lag(time=9)), "model-inadequate"),
        (study(3 * lag() + np.exp(-T / 2)), "not-at-rest"),
        (study(3 * lag(start=2.55)), "answers-differ"),
    ],
)
def test_notes(given, expected):
    assert expected in note_ids(metro.run(given))


@pytest.mark.parametrize(
    "stamp",
    [
        "{h}:{m:02}:{s:04.1f}",
        "2026-05-0{d}T{h:02}:{m:02}:{s:06.3f}",
        "0{d}.05.2026 {h:02}:{m:02}:{s:05.2f}",
        "{m}:{s:04.1f}",
    ],
)
@pytest.mark.parametrize("count", [100, 2500])
def test_clock_stamps_across_midnight(stamp, count, write):
    t = np.arange(count) * 0.2
    clock = (86395 + t).round(1)
    stamps = [stamp.format(d=1 + int(c // 86400), h=int(c // 3600 % 24), m=int(c // 60 % 60), s=c % 60) for c in clock]
    rows = "".join(f"{own};{y:.6f}\n" for own, y in zip(stamps, 20 + 3 * lag(t, start=2.1), strict=True))
    write("log.csv", "Время;T, °C\n" + rows)
    found = metro.run(write("study.yaml", "method: dynamics\ndata: log.csv"))["rigorous"]
    assert [found["time_constant"], found["step_time"]] == pytest.approx([2, 2.1], rel=1e-4)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (study(t=np.where(T[50] == T, 1, T)), "line 52, column 3: the time runs backwards"),
        (study(t=np.where(T[50] == T, T[49], T)), "the time repeats"),
        (study(x=0 * T + 1), "no change in the input"),
        (study(0 * T + 4), "no response"),
        (study(np.random.default_rng(1).normal(size=T.size)), "no response"),
        (study(np.random.default_rng(1).normal(size=T.size), x=None), "no response"),
        (study([0, 1, 2], T[:3], [0, 1, 1]), "too few samples"),
        (study(t=None, x=None), "`interval:`"),
        (study(h=0.25), "whole number"),
        (study(limits={"gain": 3}), "2 ± 5%"),
        (study(limits={"damping": [0.5, 0.8]}), "no such figure"),
    ],
)
def test_bad_input(given, cause):
    assert cause in refusal(given)
