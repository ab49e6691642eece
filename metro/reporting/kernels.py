"""A Jupyter kernel in this interpreter, whatever kernels are registered. It stays warm between reports."""

import os
import queue
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any, Self

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager

from metro.core.errors import ReportError
from metro.core.text import Text

Message = dict[str, Any]
# Neither a stray numpy.py beside the study nor the user's IPython profile may change a report.
_COMMAND = [
    *(sys.executable, "-P", "-X", "utf8", "-m", "ipykernel_launcher", "-f", "{connection_file}"),
    *("--InteractiveShellApp.ignore_cwd=True", "--HistoryManager.enabled=False"),
]
_CLEAN_SLATE = """
import os, sys
os.chdir({folder!a})
if "matplotlib" in sys.modules:
    sys.modules["matplotlib"].rc_file_defaults()
get_ipython().reset()
"""
_LONGEST_SOCKET_PATH = 90
_STOPPED = Text(
    "the kernel that was making the report has stopped: it was killed, or ran out of memory. "
    "Nothing was changed. Try again.",
    "ядро, готовившее протокол, остановилось: его завершили или не хватило памяти. "
    "Ничего не изменено. Повторите команду.",
)


class _OwnInterpreter(KernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(argv=_COMMAND, language="python", display_name="Python 3")


class Kernel:
    """One thread runs code in it; any thread may `kill` it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self.is_killed = False
        self._home: tempfile.TemporaryDirectory[str] | None = None
        self._manager: KernelManager | None = None
        self._client: BlockingKernelClient | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def launch(self) -> None:
        """Start the process, and do not wait for it."""
        if self._manager and not self._manager.is_alive():
            self.close()
        with self._lock:
            if self.is_killed:
                raise ReportError(_STOPPED)
            if self._manager:
                return
            self._home = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
            home = Path(self._home.name)
            (home / "matplotlibrc").touch()
            # Where it can, the kernel listens on a file that only this user may open, and not on a port.
            by_file = os.name == "posix" and str(home).isascii() and len(str(home)) < _LONGEST_SOCKET_PATH
            address = {"transport": "ipc", "ip": str(home / "socket")} if by_file else {}
            self._manager = _OwnInterpreter(connection_file=str(home / "kernel.json"), **address)
            self._manager.start_kernel(
                cwd=str(home),
                env=os.environ | _settings(home),
                stdout=subprocess.DEVNULL,
                stderr=None if os.environ.get("METRO_DEBUG") else subprocess.DEVNULL,
            )

    def start_afresh(self, folder: Path) -> None:
        """Forget the last report, and move to the next one's folder."""
        self.launch()
        if self._client is None and self._manager:
            self._client = self._manager.blocking_client()
            self._client.start_channels(stdin=False, hb=False, control=False)
            # What is published before we have subscribed is lost, so ask until something is heard.
            while not self._heard(timeout=0.1):
                self._client.kernel_info()
        self.run(_CLEAN_SLATE.format(folder=str(folder.absolute())))

    def run(self, code: str) -> list[Message]:
        """All that the kernel published while it ran the code."""
        assert self._client is not None
        request = self._client.execute(code, store_history=False, allow_stdin=False)
        messages: list[Message] = []
        while True:
            message = self._heard(timeout=0.2)
            if message and message["parent_header"].get("msg_id") == request:
                if message["content"].get("execution_state") == "idle":
                    while self._client.shell_channel.msg_ready():  # replies would pile up
                        self._client.get_shell_msg()
                    return messages
                messages.append(message)

    def _heard(self, timeout: float) -> Message | None:
        assert self._client is not None and self._manager is not None
        try:
            return self._client.get_iopub_msg(timeout=timeout)
        except queue.Empty:
            if self.is_killed or not self._manager.is_alive():
                raise ReportError(_STOPPED) from None
            return None

    def kill(self) -> None:
        """For good: it will not start again."""
        with self._lock:
            self.is_killed = True
            self._end_process()

    def close(self) -> None:
        with self._lock:
            self._end_process()
            if self._client:
                self._client.stop_channels()
            if self._manager:
                self._manager.cleanup_resources()
            self._home = self._manager = self._client = None

    def _end_process(self) -> None:
        # It holds nothing to save, and a polite request would wait for the running cell.
        if self._manager and (process := getattr(self._manager.provisioner, "process", None)):
            process.kill()
            process.wait()
        if self._home:
            self._home.cleanup()


def _settings(home: Path) -> dict[str, str]:
    # The kernel starts in its own folder, where a relative path would mean something else.
    paths = [str(Path(path).absolute()) for path in os.environ.get("PYTHONPATH", "").split(os.pathsep) if path]
    return {"IPYTHONDIR": str(home), "MATPLOTLIBRC": str(home), "PYTHONPATH": os.pathsep.join(paths)}
