import hashlib
import html
import json
import re

import pandas as pd
import papermill
import pytest
from support import ROOT

import metro
from metro.reporting.execution import TEMPLATES
from metro.reporting.reports import distinct_names

MARKUP = r"<script>alert(1)</script> *a* $x$ \input{f} ![i](f.png) [l](javascript:1) | `c` {b} &amp; @me -- ^s^"


def test_users_text_stays_text(tmp_path):
    data = pd.DataFrame({"x": [1, 2, 3], "y": [10.1, 19.8, 30.1]})
    study = {
        "method": "calibration",
        "data": data,
        "units": {"x": r"$\bad$"},
        "unknowns": [{"name": MARKUP, "readings": [20]}],
        "about": {"title": MARKUP, MARKUP: MARKUP},
    }
    files = metro.report(study, tmp_path)
    page = files["html"].read_text(encoding="utf-8")
    assert not re.search('<script|<a |<em>a|src="f', page)
    assert html.unescape(re.sub("<[^>]*>", "", page)).count(MARKUP) >= 5

    for source in json.loads(files["json"].read_text(encoding="utf-8"))["provenance"]["inputs"]:
        saved = tmp_path / "report.inputs" / source["name"]
        assert hashlib.sha256(saved.read_bytes()).hexdigest() == source["sha256"]


def test_the_russian_ethanol_report_has_the_figures_that_an_auditor_checks(tmp_path):
    files = metro.report(ROOT / "data/ethanol", tmp_path, lang="ru")
    assert {path.name for path in tmp_path.iterdir()} == {"ethanol.ru.html", "ethanol.ru.ipynb", "ethanol.ru.json"}
    page = re.sub("[\u00a0\u202f]", "", files["html"].read_text(encoding="utf-8"))
    for figure in ["3,08429", "26,0628", "1418264", "457345", "10519,7", "Градуировочная характеристика"]:
        assert figure in page


def test_a_file_that_is_no_report_is_left_alone(tmp_path, write):
    own = write("ethanol.ipynb", "my notebook")
    with pytest.raises(metro.InputError, match="not an earlier report"):
        metro.report(ROOT / "data/ethanol", tmp_path)
    assert list(tmp_path.iterdir()) == [own]
    assert own.read_text(encoding="utf-8") == "my notebook"


def test_equal_names_do_not_collide(tmp_path):
    names = distinct_names([tmp_path / "a/run.yaml", tmp_path / "b/Run.yaml"], tmp_path)
    assert list(names.values()) == ["run", "Run-2"]


def test_a_template_runs_under_plain_papermill():
    parameters = {"study": str(ROOT / "data/photometer-stability/study.yaml"), "language": "en"}
    notebook = papermill.execute_notebook(TEMPLATES / "stability.ipynb", None, parameters, progress_bar=False)
    assert "is not stable" in json.dumps([cell.get("outputs") for cell in notebook.cells])
