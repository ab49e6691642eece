"""Reading reports back, with libraries that had no part in writing their text."""

import html
import io
import re
import zipfile

import nbformat
import pypdf
from PIL import Image

ALL = "html", "docx", "pdf"


def word_part(path, name="word/document.xml"):
    with zipfile.ZipFile(path) as archive:
        return archive.read(name).decode()


def text_of(path, *, formulas=True):
    """With each run of spaces, of any kind, as one."""
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    else:
        markup = word_part(path) if path.suffix == ".docx" else path.read_text(encoding="utf-8")
        hidden = "head|annotation" if formulas else "head|math|code|m:oMath"
        markup = re.sub(rf"<({hidden})\b.*?</\1>", " ", markup, flags=re.DOTALL)
        text = html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</(w:p|p|td|th|h\d)>", " ", markup)))
    return " ".join(text.split())


def squeezed(text):
    """A PDF breaks lines where it likes."""
    return "".join(text.split())


def picture():
    Image.new("RGB", (120, 40), "navy").save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def with_cell(template, source, index=-1):
    notebook = nbformat.read(template, 4)
    notebook.cells.insert(index, nbformat.v4.new_code_cell(source))
    nbformat.write(notebook, template)
    return template
