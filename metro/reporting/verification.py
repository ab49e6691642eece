"""Recomputing a report from the inputs kept in its notebook. The notebook is only read: none of its code runs."""

import difflib
import json
import math
import os
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from metro.core.errors import InputError, refuse
from metro.core.files import native
from metro.core.text import Language, Text, joined, readable, same
from metro.methods.result import RESULT_TYPE, SCHEMA, Result
from metro.methods.running import compute
from metro.reading.files import decode, only_these, read_bytes
from metro.reading.schema import to_language
from metro.reporting import archive
from metro.reporting.destinations import hashes_in
from metro.reporting.documents.content import shown_outputs
from metro.reporting.templating import our_template

SAME_MACHINE, OTHER_MACHINE = 1e-9, 1e-6
"""The relative differences allowed. Another library or processor ends an iterative fit at other last digits."""
_NOTEBOOK_MEGABYTES = 1000


@dataclass(frozen=True)
class Difference:
    key: str
    stored: Any
    recomputed: Any


@dataclass(frozen=True)
class Kept:
    """What a notebook says of itself."""

    cells: list[dict[str, Any]]
    record: dict[str, Any]
    language: Language
    result: dict[str, Any]
    files: dict[Path, bytes]
    hashes: dict[str, str]
    """Of the files that were written with it, by their endings."""

    @property
    def study(self) -> Path:
        return next(iter(self.files))


@dataclass(frozen=True)
class Verification:
    language: Language
    figures: int
    differences: list[Difference]
    remarks: list[Text] = field(default_factory=list)

    def as_dict(self) -> dict[str, Any]:
        return {
            "agrees": not self.differences,
            "figures": self.figures,
            "differences": [vars(own) for own in self.differences],
            "remarks": [own.render(self.language) for own in self.remarks],
        }


def verify(notebook: str | os.PathLike[str], *, lang: Language | None = None) -> dict[str, Any]:
    """Recompute a report from its `.ipynb` alone. Returns `{agrees, figures, differences, remarks}`.

    Each difference is `{key, stored, recomputed}`. A file that is no report raises `InputError`.
    """
    return examine(Path(native(os.fspath(notebook))), lang).as_dict()


def examine(path: Path, lang: str | None) -> Verification:
    kept = read_report(path, lang)
    language = to_language(lang) if lang else kept.language
    differences = [
        Difference(f"inputs.{entry['key']}.sha256", entry["sha256"], digest)
        for entry in kept.record["inputs"]
        if (digest := archive.digest(kept.files[Path(entry["path"])])) != entry["sha256"]
    ]
    with only_these(kept.files):
        try:
            result = Result(compute(kept.study, kept.language))
        except InputError as error:
            error.language = language
            return Verification(language, 0, [*differences, Difference("results", "…", str(error))])
        is_same_build = kept.record["build"] == archive.build()
        is_same_machine = (kept.record["versions"], kept.record["machine"]) == (
            result["provenance"]["versions"],
            archive.machine(),
        )
        stored, found = (
            _compared(own, with_wording=is_same_build) for own in (kept.result, json.loads(result.to_json()))
        )
        tolerance = SAME_MACHINE if is_same_build and is_same_machine else OTHER_MACHINE
        differences += _differences("", stored, found, tolerance, may_grow=not is_same_build)
        is_edited = archive.shown_digest(kept.cells) != kept.record["shown"]
        # On another machine, a figure that is only rounding noise would be printed differently.
        is_rewritten = is_same_build and kept.record["template"]["standard"] and (is_same_machine or is_edited)
        lines = list(_edited_lines(kept, result["method"])) if is_rewritten and (is_edited or not differences) else []
    if is_edited and not lines:
        lines = [Difference("text.sha256", kept.record["shown"], archive.shown_digest(kept.cells))]
    remarks = [*_about_versions(kept, result, is_rewritten=is_rewritten), *_about_documents(path, kept)]
    return Verification(
        language,
        sum(1 for _ in _numbers([stored.get("results"), stored.get("rigorous"), stored.get("checks")])),
        differences + lines,
        remarks,
    )


def read_report(path: Path, lang: str | None) -> Kept:
    language = to_language(lang) if lang else "en"
    try:
        try:
            return _kept(json.loads(decode(read_bytes(path, _NOTEBOOK_MEGABYTES))[0], parse_constant=str))
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError, zlib.error):
            raise refuse(
                "this is not a whole report. Name the .ipynb file that `metro report` wrote, with its outputs.",
                "это не протокол, либо он повреждён. Укажите файл .ipynb, записанный командой `metro report`, "
                "с его результатами.",
            ) from None
    except InputError as error:
        error.file, error.language = str(path), language
        raise


def _kept(notebook: Any) -> Kept:
    record, cells = notebook["metadata"]["metro"], notebook["cells"]
    if record["format"] > SCHEMA:
        raise refuse(
            "a later metro made this report. Upgrade.", "протокол создан более поздней версией metro. Обновите её."
        )
    # Whatever is missing or of the wrong type must fail here, and not halfway through the comparison.
    record = {key: record[key] for key in ("inputs", "build", "machine", "shown", "files", "language")} | {
        "versions": dict(record["versions"]),
        "template": {key: record["template"][key] for key in ("name", "standard")},
        "result": record.get("result"),
    }
    record["inputs"] = [{**own, "key": own["key"], "sha256": own["sha256"]} for own in record["inputs"]]
    archive.shown_digest(cells)
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    result = dict([*(data[RESULT_TYPE] for data in outputs if RESULT_TYPE in data), record["result"]][0])
    _compared(result, with_wording=False)
    files = {Path(own["path"]): archive.unpacked(own) for own in [record["inputs"][0], *record["inputs"]]}
    return Kept(cells, record, to_language(record["language"]), result, files, hashes_in(record["files"]))


