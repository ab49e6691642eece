import sys

import numpy as np
import pytest
from benchmarks.timing import BASELINE, IMPORTS, peak_megabytes, process, ratio, within
from support import METRO, ROOT

import metro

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


def test_precise_mode_is_linear(rng, write):
    def study(count):
        x, down = np.tile([5, 25, 50, 75, 95, 95, 75, 50, 25, 5], count // 10), np.arange(count) % 10 > 4
        y = 4 + 0.16 * x + 0.016 * down + rng.normal(0, 0.005, count)
        rows = (f"{a},{'down' if way else 'up'},{b:.4f}\n" for a, way, b in zip(x, down, y, strict=True))
        write(f"{count}.csv", "x,direction,y\n" + "".join(rows))
        keys = "method: instrument\nmode: precise\nnominal: 4 + 0.16*x\nlimits: {error: 0.04}"
        return write(f"{count}.yaml", f"{keys}\ndata: {count}.csv")

    small, large = study(READINGS // 10), study(READINGS)
    name = "precise mode, a million readings"
    within(f"{name}, times 100 000", ratio(lambda: metro.run(large), lambda: metro.run(small), rounds=3), 12)
    within(f"{name}, MB", peak_megabytes([*METRO, "run", large]), 500)
