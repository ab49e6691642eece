"""One HTML page that needs no network."""

import base64
import html
import re
from pathlib import Path
from string import Template

from metro.core.text import Language
from metro.core.version import __version__
from metro.reporting.documents.content import Content, pandoc

PAGE = Path(__file__).parent / "page"
MARK = b'<meta name="generator" content="metro'


def to_html(content: Content) -> bytes:
    body = pandoc(content.nodes(), "--to=html5", "--mathml").decode()
    body = re.sub(r"<table.*?</table>", r'<div class="table">\g<0></div>', body, flags=re.DOTALL)
    # Chromium draws a mean's bar no wider than a dot, which would read as a derivative.
    body = re.sub(
        r'<mover>(<mi(?: mathvariant="normal")?>\w</mi>)<mo accent="true">[¯‾]</mo></mover>',
        r'<mrow class="mean">\1</mrow>',
        body,
    )
    return page(body, content.title, content.language, content.verdict or "no-verdict")


def page(body: str, title: str, language: Language, kind: str) -> bytes:
    """`kind` is the body's class."""
    filled = Template((PAGE / "page.html").read_text(encoding="utf-8")).substitute(
        language=language,
        version=__version__,
        title=html.escape(title),
        font=base64.b64encode((PAGE / "math.woff2").read_bytes()).decode() if "<math" in body else "",
        style=(PAGE / "page.css").read_text(encoding="utf-8"),
        kind=kind,
        body=body,
    )
    return filled.encode()
