"""Qiskit's unitary-synthesis plugin `syllabary`.

Qiskit imports every installed plugin when it transpiles, so this file imports the rest late.
"""

from __future__ import annotations

from typing import Any

from ..errors import InputError, quoted
from ..extras import needs_extra

with needs_extra("qiskit"):
    from qiskit import QuantumCircuit
    from qiskit.converters import circuit_to_dag
    from qiskit.transpiler.passes.synthesis.plugin import UnitarySynthesisPlugin

_DEFAULT_EPSILON = 1e-10
_OPTIONS = ("epsilon", "native", "weights", "shortest")


class CliffordTSynthesis(UnitarySynthesisPlugin):  # type: ignore[misc]
    """Compiles each unitary gate to Clifford+T, within the `epsilon` of the configuration.

    That may also give `native`, `weights` and `shortest`. By default the native gates are the
    basis gates, if those can spell every operator.
    """

    min_qubits, max_qubits, supported_bases = 1, None, None
    supports_basis_gates = True
    supports_coupling_map = supports_natural_direction = supports_pulse_optimize = False
    supports_gate_lengths = supports_gate_errors = False

    def run(self, unitary: Any, **options: Any) -> Any:
        from .qiskit import compile_circuit

        config = {"epsilon": _DEFAULT_EPSILON, **(options.get("config") or {})}
        if unknown := config.keys() - _OPTIONS:
            raise InputError(
                f"the plugin has no option {quoted(min(unknown))}. Use {', '.join(_OPTIONS)}."
            )
        config.setdefault("native", _native_among(options.get("basis_gates") or ()))
        circuit = QuantumCircuit(len(unitary).bit_length() - 1)
        circuit.unitary(unitary, circuit.qubits)
        return circuit_to_dag(compile_circuit(circuit, **config).circuit)


def _native_among(basis: Any) -> list[str] | None:
    from ..circuits.native import price_list
    from ..forms.gates.standard import LETTERS

    names = [name for name in (*LETTERS, "cx", "cz") if name in basis]
    try:
        price_list(names, None)
    except InputError:
        return None
    return names
