"""Running a template under papermill, on a kernel of ours."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbformat import NotebookNode
from papermill.engines import Engine, papermill_engines

from metro.core.errors import InputError
from metro.core.text import Text, same
from metro.reporting.kernels import Kernel, Message
from metro.reporting.templating import Template

_OUTPUTS = "display_data", "execute_result", "stream", "error"


class _WarmEngine(Engine):  # type: ignore[misc]
    """papermill's own engine starts a kernel for each notebook, and stamps each cell with the time."""

    @classmethod
    def execute_notebook(
        cls, nb: NotebookNode, *_: Any, run: Callable[[NotebookNode], None], **__: Any
    ) -> NotebookNode:
        run(nb)
        return nb


papermill_engines.register("metro", _WarmEngine)


def execute(template: Template, study: Path, language: str, kernel: Kernel) -> NotebookNode:
    """The template, executed in the study's folder, so that it holds no path of this computer."""

    def run(notebook: NotebookNode) -> None:
        kernel.start_afresh(study.parent)
        count = 0
        for number, cell in enumerate(notebook.cells, 1):
            cell.metadata.pop("papermill", None)
            if is_injected := "injected-parameters" in cell.metadata.get("tags", []):
                cell.id = "injected-parameters"  # papermill's is random
            if cell.cell_type == "code":
                cell.execution_count = count = count + 1
                cell.outputs = _outputs(kernel.run(cell.source), count)
                if error := next((own for own in cell.outputs if own.output_type == "error"), None):
                    earlier = sum(own.id == "injected-parameters" for own in notebook.cells[:number]) - is_injected
                    raise _failure(template, number - earlier, f"{error.ename}: {error.evalue}")

    try:
        notebook: NotebookNode = papermill.execute_notebook(
            _notebook(template),
            None,
            parameters={"study": study.name, "language": language},
            engine_name="metro",
            kernel_name="python3",
            language="python",
            run=run,
        )
    except BaseException:
        kernel.close()
        raise
    if not template.is_ours:  # its code may have changed a module, which no reset undoes
        kernel.close()
    notebook.metadata.papermill.input_path = template.source.name
    return notebook


def _notebook(template: Template) -> NotebookNode:
    faults: dict[str, Exception] = {}
    try:
        notebook: NotebookNode = nbformat.reads(template.text, 4, capture_validation_error=faults)
        if not faults:
            return notebook
    except (ValueError, nbformat.ValidationError):
        pass
    cause = Text(
        "the notebook is damaged. Save it again in Jupyter.", "блокнот повреждён. Пересохраните его в Jupyter."
    )
    raise InputError(cause, file=str(template.source.path))


def _outputs(messages: Iterable[Message], count: int) -> list[NotebookNode]:
    outputs: list[NotebookNode] = []
    for message in messages:
        if message["msg_type"] == "clear_output":
            outputs.clear()
        elif message["msg_type"] in _OUTPUTS:
            outputs.append(output := nbformat.v4.output_from_msg(message))
            if "execution_count" in output:
                output.execution_count = count
    return outputs


def _failure(template: Template, number: int, error: str) -> Exception:
    if template.is_ours:
        return RuntimeError(f"cell {number} of {template.source.name} failed: {error}")
    place = Text("cell {number}", "ячейка {number}").fill(number=number)
    return InputError(same("{error}", error=error), file=str(template.source.path), place=place)
