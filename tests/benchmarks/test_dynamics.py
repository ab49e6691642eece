import numpy as np
from benchmarks.timing import BASELINE, peak_megabytes, process, ratio, within
from dynamics.devices import INERTIAL, trial
from support import METRO


def test_long_records(rng, write):
    def command(count):
        t = np.linspace(0, 60, count)
        since = np.maximum(t - t[count // 20], 0)
        y = 4 + 16 * (1 - (8 * np.exp(-since / 8) - 2 * np.exp(-since / 2)) / 6) + rng.normal(0, 0.16, count)
        with write(f"{count}.csv", "t,x,y\n").open("a", encoding="utf-8") as file:
            np.savetxt(file, np.transpose([t, since > 0, y]), "%.8g", ",")
        return [*METRO, "run", write(f"{count}.yaml", f"method: dynamics\ndata: {count}.csv")]

    small, large = command(10**5), command(10**6)
    within("100 000 samples, times the imports", ratio(process(small), process(BASELINE), rounds=3), 10)
    within("a million samples, times 100 000", ratio(process(large), process(small), rounds=2), 12)
    within("a million samples, MB", peak_megabytes(large), 1000)


def test_the_model_is_named_and_the_intervals_cover():
    rng, covered = np.random.default_rng(8508), []
    for model in INERTIAL:
        trials = [trial(model, rng) for _ in range(200)]
        named = [is_named for can_tell, is_named, _ in trials if can_tell]
        covered += (own := [one for *_, some in trials for one in some])
        print(f"\n{model}: {len(named)} can be told, {sum(named)} named, {100 * np.mean(own):.1f} % covered", end=" ")
        assert np.mean(named) >= 0.95
    print(f"\nin all: {100 * np.mean(covered):.1f} % covered", end=" ")
    assert 0.93 <= np.mean(covered) <= 0.97
