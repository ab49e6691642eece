"""The manual names every key and note that the code has."""

import ast
import re

import pytest
from support import ROOT

import metro
from metro.methods.base import load_method, method_names


def words_in_code_spans(*pages):
    text = " ".join(page.read_text(encoding="utf-8") for page in pages)
    text = re.sub(r"```.*?```", "", text, flags=re.DOTALL)
    return {word for span in re.findall(r"`([^`]+)`", text) for word in re.findall(r"[\w-]+", span)}


@pytest.mark.parametrize("name", method_names())
def test_a_method_page_names_its_keys(name, tmp_path):
    page = ROOT / f"book/methods/{name}.md"
    linked = [page.parent / link for link in re.findall(r"\]\(([\w-]+\.md)", page.read_text(encoding="utf-8"))]
    named = words_in_code_spans(
        page, *linked, *(ROOT / f"book/manual/{name}.md" for name in ("studies", "tables", "limits"))
    )
    result = metro.run(metro.new(name, tmp_path))
    keys = {*load_method(name).schema.model_fields, *result["results"], *result["rigorous"]}
    assert keys | {check["id"] for check in result["checks"]} <= named


def test_every_note_is_in_the_manual():
    calls = [
        node
        for path in ROOT.glob("metro/**/*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "note"
    ]
    ids = {call.args[0].value for call in calls}
    assert "lack-of-fit" in ids
    assert ids <= words_in_code_spans(*ROOT.glob("book/*/*.md"))
