"""Finding the studies in a folder."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from metro.core.errors import InputError
from metro.core.files import as_path
from metro.reading.documents import STUDY_MEGABYTES, parse_document
from metro.reading.files import decode, read_bytes
from metro.reading.headers import fold
from metro.reading.laboratory import LaboratoryKeys

_OUR_FOLDERS = re.compile(r"\..*|__pycache__|.*\.inputs")
_BLANK = re.compile(r".*\.blank(-\w+)?")


@dataclass(frozen=True)
class Found:
    studies: list[Path] = field(default_factory=list)
    late: set[Path] = field(default_factory=set)
    """Those that read other studies' results."""
    passed_over: list[Path] = field(default_factory=list)


def find_studies(named: Iterable[str | os.PathLike[str]]) -> Found:
    """A file stands for itself, and a folder for the studies in it and below it."""
    found, seen = Found(), set()
    for path in (as_path(name) for name in named):
        is_folder = os.path.isdir(path)  # noqa: PTH112 (is_dir raises on a name too long)
        listed = list(_yaml_files(path, found.passed_over)) if is_folder else [path]
        keys_of = {own: _keys(own) for own in listed}
        studies = [own for own, keys in keys_of.items() if not is_folder or _is_study(own, keys, found.passed_over)]
        for study in studies or [path]:  # an empty folder is refused for want of its study.yaml
            if (real := os.path.realpath(study)) not in seen:
                seen.add(real)
                found.studies.append(study)
                found.late.update([study] if fold("results") in (keys_of.get(study) or ()) else [])
    return found


def _yaml_files(folder: Path, passed_over: list[Path]) -> Iterator[Path]:
    for here, folders, files in os.walk(folder, onerror=lambda error: passed_over.append(Path(error.filename))):
        passed_over.extend(
            Path(here, name) for name in sorted(folders) if _BLANK.fullmatch(name) or Path(here, name).is_symlink()
        )
        folders[:] = sorted(name for name in folders if not (_OUR_FOLDERS.fullmatch(name) or _BLANK.fullmatch(name)))
        yield from (Path(here, name) for name in sorted(files) if re.fullmatch(r"(?i)[^.~].*\.ya?ml", name))


def _keys(path: Path) -> set[str] | None:
    """None if the file cannot be read, which its report will then explain."""
    try:
        content = parse_document(decode(read_bytes(path, STUDY_MEGABYTES))[0]).content
    except InputError:
        return None
    return {fold(str(key)) for key in content} if isinstance(content, dict) else set()


def _is_study(path: Path, keys: set[str] | None, passed_over: list[Path]) -> bool:
    if keys is None or path.stem == "study" or keys & {fold("method"), fold("data")}:
        return True
    if not keys or not keys <= set(map(fold, LaboratoryKeys.model_fields)):
        passed_over.append(path)
    return False
