"""A Word document, with native equations and real tables."""

import io
import tempfile
from pathlib import Path
from typing import Any

import docx
from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.shared import Emu
from docx.text.paragraph import Paragraph

from metro.reading.files import Source
from metro.reporting.documents import word_styles
from metro.reporting.documents.content import DOCUMENT_MARK, Content, Node, pandoc, rewritten, role_of
from metro.reporting.documents.widths import LINE_POINTS, Fitted, fitted, has_header
from metro.reporting.documents.word_styles import element

_SHORT_TABLE = 8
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

    tree = rewritten(content.nodes(), Table=table, Div=styled)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        (reference := Path(scratch, "styles.docx")).write_bytes(word_styles.reference(styles))
        options = f"--reference-doc={reference}", f"--metadata=lang:{_LANGUAGES[content.language]}"
        document = docx.Document(io.BytesIO(pandoc(tree, "--to=docx", "--output=-", *options)))
    for own, part in zip(document.tables, parts, strict=True):
        _lay_out(document, own, part, is_signed=any(part is one for one in signed))
    for picture in document.inline_shapes:
        if (excess := picture.width / word_styles.line_width(document)) > 1:
            picture.width, picture.height = Emu(int(picture.width / excess)), Emu(int(picture.height / excess))
    word_styles.number_the_pages(document, content.heading, content.language)
    document.core_properties.title, document.core_properties.keywords = content.title[:250], DOCUMENT_MARK
    return word_styles.saved(document)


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
    # A table stays with the words that lead to it; and signatures must not stand alone on a page.
    if (before := table._tbl.getprevious()) is not None and before.tag.endswith("}p"):
        Paragraph(before, document).paragraph_format.keep_with_next = True
