"""A Word document, with native equations and real tables."""

import io
import re
import tempfile
from pathlib import Path
from typing import Any

import docx
from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.shared import Emu, Pt

from metro.reading.files import Source
from metro.reporting.documents import word_styles
from metro.reporting.documents.content import Content, Node, kept_together, pandoc, rewritten, role_of
from metro.reporting.documents.widths import LINE_POINTS, PICTURE_POINTS, Fitted, fitted, has_header
from metro.reporting.documents.word_styles import element

_SHORT_TABLE = 8
_AS_TEXT = {
    "*": "\\text{*}",
    "'": "\\text{′}",
    "\\qquad": "\\text{" + "\u00a0" * 8 + "}",
    "\\quad": "\\text{" + "\u00a0" * 4 + "}",
}
_LANGUAGES = {"en": "en-GB", "ru": "ru-RU"}


def to_docx(content: Content, styles: Source | None) -> bytes:
    parts: list[Fitted] = []
    signed: list[Fitted] = []

    def table(node: Node) -> list[Node]:
        parts.extend(own := fitted(node))
        return [part.table for part in own]

    def styled(div: Node) -> list[Node]:
        if role_of(div) == "signatures":
            signed.extend(parts[-1:])
        if role_of(div) not in word_styles.ROLE_STYLES:
            return list(div["c"][1])
        return [{"t": "Div", "c": [["", [], [["custom-style", word_styles.ROLE_STYLES[role_of(div)]]]], div["c"][1]]}]

    tree = rewritten(kept_together(content.nodes()), Table=table, Div=styled, Math=_for_word)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        (reference := Path(scratch, "styles.docx")).write_bytes(word_styles.reference(styles))
        options = f"--reference-doc={reference}", f"--metadata=lang:{_LANGUAGES[content.language]}"
        document = docx.Document(io.BytesIO(pandoc(tree, "--to=docx", "--output=-", *options)))
    for own, part in zip(document.tables, parts, strict=True):
        _lay_out(document, own, part, is_signed=any(part is one for one in signed))
    for picture in document.inline_shapes:
        if (excess := picture.width / min(Pt(PICTURE_POINTS), word_styles.line_width(document))) > 1:
            picture.width, picture.height = Emu(int(picture.width / excess)), Emu(int(picture.height / excess))
    word_styles.number_the_pages(document, content.heading, content.language)
    document.core_properties.title = content.title[:250]
    return word_styles.saved(document)


def _for_word(formula: Node) -> list[Node]:
    r"""LibreOffice cannot raise a bare bracket to a power, and needs a star, a prime or a space to be text.

    >>> print(_for_word({"c": [None, r"(a - f[b])^2 \text{(1)}"]})[0]["c"][1])
    \left(a - f[b]\right)^2 \text{(1)}
    """
    tokens = re.findall(
        r"\\text\{[^{}]*\}|\\(?:left|right)\\?.|\\sqrt\[[^]]*\]|\\[a-zA-Z]+|\\.|.", formula["c"][1], re.DOTALL
    )
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token in ("(", "[", "{"):
            opened.append(index)
        elif token in (")", "]", "}") and opened:
            is_an_operand = tokens[index + 1 : index + 2] in (["^"], ["_"]) or "\\sum_" in formula["c"][1]
            if tokens[start := opened.pop()] + token in ("()", "[]") and is_an_operand:
                tokens[start], tokens[index] = "\\left" + tokens[start], "\\right" + token
    return [{"t": "Math", "c": [formula["c"][0], "".join(_AS_TEXT.get(token, token) for token in tokens)]}]


def _lay_out(document: Any, table: Any, part: Fitted, *, is_signed: bool) -> None:
    is_ruled = has_header(part.table)
    name = word_styles.SMALL_TABLE_TEXT if part.is_small else word_styles.TABLE_TEXT
    style = document.styles[word_styles.SIGNATURE if is_signed else name].style_id
    widths = [Emu(int(width / LINE_POINTS * word_styles.line_width(document))) for width in part.widths]
    table.alignment, table.autofit = WD_TABLE_ALIGNMENT.CENTER if is_ruled else WD_TABLE_ALIGNMENT.LEFT, False
    if not is_ruled:
        table._tbl.tblPr.xpath("w:tblLayout")[0].addprevious(element(word_styles.borders("nil")))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    rows = table._tbl.tr_lst
    for number, row in enumerate(rows, 1):
        row.get_or_add_trPr().insert(0, element("<w:cantSplit />"))
        for cell, width in zip(row.tc_lst, widths, strict=True):
            cell.width = width
            for line in cell.p_lst:
                line.style = style
                if number < len(rows) and (number == 1 or len(rows) <= _SHORT_TABLE + 1):
                    line.pPr.keepNext_val = True
