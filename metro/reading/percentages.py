"""Cells that a workbook stores as 0.015 and shows as 1.5 %. The library gives only the stored number."""

import re
import zipfile
from xml.etree import ElementTree

_BUILT_IN = {"9", "10"}


def percent_styles(archive: zipfile.ZipFile) -> set[bytes]:
    """The numbers of an xlsx file's cell styles that multiply by 100."""
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN | {
        own.get("numFmtId")
        for own in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|\\.|_.', "", own.get("formatCode", ""))
    }
    cells = styles.iterfind("{*}cellXfs/{*}xf")
    return {b"%d" % number for number, style in enumerate(cells) if style.get("numFmtId") in formats}


def as_shown(stored: float) -> str:
    """In a spelling whose point cannot be taken for a mark of thousands.

    >>> as_shown(0.07), as_shown(0.01234)
    ('7e0%', '1.234e0%')
    """
    digits = f"{100 * stored:.15g}"
    return f"{digits}%" if "e" in digits else f"{digits}e0%"
