"""Putting Markdown and pictures into a notebook's outputs."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from IPython.display import display

_collected: ContextVar[list[dict[str, Any]] | None] = ContextVar("collected_outputs", default=None)


@contextmanager
def collected() -> Iterator[list[dict[str, Any]]]:
    """What is shown inside the block goes into this list, and needs no kernel."""
    outputs: list[dict[str, Any]] = []
    token = _collected.set(outputs)
    try:
        yield outputs
    finally:
        _collected.reset(token)


def _show(data: dict[str, Any], metadata: dict[str, Any], role: str) -> None:
    """`role` is the part that an output plays in the documents, such as a caption. It chooses the style."""
    metadata = metadata | ({"metro": {"role": role}} if role else {})
    if (outputs := _collected.get()) is None:
        display(data, raw=True, metadata=metadata)
    else:
        outputs.append({"data": data, "metadata": metadata})


def show_markdown(text: str, attached: dict[str, Any] | None = None, *, role: str = "") -> None:
    # Formulas go as Markdown too: nbval compares that, and passes over text/latex.
    _show({"text/markdown": text, **(attached or {})}, {}, role)


def show_picture(content: bytes, description: str, width: int, *, role: str = "") -> None:
    """`width` is in pixels, at 96 to the inch."""
    kind = "image/png" if content.startswith(b"\x89PNG") else "image/jpeg"
    data = {kind: base64.b64encode(content).decode(), "text/plain": description}
    _show(data, {kind: {"width": width, "alt": description}}, role)
