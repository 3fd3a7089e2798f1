"""OpenQASM 2 and 3: `optimizing` and `compiling` lead a program through three rooms.

`reading` cuts the text into statements and resolves their names. `editing` replaces the statements
of its runs and copies every other character. `translating` writes a program anew: in the other
version, which is checked against the old, or in Clifford+T.
"""
