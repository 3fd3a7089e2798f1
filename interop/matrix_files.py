"""Matrix files. The format is told from the content, never from the name."""

from __future__ import annotations

import io

import numpy as np

from .. import files, limits
from ..errors import InputError, quoted
from ..forms.gates import GateSet
from ..forms.inputs.matrices import as_matrix, constants
from ..forms.library import GateSetLike, choose_or_qubit
from ..rings import ExactMatrix
from ..rings.matrices.float_matrix import FloatMatrix
from ..rings.reading.matrix_text import parse_text


def read_matrix(
    path: files.PathLike, dimension: int = 2, *, gate_set: GateSetLike | None = None
) -> ExactMatrix | FloatMatrix:
    """A matrix from a file of exact JSON, text, CSV, LaTeX or `.npy`.

    Args:
        path: The file. Its format is told from its content.
        dimension: The prime whose Clifford+T gates say what ω and ζ mean in text.
        gate_set: Any other gate set for that.

    Returns:
        An exact matrix, unless an entry is a decimal.

    Raises:
        InputError: The file cannot be read, or holds no matrix. The message gives the line.

    >>> from pathlib import Path
    >>> _ = Path("s.csv").write_text("1, 0\\n0, i")
    >>> read_matrix("s.csv").is_unitary()
    True
    """
    return load_matrix(files.read_bytes(path), str(path), choose_or_qubit(dimension, gate_set))


def parse_matrix(
    text: str, dimension: int = 2, *, gate_set: GateSetLike | None = None
) -> ExactMatrix | FloatMatrix:
    """A matrix from text.

    Args:
        text: Anything that `read_matrix` reads from a file of text.
        dimension: The prime whose Clifford+T gates say what ω and ζ mean.
        gate_set: Any other gate set for that.

    Returns:
        An exact matrix, unless an entry is a decimal.

    Raises:
        InputError: The text is no matrix. The message shows the place.

    >>> parse_matrix("[[1, 1], [1, -1]] / sqrt(2)")
    1/√2 ×
    [ 1,  1 ]
    [ 1, -1 ]
    """
    if not isinstance(text, str):
        raise InputError("parse_matrix reads text. Pass an array or a list straight to synthesize.")
    return parse_text(text, constants(choose_or_qubit(dimension, gate_set)), "the matrix")


def load_matrix(data: bytes, source: str, gate_set: GateSet) -> ExactMatrix | FloatMatrix:
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        return _from_npy(gate_set, data, source)
    if data.startswith(b"PK\x03\x04"):
        raise InputError(f"{source} is an archive. Save the one matrix with numpy.save, or as CSV.")
    return parse_text(files.decode(data, source), constants(gate_set), source)


def _from_npy(gate_set: GateSet, data: bytes, source: str) -> ExactMatrix | FloatMatrix:
    stream, header = io.BytesIO(data), np.lib.format
    try:
        is_short = header.read_magic(stream) == (1, 0)
        read_header = header.read_array_header_1_0 if is_short else header.read_array_header_2_0
        shape, _, dtype = read_header(stream)
    except Exception:  # numpy parses the header as Python, and lets that parser's errors through
        raise InputError(
            f"{source} has a damaged .npy header. Save it again with numpy.save."
        ) from None
    if dtype.kind not in "iufc":
        raise InputError(
            f"{source} holds {quoted(dtype)}, not numbers, and pickles are never loaded. "
            "Save it with dtype=complex."
        )
    # Checked before loading, since numpy allocates whatever the header asks for.
    if len(shape) != 2 or not all(0 < side <= limits.MATRIX_SIDE.most for side in shape):
        raise InputError(
            f"wrong shape: {source} holds an array of shape {shape}. Save one square matrix."
        )
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, TypeError):
        raise InputError(
            f"{source} is cut short or damaged. Save it again with numpy.save."
        ) from None
    return as_matrix(gate_set, array)
