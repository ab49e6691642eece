"""What a laboratory puts on all its protocols: its details, its logo and its Word styles."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from metro.core.errors import InputError, refuse
from metro.core.text import Text, readable
from metro.reading.about import entries, with_defaults
from metro.reading.documents import STUDY_MEGABYTES, Document, parse_document
from metro.reading.files import Source, decode, path_in, read_bytes
from metro.reading.schema import About, Keys, Study, Words, to_text
from metro.reading.studies import StudyFile

LOGO_MEGABYTES = STYLES_MEGABYTES = 10
_DETAILS = "name", "address", "accreditation", "contacts"


class LaboratoryKeys(Keys):
    name: Words = ""
    address: Words = ""
    accreditation: Words = ""
    contacts: Words = ""
    logo: Words = ""
    styles: Words = ""
    about: About = {}


@dataclass(frozen=True)
class Laboratory:
    about: dict[str, Any]
    """The study's own, and the laboratory's entries for what it leaves out."""
    keys: LaboratoryKeys | None = None
    sources: dict[str, Source] = field(default_factory=dict)

    @property
    def logo(self) -> Source | None:
        return self.sources.get("laboratory.logo")

    @property
    def styles(self) -> Source | None:
        return self.sources.get("laboratory.styles")


def read_laboratory(study: Study, study_file: StudyFile) -> Laboratory:
    if str(entries(study.about).get("laboratory")).lower().endswith((".yaml", ".yml")):
        cause = Text(
            "the laboratory’s file goes under the study’s own key `laboratory:`, not under `about:`.",
            "файл лаборатории указывают отдельным ключом задания `laboratory:`, а не внутри `about:`.",
        )
        raise study_file.error(("about", "laboratory"), cause)
    if study.laboratory is None:
        return Laboratory(study.about)
    if isinstance(study.laboratory, Mapping):
        lines = {place[1:]: line for place, line in study_file.document.lines.items() if place[:1] == ("laboratory",)}
        file, sources = StudyFile(Document(study.laboratory, lines), study_file.source), {}
    else:
        with study_file.blame("laboratory"):
            name = to_text(study.laboratory)
        file = _shared_file(name, study_file.folder)
        sources = {"laboratory": file.source}
    keys = file.typed(LaboratoryKeys)
    if keys.logo:
        sources["laboratory.logo"] = logo = _source(keys.logo, file.folder, LOGO_MEGABYTES)
        picture_size(logo)
    if keys.styles:
        sources["laboratory.styles"] = _source(keys.styles, file.folder, STYLES_MEGABYTES)
    details = {key: getattr(keys, key) for key in _DETAILS if getattr(keys, key)}
    about = with_defaults(study.about, keys.about)
    if details:
        stated = entries(about).get("laboratory")  # such as a department, under the shared name
        about = {key: value for key, value in about.items() if "laboratory" not in entries({key: value})}
        own = entries(stated) if isinstance(stated, Mapping) else {"description": stated} if stated else {}
        about["laboratory"] = details | ({} if stated == keys.name else own)
    return Laboratory(about, keys, sources)


def picture_size(picture: Source) -> tuple[int, int]:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(picture.content), formats=["PNG", "JPEG"]) as image:
            image.load()
            return image.size
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        cause = Text("this is not a whole PNG or JPEG picture.", "это не рисунок PNG или JPEG, либо он повреждён.")
        raise InputError(cause, file=str(picture.path)) from None


def _source(name: str, folder: Path, megabytes: int) -> Source:
    path = path_in(folder, name)
    try:
        return Source(readable(name), read_bytes(path, megabytes), path)
    except InputError as error:
        error.file = str(path)
        raise


def _shared_file(name: str, folder: Path) -> StudyFile:
    source = _source(name, folder, STUDY_MEGABYTES)
    try:
        document = parse_document(decode(source.content)[0])
        if not isinstance(document.content, dict):
            raise refuse(
                "expected lines such as `name: …`. `metro new laboratory` writes a sample.",
                "ожидаются строки вида `name: …`. Образец создаёт `metro new laboratory`.",
            )
    except InputError as error:
        error.file = str(source.path)
        raise
    return StudyFile(document, source)
