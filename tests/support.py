"""What the tests share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import metro

ROOT = Path(__file__).parent.parent
METRO = [sys.executable, "-m", "metro"]


def shared(name):
    """A path in the folder of outside data, which is not part of the project."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        (pytest.fail if os.environ.get("METRO_REQUIRE_SHARED") else pytest.skip)(f"../shared/{name} is absent")
    return path


def command(*arguments, **options):
    return subprocess.run([*METRO, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)


def note_ids(result):
    return {note["id"] for note in result["notes"]}


def refusal(study):
    """The message with which a study is refused."""
    with pytest.raises(metro.InputError) as refused:
        metro.run(study)
    return str(refused.value)
