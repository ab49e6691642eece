import numpy as np
import pytest
from support import note_ids, refusal

import metro

PLAN = {
    "method": "calibration-plan",
    "range": [1, 5],
    "slope": 10,
    "repeatability": 1,
    "mixture_error": 0.1,
    "target_uncertainty": 0.3,
}


def u_at_the_end(mixtures, replicates):
    weights = np.array([5, 1]) @ np.linalg.pinv(np.vander(np.linspace(1, 5, mixtures), 2))
    return np.sqrt(weights @ weights * (1 / replicates + 1 / 3))


def test_by_hand():
    result = metro.run(PLAN)
    plan = result["results"]
    assert (plan["least_replicates"], plan["least_mixtures"]) == pytest.approx((7, 1 / 0.27))
    assert (plan["replicates"], plan["mixtures"], result["verdict"]) == (7, 4, None)
    assert plan["largest_u"] == pytest.approx(u_at_the_end(4, 7))
    assert "target-missed" in note_ids(result)


def test_the_rigorous_plan_meets_the_target_with_no_reading_to_spare():
    plan = metro.run(PLAN)["rigorous"]
    assert u_at_the_end(plan["mixtures"], plan["replicates"]) <= 0.3
    assert u_at_the_end(plan["mixtures"], plan["replicates"] - 1) > 0.3
    assert u_at_the_end(plan["mixtures"] - 1, plan["replicates"]) > 0.3


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"mixtures": 4, "replicates": 7}, "pass"),
        ({"mixtures": 3, "replicates": 7}, "fail"),
        ({"mixtures": 4, "replicates": 6}, "fail"),
        ({"correlated": True, "target_uncertainty": 0.578}, "pass"),
        ({"correlated": True, "target_uncertainty": 0.577}, "fail"),
    ],
)
def test_verdicts(keys, verdict):
    assert metro.run(PLAN | keys)["verdict"] == verdict


def test_a_relative_error_cannot_start_at_a_blank():
    assert "zero at x = 0" in refusal(PLAN | {"range": [0, 5], "mixture_error": "1%"})
