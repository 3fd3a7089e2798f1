"""Reading the text files that users bring, and writing files whole or not at all."""

from __future__ import annotations

import codecs
import os
import shutil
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
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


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
    """UTF-8 or UTF-16, with or without a byte-order mark, and with every line end made `\\n`."""
    text, _ = decode_verbatim(data, source)
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def decode_verbatim(data: bytes, source: str) -> tuple[str, str]:
    """The text with its mark and its line ends, and the encoding that gives these bytes back."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None:
        even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
        # UTF-16 puts a zero beside each ASCII character. A stray zero is no sign of it.
        is_wide = 8 * max(even, odd) > min(len(data), 4096)
        encoding = "utf-8" if not is_wide else "utf-16-le" if odd > even else "utf-16-be"
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        lines = before.removeprefix("\ufeff").split("\n")
        raise InputError(
            f"{source}, line {len(lines)}, column {len(lines[-1]) + 1}: "
            "this is not UTF-8 or UTF-16 text. Save the file as UTF-8."
        ) from None


def write_whole(path: PathLike, content: str | bytes) -> None:
    with whole_file(path) as stream:
        stream.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)


@contextmanager
def whole_file(path: PathLike) -> Iterator[BinaryIO]:
    """A stream that replaces `path` once it is complete. On any failure the old file stays."""
    target = Path(os.path.realpath(path))
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device cannot be replaced, only written to.
            with open(path, "wb") as stream:
                yield stream
            return
        with _draft_in(target.parent) as draft:
            with open(draft, "xb") as stream:
                yield stream
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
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
