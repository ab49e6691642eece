import numpy as np
import pytest
from support import note_ids, refusal

import metro

KNOWN = {"sd": 0.02, "hysteresis": 0, "drift": 0}


def study(purpose="verification", **keys):
    described = {"nominal": "4 + 0.16*x", "range": [0, 100], "limits": {"error": 0.08, "sd": 0.03}}
    return {"method": "test-plan", "purpose": purpose, **described, **keys}


def points(given):
    return [point["x"] for point in metro.run(given)["results"]["points"]]


def test_by_hand():
    results = metro.run(study(preliminary=KNOWN, risk=0.005, relative_error="10%", random_share=0.6))["results"]
    assert results["allowed_reference_error"] == pytest.approx(0.8 * 0.008 / 0.16)
    assert results["needed_n"] == {"systematic": np.ceil((2.8 * 0.02 / 0.0048) ** 2 + 1), "sd": 250}
    assert (results["procedure"], results["algorithm"], results["readings"]) == ("ЭСТ", "Δ", 1250)


def test_with_nothing_known_it_is_the_preliminary_test():
    result = metro.run(study(limits={"error": 0.08}))
    assert (result["results"]["procedure"], result["results"]["readings_per_point"]) == ("ЭСТП", 100)
    assert "preliminary-test" in note_ids(result)


def test_a_rough_plan_allows_a_quarter_of_the_limit():
    verdicts = [metro.run(study("research", reference_error=error))["verdict"] for error in (0.125, 0.126)]
    assert verdicts == ["pass", "fail"]


def test_the_points():
    assert points(study(preliminary=KNOWN, special_points=[10])) == [0, 10, 25, 50, 75, 100]
    assert points(study(preliminary=KNOWN | {"hysteresis": 0.05})) == [5, 25, 50, 75, 95]
    assert points(study(preliminary=KNOWN, side="input", form="relative")) == [5, 25, 50, 75, 95]
    assert points(study(points_by="mi", parameters=3)) == [0, 20, 40, 60, 80, 100]


def test_an_estimate_may_be_no_rougher_than_the_margin():
    verdicts = [metro.run(study(production={"error": worst}))["verdict"] for worst in (0.08 / 1.2, 0.07)]
    assert verdicts == ["pass", "fail"]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_blank_is_read_back_and_never_overwritten(language, tmp_path):
    given = study("research", nominal={"x": [0, 10], "y": [4, 20]}, range=[0, 10], repeats=3, language=language)
    files = metro.report(given, tmp_path)
    assert "line 2" in refusal(files["blank_study"]).replace("строка", "line")

    separator, lines = ";" if language == "ru" else ",", files["blank"].read_text(encoding="utf-8-sig").splitlines()
    for number, line in enumerate(lines[1:], 1):
        _, way, x, _ = line.split(separator)
        y = 4 + 1.6 * float(x.replace(",", ".")) + 0.02 * (way in ("down", "обратный"))
        lines[number] += f"{y:.3f}".replace(".", "," if language == "ru" else ".")
    files["blank"].write_text("\n".join(lines), encoding="utf-8")
    found = metro.run(files["blank_study"])["results"]["points"]
    assert [(point["n"], point["hysteresis"]) for point in found] == [(18, pytest.approx(0.02))] * 5

    assert metro.report(given, tmp_path)["blank"] == tmp_path / "report.blank-2/readings.csv"
    assert files["blank"].read_text(encoding="utf-8") == "\n".join(lines)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"mode": "rough"}, "clause 2.3"),
        ({"limits": {"sd": 1}}, "needs the limit"),
        ({"risk": 0.1}, "clause 1.6"),
        ({"risk": 0.05, "confidence": 0.95}, "only one"),
        ({"special_points": [120]}, "outside the range"),
        ({"preliminary": {"sd": 20}}, "readings at each point"),
    ],
)
def test_bad_input(keys, cause):
    assert cause in refusal(study(**keys))


def test_the_margin_is_that_of_the_tighter_side():
    given = study(limits={"error": [-0.01, 0.05]}, production={"error": 0.02})
    assert metro.run(given)["results"]["margins"]["error"] == pytest.approx(-0.5)


def test_a_hysteresis_near_its_limit_gets_a_warning():
    given = [
        study(limits={"error": 0.04, "hysteresis": 0.02}, preliminary={"sd": 0.005, "hysteresis": b})
        for b in (0.016, 0.005)
    ]
    assert ["near-the-limit" in note_ids(metro.run(own)) for own in given] == [True, False]
