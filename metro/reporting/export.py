"""From an executed notebook to one HTML page that needs no network."""

import base64
import html
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from string import Template

import pypandoc
from nbformat import NotebookNode

from metro.core.text import Language, escape
from metro.core.version import __version__

PAGE = Path(__file__).parent / "page"
NOTEBOOK_ONLY = "notebook-only"
# Beyond escaping users' text, the reader is given no way to pass markup through.
_READER = "markdown-smart-raw_html-raw_tex-raw_attribute-yaml_metadata_block-implicit_figures-citations"


def document_markdown(notebook: NotebookNode) -> str:
    """The notebook's prose, Markdown outputs and pictures, without its code."""
    return "\n\n".join(part for cell in notebook.cells for part in _parts(cell))


def _parts(cell: NotebookNode) -> Iterator[str]:
    if NOTEBOOK_ONLY in cell.metadata.get("tags", []):
        return
    if cell.cell_type == "markdown":
        yield cell.source
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if "image/png" in data:
            yield f"![{escape(data.get('text/plain', ''))}](data:image/png;base64,{''.join(data['image/png'].split())})"
        elif "text/markdown" in data:
            yield data["text/markdown"]


def to_html(notebook: NotebookNode, title: str, language: Language, verdict: str | None) -> str:
    # A huge column count keeps pandoc from fixing the tables' widths.
    options = ["--mathml", "--section-divs", "--fail-if-warnings", "--wrap=none", "--columns=100000"]
    pandoc = subprocess.run(
        [pypandoc.get_pandoc_path(), f"--from={_READER}", "--to=html5", *options],
        input=document_markdown(notebook).encode(),
        capture_output=True,
        check=False,
    )
    if pandoc.returncode:
        raise RuntimeError(f"pandoc failed: {pandoc.stderr.decode(errors='replace')}")
    body = re.sub(r"<table.*?</table>", r'<div class="table">\g<0></div>', pandoc.stdout.decode(), flags=re.DOTALL)
    # Chromium draws a mean's bar no wider than a dot, which would read as a derivative.
    body = re.sub(
        r'<mover>(<mi(?: mathvariant="normal")?>\w</mi>)<mo accent="true">[¯‾]</mo></mover>',
        r'<mrow class="mean">\1</mrow>',
        body,
    )
    return Template((PAGE / "page.html").read_text(encoding="utf-8")).substitute(
        language=language,
        version=__version__,
        title=html.escape(title),
        font=base64.b64encode((PAGE / "math.woff2").read_bytes()).decode(),
        style=(PAGE / "page.css").read_text(encoding="utf-8"),
        verdict=verdict or "no-verdict",
        body=body,
    )
