"""Running a template under papermill, in this interpreter, whatever kernels are registered."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

Progress = Callable[[int, int], None]
TEMPLATES = Path(__file__).parent / "templates"


def _kernel_manager(home: str) -> type[AsyncKernelManager]:
    # Neither a stray numpy.py beside the study nor the user's IPython profile may change a report.
    argv = [sys.executable, "-P", "-X", "utf8", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    argv += ["--InteractiveShellApp.ignore_cwd=True", "--HistoryManager.enabled=False"]

    class OwnInterpreter(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            return KernelSpec(argv=argv, language="python", display_name="Python 3")

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            environment = os.environ | {"IPYTHONDIR": home}
            errors = None if os.environ.get("METRO_DEBUG") else subprocess.DEVNULL
            await super().start_kernel(**options, env=environment, stdout=subprocess.DEVNULL, stderr=errors)

    return OwnInterpreter


def execute(method: str, study: Path, language: str, progress: Progress | None = None) -> NotebookNode:
    """The method's template, executed in the study's folder, so that it holds no path of this computer."""
    template = TEMPLATES / f"{method}.ipynb"
    total = template.read_text(encoding="utf-8").count('"cell_type"') + 1

    def advance(cell_index: int, **_: Any) -> None:
        if progress:
            progress(cell_index + 1, total)

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        try:
            notebook: NotebookNode = papermill.execute_notebook(
                # papermill takes braces in a path for placeholders.
                str(template).replace("{", "{{").replace("}", "}}"),
                None,
                parameters={"study": study.name, "language": language},
                progress_bar=False,
                kernel_manager_class=_kernel_manager(home),
                resources={"metadata": {"path": str(study.parent.absolute())}},
                on_cell_executed=advance,
            )
        except papermill.PapermillExecutionError as error:
            raise RuntimeError(f"the report's cell {error.exec_count} failed: {error.ename}: {error.evalue}") from None
    notebook.metadata.papermill.input_path = template.name
    return notebook
