"""Writing files so that a failure leaves what was there before."""

import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from metro.core.errors import InputError
from metro.core.text import Text


def native(name: str) -> str:
    """A file name that the system can take even under an ASCII locale, where UTF-8 is the only sense."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode("utf-8", "replace"))
    return name


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Write all the files or none: each goes to a draft first, and a failed swap undoes the earlier ones."""
    token = secrets.token_hex(4)
    drafts = {path: path.with_name(f".{token}-{index}.part") for index, path in enumerate(contents)}
    earlier: dict[Path, bytes | None] = {}
    try:
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with drafts[path].open("wb") as draft:
                draft.write(content)
                draft.flush()
                os.fsync(draft.fileno())
        for path in contents:
            before = path.read_bytes() if path.exists() else None
            drafts[path].replace(path)
            earlier[path] = before
    except BaseException as error:
        for replaced, before in earlier.items():
            if before is None:
                replaced.unlink()
            else:
                drafts[replaced].write_bytes(before)
                drafts[replaced].replace(replaced)
        if not isinstance(error, OSError):
            raise
        cause = Text(
            "cannot write the file ({reason}). Close it if it is open, or choose another folder.",
            "не удаётся записать файл ({reason}). Закройте его, если он открыт, или выберите другую папку.",
        )
        raise InputError(cause.fill(reason=error.strerror), file=str(path)) from error
    finally:
        for leftover in drafts.values():
            with suppress(OSError):
                leftover.unlink()