def _compared(result: Mapping[str, Any], *, with_wording: bool) -> dict[str, Any]:
    """The parts of a result that must agree, with its lists keyed by name."""
    return {key: result.get(key) for key in ("method", "verdict", "about", "results", "rigorous")} | {
        "checks": _by_id(result["checks"]),
        "inputs": {own["key"]: {"recorded": own["sha256"]} for own in result["provenance"]["inputs"]},
        "notes": _by_id(result["notes"]) if with_wording else {},
    }


def _by_id(entries: list[dict[str, Any]]) -> dict[str, Any]:
    keyed: dict[str, Any] = {}
    for entry in entries:
        keyed[f"{entry['id']}.{len(keyed) + 1}" if entry["id"] in keyed else entry["id"]] = entry
    return keyed


def _numbers(value: Any) -> Iterator[float]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _numbers(item)
    elif _is_number(value):
        yield value


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e308


def _differences(
    key: str, stored: Any, found: Any, tolerance: float, *, may_grow: bool, scale: Any = None
) -> Iterator[Difference]:
    """A later release may add keys. `scale` is the largest like figure in a list, beside which a zero is only noise."""
    if isinstance(stored, dict) and isinstance(found, dict):
        for name in stored if may_grow else stored | found:
            own = scale.get(name) if isinstance(scale, dict) else None
            yield from _differences(
                f"{key}.{name}".lstrip("."), stored.get(name), found.get(name), tolerance, may_grow=may_grow, scale=own
            )
    elif isinstance(stored, list) and isinstance(found, list) and len(stored) == len(found):
        rows = [row for row in found if isinstance(row, dict)]
        largest = (
            {name: max(map(abs, _numbers([row.get(name) for row in rows])), default=0) for name in rows[0]}
            if rows
            else None
        )
        for number, pair in enumerate(zip(stored, found, strict=True), 1):
            yield from _differences(f"{key}.{number}", *pair, tolerance, may_grow=may_grow, scale=largest)
    elif _is_number(stored) and _is_number(found):
        if not math.isclose(
            stored, found, rel_tol=tolerance, abs_tol=tolerance * 1e-3 * scale if _is_number(scale) else 0
        ):
            yield Difference(key, stored, found)
    elif stored != found or type(stored) is not type(found):
        yield Difference(key, stored, found)


def _lines(outputs: Any) -> list[str]:
    texts = ("".join(output["data"].get("text/markdown", "")) for output in outputs)
    return [line for text in texts for line in text.splitlines() if line.strip()]


def _edited_lines(kept: Kept, method: str) -> Iterator[Difference]:
    """The notebook's text against what this installation's own template writes."""
    import matplotlib

    from metro.reporting.display import collected

    cells, names = json.loads(our_template(method).text)["cells"], {"study": kept.study, "language": kept.language}
    with matplotlib.rc_context():
        for cell in cells:
            if cell["cell_type"] == "code" and "parameters" not in cell["metadata"].get("tags", []):
                with collected() as cell["outputs"]:
                    exec("".join(cell["source"]), names)
    stored, found = _lines(shown_outputs(kept.cells)), _lines(shown_outputs(cells))
    for change, start, end, other_start, other_end in difflib.SequenceMatcher(
        None, stored, found, autojunk=False
    ).get_opcodes():
        if change != "equal":
            pairs = zip_longest(stored[start:end], found[other_start:other_end])
            for number, pair in enumerate(pairs, start + 1):
                yield Difference(f"text.{number}", *(own and re.sub(r"\\(?=\W)", "", own) for own in pair))


def _about_versions(kept: Kept, result: Result, *, is_rewritten: bool) -> Iterator[Text]:
    now = result["provenance"]["versions"]
    changed = [
        same("{name} {then} → {now}", name=name, then=then, now=now.get(name))
        for name, then in kept.record["versions"].items()
        if then != now.get(name)
    ]
    if changed:
        yield Text("It was made with other versions: {changed}.", "Протокол создан в других версиях: {changed}.").fill(
            changed=joined(changed, ", ")
        )
    if not is_rewritten:
        yield Text(
            "Its text and notes were checked only against the notebook’s own hash, because {why}.",
            "Текст и примечания сверены только с хеш-суммой из самого блокнота, так как {why}.",
        ).fill(
            why=Text(
                "it was made by another build or on another machine", "он создан другой сборкой или на другой машине"
            )
            if kept.record["template"]["standard"]
            else Text("it was made from the template {name}", "он создан по шаблону {name}").fill(
                name=str(kept.record["template"]["name"])
            )
        )


def _about_documents(path: Path, kept: Kept) -> Iterator[Text]:
    beside: dict[bool, list[str]] = {True: [], False: []}
    for ending, recorded in kept.hashes.items():
        with suppress(OSError, InputError):
            own = path.with_name(f"{path.stem}.{ending}")
            content = read_bytes(own, _NOTEBOOK_MEGABYTES)
            beside[archive.digest(content) == recorded].append(readable(own.name))
    if beside[True]:
        yield Text(
            "Unchanged since they were made with it: {names}.", "Не изменялись после создания вместе с ним: {names}."
        ).fill(names=joined(beside[True], ", "))
    if beside[False]:
        yield Text(
            "**Not the files that were made with it:** {names}. They were edited, signed or replaced.",
            "**Не те файлы, что были созданы вместе с ним:** {names}. Их изменили, подписали или заменили.",
        ).fill(names=joined(beside[False], ", "))
