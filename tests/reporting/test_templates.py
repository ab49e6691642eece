"""Every method's sample, through its template, in both languages."""

import html
import json
import re

import nbformat
import pytest

import metro
from metro.methods.base import method_names
from metro.methods.result import RESULT_TYPE

# Names and symbols that stay in Latin letters in a Russian report.
LATIN = {"metro", "python", "numpy", "scipy", "study", "yaml", "readings", "control", "energy", "sqrt"}


def prose(page):
    body = re.sub(r"<(style|math|code)\b.*?</\1>", " ", page, flags=re.DOTALL)
    return html.unescape(re.sub(r"<[^>]*>", " ", body))


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("name", method_names())
def test_the_sample_gives_a_whole_report(name, language, tmp_path):
    study = metro.new(name, tmp_path, lang=language)
    files = metro.report(study)
    page = files["html"].read_text(encoding="utf-8")
    result = json.loads(files["json"].read_text(encoding="utf-8"))
    notebook = nbformat.read(files["ipynb"], 4)
    nbformat.validate(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]

    assert result == metro.run(study)
    assert result["verdict"] != "fail"
    assert [output.data[RESULT_TYPE] for output in outputs if RESULT_TYPE in output.get("data", {})] == [result]
    assert all(output.output_type == "display_data" for output in outputs)
    assert "<math" in page
    assert "data:image/png" in page
    assert not re.search(r'<script|<link|(src|href)="(?!data:|#)', page)
    assert str(tmp_path) not in page + files["ipynb"].read_text(encoding="utf-8")

    words = prose(page)
    assert not re.search(r"[{}$\\]|\*\*|\b(nan|inf|None)\b", words)
    if language == "ru":
        assert set(re.findall(r"[A-Za-z]{4,}", re.sub("Прочитано: [^.]*", "", words))) <= LATIN
    else:
        assert not re.search("[а-я]{2}", words)


@pytest.mark.parametrize("name", method_names())
def test_both_samples_give_the_same_numbers(name, tmp_path):
    def numbers(value):
        if isinstance(value, dict | list):
            return [numbers(item) for item in (value.values() if isinstance(value, dict) else value)]
        return None if isinstance(value, str) else value

    english, russian = (metro.run(metro.new(name, tmp_path / lang, lang=lang)) for lang in ("en", "ru"))
    assert numbers(english["results"]) == numbers(russian["results"])
