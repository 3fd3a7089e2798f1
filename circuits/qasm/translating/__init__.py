"""A program in the other version of OpenQASM, or compiled to Clifford+T."""
