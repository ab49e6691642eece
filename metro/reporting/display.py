"""Putting Markdown into a notebook's outputs."""

from typing import Any

from IPython.display import display


def show_markdown(text: str, attached: dict[str, Any] | None = None) -> None:
    # Formulas go as Markdown too: nbval compares that, and passes over text/latex.
    display({"text/markdown": text, **(attached or {})}, raw=True)
