"""Making a report: check the study, execute its template, and write the three files together."""

import os
import secrets
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import nbformat

from metro.core.errors import InputError, refuse
from metro.core.files import native, write_together
from metro.core.text import Language, Text, quoted
from metro.methods.result import RESULT_TYPE, SCHEMA, Result, Run
from metro.methods.running import compute
from metro.reading.rewriting import as_files
from metro.reading.studies import StudyInput, study_path
from metro.reporting.execution import Progress, execute
from metro.reporting.export import to_html

_OUR_MARKS = {"html": b'<meta name="generator" content="metro', "ipynb": RESULT_TYPE.encode(), "json": b'"provenance"'}


@dataclass(frozen=True)
class Report:
    files: dict[str, Path]
    result: Result


def report(
    study: StudyInput, output: str | os.PathLike[str] | None = None, *, to: str = "html", lang: Language | None = None
) -> dict[str, Path]:
    """Write a study's report, and return the files by format: `html`, `ipynb` and `json`.

    They go into the folder `output`, or else beside the study. A study given as a mapping is saved with its
    tables in a folder beside the report, so that the hashes in the report have files to point to.
    """
    return make_report(study, output, to=to, lang=lang).files


def report_name(study: StudyInput) -> str:
    """The study file's name; or its folder's, if the file is only called `study`."""
    if isinstance(study, Mapping):
        return "report"
    path = Path(os.path.abspath(study_path(study)))  # noqa: PTH100 (resolve() would follow links to another name)
    return path.parent.name or path.stem if path.stem == "study" else path.stem


def distinct_names(studies: Iterable[Path], output: Path | None) -> dict[Path, str]:
    """A name for each study's report, numbered where two would land on one file."""
    names: dict[Path, str] = {}
    taken: set[tuple[Path, str]] = set()
    for study in dict.fromkeys(studies):
        folder, name, number = (output or study_path(study).parent).resolve(), report_name(study), 1
        while (folder, name.casefold()) in taken:
            number += 1
            name = f"{report_name(study)}-{number}"
        taken.add((folder, name.casefold()))
        names[study] = name
    return names


def make_report(
    study: StudyInput,
    output: str | os.PathLike[str] | None,
    *,
    name: str | None = None,
    to: str = "html",
    lang: str | None = None,
    progress: Progress | None = None,
) -> Report:
    run = compute(study, lang)  # bad input is refused here, before a kernel starts
    try:
        if to.strip().lower() != "html":
            raise refuse(
                "cannot write {to}: the format is html.", "формат {to} недоступен: есть только html.", to=quoted(to)
            )
        name = (name or report_name(study)) + ("" if run.language == run.study.language else f".{run.language}")
        folder = Path(native(os.fspath(output))) if output is not None else (run.source.path or Path("study")).parent
        files = {kind: folder / f"{name}.{kind}" for kind in _OUR_MARKS}
        _protect_other_files(files)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            sources = {key: table.source for key, table in run.outcome.tables.items()}
            inputs = as_files(study, sources) if isinstance(study, Mapping) else {}
            if inputs:
                write_together({Path(scratch, file): content for file, content in inputs.items()})
                run = compute(Path(scratch, "study.yaml"), run.language)
            documents = _documents(run, progress)
        kept = {folder / f"{name}.inputs" / file: content for file, content in inputs.items()}
        if blank := {file: content(run.language) for file, content in run.outcome.blank.items()}:
            own = _blank_folder(folder / f"{name}.blank", blank)
            kept |= {own / file: content for file, content in blank.items()}
            files |= {"blank": own / "readings.csv", "blank_study": own / "study.yaml"}
        write_together(kept | {files[kind]: text.encode() for kind, text in documents.items()})
    except InputError as error:
        error.language = run.language
        raise
    return Report(files, Result(run))


def _documents(run: Run, progress: Progress | None) -> dict[str, str]:
    assert run.source.path is not None
    notebook, result = execute(run.name, run.source.path, run.language, progress), Result(run)
    outputs = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = next(data[RESULT_TYPE] for data in outputs if RESULT_TYPE in data)
    if shown["provenance"]["inputs"] != result["provenance"]["inputs"]:
        cause = Text(
            "an input changed while the report was being made. Run the command again.",
            "исходный файл изменился во время подготовки протокола. Повторите команду.",
        )
        raise InputError(cause, file=str(run.source.path))
    notebook.metadata["metro"] = {"format": SCHEMA}
    return {
        "html": to_html(notebook, run.title.render(run.language), run.language, run.outcome.verdict),
        "ipynb": nbformat.writes(notebook) + "\n",
        "json": result.to_json() + "\n",
    }


def _protect_other_files(files: dict[str, Path]) -> None:
    """An earlier report is replaced. Anything else of that name, such as the user's own notebook, is not."""
    for kind, path in files.items():
        try:
            is_other = path.stat().st_size > 0 and _OUR_MARKS[kind] not in path.read_bytes()
        except OSError:  # absent, or unreadable: writing will say which
            continue
        if is_other:
            cause = Text(
                "the file is not an earlier report, so it was left alone. Move it, or choose another folder with -o.",
                "файл не является прежним протоколом и оставлен как есть. "
                "Переместите его или укажите другую папку (-o).",
            )
            raise InputError(cause, file=str(path))


def _blank_folder(stem: Path, files: Mapping[str, bytes]) -> Path:
    """A blank may have been filled in since, so a folder that holds anything else is passed over."""

    def is_free(folder: Path) -> bool:
        try:
            return all(
                not (folder / name).exists() or (folder / name).read_bytes() == own for name, own in files.items()
            )
        except OSError:
            return False

    folders = (stem.with_name(stem.name + f"-{number}" * (number > 1)) for number in range(1, 1000))
    return next(filter(is_free, folders), stem.with_name(f"{stem.name}-{secrets.token_hex(4)}"))
