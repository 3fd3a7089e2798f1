"""Reading the text files that users bring, and writing files whole or not at all."""

from __future__ import annotations

import codecs
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO, TypeAlias

from . import limits
from .errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

BEFORE_READING: ContextVar[Callable[[BinaryIO], None]] = ContextVar("before_reading")
"""Sees each input as it is opened, and may refuse it."""

_ENDING_SIGNALS = [s for s in signal.Signals if s.name in ("SIGTERM", "SIGHUP", "SIGQUIT")]
_UTF_16 = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def extension(path: PathLike) -> str:
    """In lower case, without its dot."""
    return Path(path).suffix.lower().removeprefix(".")


def read_bytes(path: PathLike) -> bytes:
    try:
        with open(path, "rb") as stream:
            return read_stream(stream)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {_cause(error)}. Check the path.") from None


def read_stream(stream: BinaryIO) -> bytes:
    if check := BEFORE_READING.get(None):
        check(stream)
    data = bytearray()
    while chunk := stream.read(1 << 20):
        data += chunk
        limits.FILE_SIZE.check(len(data))
    return bytes(data)


def read_text(path: PathLike) -> str:
    return decode(read_bytes(path), str(path))


def decode(data: bytes, source: str) -> str:
    """UTF-8, or UTF-16 with its byte-order mark, with every line end made `\\n`."""
    text, _ = decode_verbatim(data, source)
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def decode_verbatim(data: bytes, source: str) -> tuple[str, str]:
    """The text with its mark and its line ends, and the encoding that gives these bytes back."""
    encoding = _UTF_16.get(data[:2], "utf-8")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data[: error.start].decode(encoding) + "\0"
    # A zero is no text either. UTF-16 without its mark has one beside each ASCII character.
    if "\0" in text:
        lines = text.removeprefix("\ufeff").partition("\0")[0].split("\n")
        raise InputError(
            f"{source}, line {len(lines)}, column {len(lines[-1]) + 1}: this is not UTF-8, "
            "or UTF-16 with a byte-order mark. Save the file as UTF-8."
        )
    return text, encoding


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Replace `path` once the new file is complete. On any failure the old file stays."""
    from boltons.fileutils import atomic_save

    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device cannot be replaced, only written to.
            Path(path).write_bytes(data)
            return
        with (
            _draft_in(target.parent) as draft,
            atomic_save(str(target), part_file=draft.name) as new,
        ):
            new.write(data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {_cause(error)}. Choose another path.") from None


@contextmanager
def _draft_in(folder: Path) -> Iterator[Path]:
    """A hidden name whose file is gone afterwards, even if a signal ends the process."""
    draft = folder / f".{os.urandom(6).hex()}.part"

    def end(number: int, _: object) -> None:
        draft.unlink(missing_ok=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    # Only the main thread can set a handler. A signal that is handled or ignored stays so.
    is_main = threading.current_thread() is threading.main_thread()
    fatal = [s for s in _ENDING_SIGNALS if is_main and signal.getsignal(s) is signal.SIG_DFL]
    try:
        for number in fatal:
            signal.signal(number, end)
        yield draft
    finally:
        draft.unlink(missing_ok=True)
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
