import json
import shutil

import nbformat
import pytest
from support import ROOT, command

import metro
from metro.methods.result import RESULT_TYPE


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """A report that reads a table in another folder, with all its inputs gone."""
    folder = tmp_path_factory.mktemp("verified")
    for name in ("photometer", "photometer-stability"):
        shutil.copytree(ROOT / "data" / name, folder / "in" / name)
    files = metro.report(folder / "in/photometer-stability", folder)
    shutil.rmtree(folder / "in")
    return files["ipynb"]


@pytest.fixture
def altered(report, write):
    def differences(change):
        notebook = json.loads(report.read_bytes())
        result = next(
            data[RESULT_TYPE]
            for cell in notebook["cells"]
            for data in (own["data"] for own in cell.get("outputs", []))
            if RESULT_TYPE in data
        )
        change(notebook, result)
        return {own["key"]: own for own in metro.verify(write("altered.ipynb", json.dumps(notebook)))["differences"]}

    return differences


def test_a_report_agrees_though_its_verdict_is_fail(report):
    done = command("verify", report)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("The report agrees")
    assert "Unchanged since they were made with it: photometer-stability.html" in done.stdout


def test_each_altered_figure_is_named(altered, tmp_path):
    def change(_, result):
        result["results"]["slope"] *= 1 + 1e-7
        result["verdict"] = "pass"
        result["checks"][0]["p_value"] = 0.5
        del result["results"]["sxx"], result["notes"][:]

    found = altered(change)
    assert {"results.slope", "results.sxx", "verdict"} < set(found)
    assert found["results.slope"]["recomputed"] == pytest.approx(0.0950445, abs=1e-7)
    done = command("verify", tmp_path / "altered.ipynb", "--lang", "ru")
    assert done.returncode == 1
    assert "verdict\n  в протоколе:   pass\n  при пересчёте: fail" in done.stdout


def test_an_altered_input_is_named_with_the_figures_that_it_moves(altered):
    def change(notebook, _):
        (table,) = (own for own in notebook["metadata"]["metro"]["inputs"] if own["key"] == "data")
        assert table["path"] == "../photometer/readings.csv"
        table["text"] = table["text"].replace("0.7", "0.8", 1)

    assert {"inputs.data.sha256", "results.slope"} < set(altered(change))


def test_an_altered_sentence_is_named(altered):
    def change(notebook, _):
        notebook["cells"] = json.loads(json.dumps(notebook["cells"]).replace("at 3 of 16", "at 0 of 16"))

    (found,) = altered(change).values()
    assert "at 0 of 16" in found["stored"]
    assert "at 3 of 16" in found["recomputed"]


def test_an_earlier_build_may_differ_in_wording_noise_and_keys_but_not_in_figures(altered):
    def age(notebook, result):
        notebook["metadata"]["metro"]["build"] = "earlier"
        result["results"]["slope"] *= 1 + 1e-8
        del result["results"]["sxx"], result["notes"][:]

    def age_and_edit(notebook, result):
        age(notebook, result)
        result["results"]["intercept"] *= 1.0001
        notebook["cells"].append({"cell_type": "markdown", "metadata": {}, "source": "It conforms."})

    assert altered(age) == {}
    assert set(altered(age_and_edit)) == {"results.intercept", "text.sha256"}


def test_the_notebooks_code_is_not_run_and_no_file_is_read(altered, tmp_path, write):
    def add_code(notebook, _):
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                cell["source"] = f"open({str(tmp_path / 'ran')!r}, 'w')"

    def name_a_file(notebook, _):
        notebook["metadata"]["metro"]["inputs"][0]["text"] = (
            f"method: calibration\ndata: '{ROOT}/data/photometer/readings.csv'"
        )

    assert altered(add_code) == {}
    assert not (tmp_path / "ran").exists()
    assert "the report does not hold this file" in altered(name_a_file)["results"]["recomputed"]


def test_saving_it_in_jupyter_changes_nothing(report, tmp_path):
    nbformat.write(nbformat.read(report, 4), tmp_path / "saved.ipynb")
    assert metro.verify(tmp_path / "saved.ipynb")["agrees"]


def test_an_edited_document_beside_it_is_named(report, write):
    write("a.html", "edited")
    assert "a.html. They were edited" in metro.verify(write("a.ipynb", report.read_bytes()))["remarks"][0]


def test_the_inputs_can_be_taken_out(report, tmp_path):
    assert command("verify", report, "--extract", tmp_path).returncode == 0
    assert (tmp_path / "readings.csv").read_bytes() == (ROOT / "data/photometer/readings.csv").read_bytes()
    assert len(list(tmp_path.iterdir())) == 3
    assert command("verify", report, "--extract", tmp_path).returncode == 2


def test_a_workbook_is_kept_too(tmp_path):
    files = metro.report(metro.new("lot", tmp_path / "in", xlsx=True, lang="ru"), tmp_path)
    shutil.rmtree(tmp_path / "in")
    assert metro.verify(files["ipynb"])["agrees"]


def test_any_damage_is_a_difference_or_bad_input(report, write, rng):
    for content in ("", "[]", "{", report.read_bytes()[:5000], (ROOT / "notebooks/start/tour.ipynb").read_bytes()):
        with pytest.raises(metro.InputError, match="not a whole report"):
            metro.verify(write("damaged.ipynb", content))
    for key in json.loads(report.read_bytes())["metadata"]["metro"]:
        for value in (None, 5, [[]], {"a": None}):
            notebook = json.loads(report.read_bytes())
            notebook["metadata"]["metro"] |= {"build": "earlier", key: value}
            try:
                assert isinstance(metro.verify(write("damaged.ipynb", json.dumps(notebook)))["agrees"], bool)
            except metro.InputError as error:
                assert "damaged.ipynb" in str(error)
