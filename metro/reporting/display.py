"""Putting Markdown and figures into a notebook's outputs."""

import base64
import io
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

_DPI = 180


def show_markdown(text: str, attached: dict[str, Any] | None = None) -> None:
    # Formulas go as Markdown too: nbval compares that, and passes over text/latex.
    display({"text/markdown": text, **(attached or {})}, raw=True)


def show_figure(figure: Figure, description: str) -> None:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=_DPI, metadata={"Software": None})
    data = {"image/png": base64.b64encode(picture.getvalue()).decode(), "text/plain": description}
    display(data, raw=True, metadata={"image/png": {"width": round(figure.get_figwidth() * 96), "alt": description}})
