import pytest

from metro import InputError
from metro.core.files import write_together


def test_a_failed_write_leaves_the_earlier_files(tmp_path, write):
    old = write("old", "before")
    (tmp_path / "blocked").mkdir()
    with pytest.raises(InputError, match="blocked"):
        write_together({old: b"after", tmp_path / "new": b"after", tmp_path / "blocked": b"after"})
    assert old.read_bytes() == b"before"
    assert {path.name for path in tmp_path.iterdir()} == {"old", "blocked"}
