"""A normal form from chains of lattices. docs/chains.md has the method and its proof.

The gates are `orthogonal` matrices over a real field. The `classes` of self-dual lattices give an
automaton, `placing` moves its lattices so that syllables are cheap, and `deriving` writes it out.
A form file is not trusted: `recovering` finds its lattices again from its words, and `meaning`
decides from those. This is no engine of its own, but a part of each.
"""
