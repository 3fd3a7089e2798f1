"""Qiskit's plugins named `syllabary`: a first stage for `transpile`, and a unitary synthesis.

Qiskit imports every installed plugin when it transpiles, so this file imports the rest late.
"""

from __future__ import annotations

from typing import Any

from .. import limits
from ..errors import InputError, quoted
from ..extras import needs_extra

with needs_extra("qiskit"):
    from qiskit import QuantumCircuit
    from qiskit.converters import circuit_to_dag
    from qiskit.transpiler import PassManager
    from qiskit.transpiler.passes.synthesis.plugin import UnitarySynthesisPlugin
    from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin

_DEFAULT_EPSILON = 1e-10
_OPTIONS = ("epsilon", "epsilon_each", "native", "weights", "shortest")
_LINKS = ("cx", "cz")
_RESPELLED = "in this basis, transpile would add T gates to the compiled circuit."


class CliffordTStage(PassManagerStagePlugin):  # type: ignore[misc]
    """`init_method="syllabary"`: compiles every gate before Qiskit can approximate any.

    Its options are those of `CompilePass`, and come from `unitary_synthesis_plugin_config`.
    """

    def pass_manager(self, pass_manager_config: Any, optimization_level: int | None = None) -> Any:
        from ..circuits.compiling.compiler import COSTLY_LINK
        from .qiskit import CompilePass

        options = _options(pass_manager_config.unitary_synthesis_plugin_config)
        target = pass_manager_config.target
        basis = pass_manager_config.basis_gates or getattr(target, "operation_names", ())
        if (native := _native_among(basis)) is None:
            raise InputError(
                "init_method='syllabary' needs a Clifford+T basis. "
                "Give one, such as basis_gates=['h', 's', 't', 'cx']."
            )
        # Qiskit's later stages write Cliffords anew, and spell those that the basis lacks with T.
        if {"h", "sx"}.isdisjoint(native):
            raise InputError(f"{_RESPELLED} Add h or sx to it, or use CompilePass alone.")
        if optimization_level and ("s" not in native or {"t", "sdg"}.isdisjoint(native)):
            raise InputError(f"{_RESPELLED} Pass optimization_level=0, or add s and sdg to it.")
        wide = [name for name in basis if COSTLY_LINK.fullmatch(name)]
        return PassManager([CompilePass(**{"native": native + wide, **options})])


class CliffordTSynthesis(UnitarySynthesisPlugin):  # type: ignore[misc]
    """Compiles each `UnitaryGate` to Clifford+T. Its `epsilon` is for each such gate alone, since
    Qiskit approximates all other gates itself. For a whole circuit use `CliffordTStage`.

    The configuration may also give `native`, `weights` and `shortest`. By default the native gates
    are the basis gates. It declines a gate that is too wide, and a basis that is not Clifford+T.
    """

    min_qubits, max_qubits, supported_bases = 1, limits.MEASURED_QUBITS.most, None
    supports_basis_gates = True
    supports_coupling_map = supports_natural_direction = supports_pulse_optimize = False
    supports_gate_lengths = supports_gate_errors = False

    def run(self, unitary: Any, **options: Any) -> Any:
        from .qiskit import compile_circuit

        config = _options(options.get("config"))
        circuit = QuantumCircuit(len(unitary).bit_length() - 1)
        if circuit.num_qubits > self.max_qubits:
            return None
        if (basis := options.get("basis_gates")) and "native" not in config:
            config["native"] = _native_among(basis)
            lacks_link = circuit.num_qubits > 1 and set(basis).isdisjoint(_LINKS)
            if config["native"] is None or lacks_link:
                return None
        circuit.unitary(unitary, circuit.qubits)
        return circuit_to_dag(compile_circuit(circuit, **config).circuit)


def _options(config: dict[str, Any] | None) -> dict[str, Any]:
    given = dict(config or {})
    if unknown := given.keys() - _OPTIONS:
        raise InputError(
            f"the plugin has no option {quoted(min(unknown))}. Use {', '.join(_OPTIONS)}."
        )
    return given if "epsilon_each" in given else {"epsilon": _DEFAULT_EPSILON, **given}


def _native_among(basis: Any) -> list[str] | None:
    """None unless they can spell every Clifford+T operator on one qubit."""
    from ..circuits.native import price_list
    from ..forms.gates.standard import LETTERS

    names = [name for name in (*LETTERS, *_LINKS) if name in basis]
    try:
        price_list(names, None)
    except InputError:
        return None
    return names
