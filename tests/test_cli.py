import json
import subprocess
import sys

import pytest
from support import ROOT, command

import metro
from metro import cli
from metro.methods.base import method_names


def test_json_is_the_python_result():
    done = command("run", ROOT / "data/ethanol-ru", "--json")
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == metro.run(ROOT / "data/ethanol-ru")


def test_a_failed_check_exits_with_1():
    done = command("run", ROOT / "data/photometer-stability")
    assert done.returncode == 1
    assert "is not stable" in done.stdout


def test_a_bad_study_exits_with_2_and_does_not_stop_the_next(tmp_path):
    done = command("report", "absent.yaml", ROOT / "data/photometer-plan", "-o", tmp_path)
    assert done.returncode == 2
    assert "absent.yaml: there is no such file" in done.stderr
    assert "Traceback" not in done.stderr
    assert done.stdout.splitlines()[0] == str(tmp_path / "photometer-plan.html")


def test_our_own_fault_exits_with_3():
    broken = "from metro import cli; from metro.methods import running; running.compute = None; cli.main()"
    done = subprocess.run([sys.executable, "-c", broken, "run", "x"], capture_output=True, text=True)
    assert done.returncode == cli.OUR_FAULT
    assert "Traceback" not in done.stderr


def test_new_overwrites_nothing(write):
    own = write("readings.csv", "mine")
    assert command("new", "calibration", own.parent).returncode == 2
    assert list(own.parent.iterdir()) == [own]


def test_version_help_and_formulas():
    assert command("--version").stdout.split() == ["metro", metro.__version__]
    assert set(method_names()) <= set(command("new", "--help").stdout.replace(",", " ").replace(".", " ").split())
    assert json.loads(command("formulas", "--json").stdout) == metro.formulas()


@pytest.mark.parametrize(
    "study", sorted(ROOT.glob("data/*/*.yaml")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_an_example_runs_without_the_heavy_libraries(study):
    heavy = {"sympy", "matplotlib", "IPython", "scipy.stats", "pandas"}
    script = f"import sys, metro; metro.run(sys.argv[1]); sys.exit(' '.join({heavy} & set(sys.modules)) or None)"
    subprocess.run([sys.executable, "-c", script, study], check=True)
