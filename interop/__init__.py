"""Matrix files, Qiskit, Cirq and OpenQASM. Each toolkit loads with its own module."""
