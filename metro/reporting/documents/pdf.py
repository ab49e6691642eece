"""A PDF through Typst, with the fonts that come in its wheel and in Matplotlib's."""

import base64
import importlib.util
import re
import tempfile
from functools import cache
from pathlib import Path

import typst

from metro.core.text import Text
from metro.reporting.documents.content import (
    Content,
    MarkupError,
    Node,
    kept_together,
    pandoc,
    rewritten,
    role_of,
    words_of,
)
from metro.reporting.documents.seals import BLANK_SEAL, sealed
from metro.reporting.documents.widths import (
    LONGEST_WORD,
    PADDING_POINTS,
    PICTURE_POINTS,
    SMALL_TYPE_POINTS,
    TYPE_POINTS,
    fitted,
    has_header,
)

_STYLE = Path(__file__).parent / "page" / "page.typ"
_ROLES = "letterhead", "subtitle", "conclusion", "picture", "caption", "signatures", "lead"
_BEYOND_OUR_FONTS = re.compile("[^\0-\u052f\u1d00-\u27bf\ufe00-\ufeff]")
_UNIT = re.compile(r".{1,12}[/…].{1,12}")
"""Such as mg/L, which must not be broken at its slash."""
_LONG_WORD = re.compile(rf"\S{{{LONGEST_WORD + 1},}}")


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ") + '"'


def _raw(code: str, kind: str = "RawBlock") -> Node:
    return {"t": kind, "c": ["typst", code]}


def _literal(node: Node) -> list[Node]:
    """Text goes as strings, in which no character is markup."""
    call = "#breakable({})" if _LONG_WORD.fullmatch(node["c"]) else "#box({})" if _UNIT.fullmatch(node["c"]) else "#{}"
    return [_raw(call.format(_string(node["c"])), "RawInline")]


def _table(node: Node) -> list[Node]:
    nodes = []
    for part in fitted(node):
        part.table["c"][0][1] = ["typst:no-figure"]
        size = SMALL_TYPE_POINTS if part.is_small else TYPE_POINTS
        options = f"{size}pt, {PADDING_POINTS}pt, {str(has_header(node)).lower()}"
        nodes += [_raw(f"#fitted({options})["), part.table, _raw("]")]
    return nodes


def _styled(div: Node) -> list[Node]:
    return [_raw(f"#{role_of(div)}["), *div["c"][1], _raw("]")] if role_of(div) in _ROLES else list(div["c"][1])


@cache
def _fonts(*, with_system: bool) -> typst.Fonts:
    matplotlib = importlib.util.find_spec("matplotlib")
    assert matplotlib is not None and matplotlib.origin is not None
    return typst.Fonts(with_system, True, [Path(matplotlib.origin).parent / "mpl-data/fonts/ttf"])


def caution(content: Content) -> Text | None:
    if not (rare := sorted(set(_BEYOND_OUR_FONTS.findall(words_of(content.nodes()["blocks"]))))):
        return None
    return Text(
        "the PDF takes these characters from this computer’s fonts, so check that they show: {rare}",
        "эти знаки взяты в PDF из шрифтов компьютера; проверьте, что они видны: {rare}",
    ).fill(rare=" ".join(rare[:20]))


def to_pdf(content: Content) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)

        def picture(node: Node) -> list[Node]:
            (_, _, attributes), description, (address, _) = node["c"]
            path = folder / f"{len(list(folder.iterdir()))}.{address[len('data:image/') : address.index(';')]}"
            path.write_bytes(base64.b64decode(address.partition(",")[2]))
            pixels = re.fullmatch(r"(\d+)px", dict(attributes).get("width", ""))
            width = f"{min(0.75 * int(pixels[1]), PICTURE_POINTS)}pt" if pixels else "auto"
            return [
                _raw(f'#box(image("{path.name}", width: {width}, alt: {_string(words_of(description))}))', "RawInline")
            ]

        tree = rewritten(kept_together(content.nodes()), Image=picture, Table=_table, Div=_styled)
        body = pandoc(rewritten(tree, Str=_literal), "--to=typst").decode()
        settings = ", ".join(map(_string, (content.title, content.heading, content.language)))
        main = folder / "main.typ"
        main.write_text(
            f"{_STYLE.read_text(encoding='utf-8')}\n#show: protocol.with({settings})\n\n{body}", encoding="utf-8"
        )
        try:
            made = typst.compile(main, root=folder, font_paths=_fonts(with_system=bool(caution(content))))
        except typst.TypstError as error:
            raise MarkupError(str(error)) from None
    objects, keyword, end = made.rpartition(b"startxref")  # a comment here moves no object
    return sealed(objects + b"%" + BLANK_SEAL + b"\n" + keyword + end)
