"""A study that is held in memory, as the files that say the same."""

import re
from collections.abc import Mapping
from typing import Any

import yaml

from metro.reading.directions import way_in
from metro.reading.files import Source
from metro.reading.headers import fold
from metro.reading.laboratory import Laboratory
from metro.reading.schema import is_list


def as_files(study: Mapping[str, Any], tables: Mapping[str, Source], laboratory: Laboratory) -> dict[str, bytes]:
    """`tables` are the study's inputs, by their dotted keys."""
    keys = {key: own for key, own in _copied(study).items() if fold(str(key)) != fold("laboratory")}
    keys, files = keys | laboratory_as_keys(laboratory), laboratory_as_files(laboratory)
    for key, source in tables.items():
        if key.startswith("results."):  # one pattern may stand for many of these
            files[f"{key}.json"] = source.content
            keys = {name: own for name, own in keys.items() if fold(str(name)) != "results"} | {"results": list(files)}
            continue
        holder, name = _place_of(keys, key.split("."))
        holder[name] = table_as_file(holder[name], source, key)
        files[holder[name]["file"]] = source.content
    return files | {"study.yaml": study_text(keys)}


def table_as_file(stated: Any, source: Source, name: str) -> dict[str, Any]:
    """The keys that read a table from a copy of its source."""
    options = dict(stated) if isinstance(stated, Mapping) and "file" in stated else {}
    if source.path:
        return options | {"file": name + re.sub(r"[^.a-z]", "", source.path.suffix.lower())}
    return options | {"file": f"{name}.tsv", "separator": "tab", "decimal": "point", "encoding": "utf-8"}


def laboratory_as_keys(laboratory: Laboratory) -> dict[str, Any]:
    """Its details, for a study that lies in another folder, beside `laboratory_as_files`."""
    if laboratory.keys is None:
        return {}
    copies = {name.partition(".")[0]: name for name in laboratory_as_files(laboratory)}
    return {"laboratory": laboratory.keys.model_dump(exclude_defaults=True) | copies}


def laboratory_as_files(laboratory: Laboratory) -> dict[str, bytes]:
    is_png = laboratory.logo and laboratory.logo.content.startswith(b"\x89PNG")
    named = {"logo.png" if is_png else "logo.jpg": laboratory.logo, "styles.docx": laboratory.styles}
    return {name: source.content for name, source in named.items() if source}


def study_text(keys: Mapping[str, Any]) -> bytes:
    return yaml.safe_dump(_as_text(keys), allow_unicode=True, sort_keys=False).encode()


def _copied(value: Any) -> Any:
    """The keys anew, with the arrays left as they are."""
    if isinstance(value, Mapping):
        return {key: _copied(item) for key, item in value.items()}
    return (
        list(map(_copied, value))
        if isinstance(value, list) and any(isinstance(v, Mapping | str) for v in value)
        else value
    )


def _place_of(holder: Any, steps: list[str]) -> tuple[Any, Any]:
    """The mapping or list that holds the table with this dotted key, and its name or index there."""
    name: Any = None
    for step in steps:
        inner = holder if name is None else holder[name]
        if step.isdecimal():
            holder, name = (inner, int(step) - 1) if isinstance(inner, list) else (holder, name)
        else:
            own = [key for key in inner if fold(str(key)) == fold(step)] or [k for k in inner if way_in(k)[0] == step]
            holder, name = inner, own[0]
    inner = holder[name]
    is_section = isinstance(inner, Mapping) and "file" not in inner and "data" in inner
    return (inner, "data") if is_section else (holder, name)


def _as_text(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _as_text(item) for key, item in value.items()}
    if is_list(value):
        return list(map(_as_text, value))
    return None if value is None else str(value)
