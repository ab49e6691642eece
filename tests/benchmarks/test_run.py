import sys

import numpy as np
import pytest
from benchmarks.timing import BASELINE, IMPORTS, peak_megabytes, process, ratio, within
from support import METRO, ROOT

READINGS = 10**6


def test_a_small_study():
    ours = process([*METRO, "run", ROOT / "data/ethanol"])
    within("ethanol, times the imports", ratio(ours, process(BASELINE), rounds=15), 2)


@pytest.mark.parametrize(
    "study", sorted(ROOT.glob("data/*/*.yaml")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_every_example(study):
    ours = process([*METRO, "run", study])
    within(f"{study.parent.name}/{study.stem}, times the imports", ratio(ours, process(BASELINE), rounds=3), 4)


@pytest.mark.parametrize(("levels", "russian"), [(10, False), (10, True), (READINGS, False)])
def test_a_million_readings(levels, russian, rng, write):
    x = np.repeat(np.linspace(1, 100, levels), READINGS // levels)
    lines = "x,y\n" + "".join(f"{a:.6f},{b:.4f}\n" for a, b in zip(x, 3 * x + rng.normal(0, 1, x.size), strict=True))
    plain = write("plain.csv", lines)
    write("data.csv", lines.replace(",", ";").replace(".", ",").replace("\n", "\r\n") if russian else lines)
    ours = [*METRO, "run", write("study.yaml", "method: calibration\ndata: data.csv\nmixture_error: 0.5%"), "--json"]
    loadtxt = [sys.executable, "-c", f"{IMPORTS}; numpy.loadtxt({str(plain)!r}, delimiter=',', skiprows=1)"]

    name = f"a million readings at {levels} levels" + ", as Russian Excel saves them" * russian
    within(f"{name}, times loadtxt", ratio(process(ours), process(loadtxt), rounds=5), 3)
    within(f"{name}, MB", peak_megabytes(ours), 500)
