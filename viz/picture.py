"""What diagrams and plots share: saving by extension, and showing in a notebook."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from typing import ClassVar

from .. import files
from ..errors import InputError, quoted

# matplotlib's settings and Python's filters for warnings are shared by all threads.
_ONE_AT_A_TIME = threading.RLock()


class Picture(ABC):
    formats: ClassVar[tuple[str, ...]]
    """The extensions that `save` takes."""

    @abstractmethod
    def _render(self, file_format: str) -> bytes: ...

    @classmethod
    def format_of(cls, path: files.PathLike) -> str:
        """The format that a file's extension asks for."""
        return cls._checked(files.extension(path))

    def to_bytes(self, file_format: str) -> bytes:
        """The file that `save` writes for an extension, such as "pdf"."""
        with _ONE_AT_A_TIME:
            return self._render(self._checked(file_format))

    def to_svg(self) -> str:
        """The `<svg>` element alone, ready to stand in a page."""
        document = self.to_bytes("svg").decode()
        return document[document.index("<svg") :]

    def save(self, path: files.PathLike) -> None:
        """Write the file whole or not at all, in the format of its extension.

        Args:
            path: A name that ends in one of `formats`.

        Raises:
            InputError: It ends otherwise, or cannot be written.

        >>> from syllabary import draw
        >>> draw("ma").save("ma.pdf")
        """
        files.write_whole(path, self.to_bytes(self.format_of(path)))

    def _repr_svg_(self) -> str:
        return self.to_svg()

    @classmethod
    def _checked(cls, file_format: str) -> str:
        if file_format not in cls.formats:
            raise InputError(
                f"cannot write the format {quoted(file_format)}. "
                f"Use one of the extensions {', '.join(cls.formats)}."
            )
        return file_format
