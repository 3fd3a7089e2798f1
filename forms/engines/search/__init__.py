"""Gate sets of any shape, by the method of automatic groups, with matrices in place of relations.

The `ball` of short operators gives relations, their word `differences` give an `acceptor`, and
`residue_proof` or `tree_proof` shows that its words are unique. See Epstein and others, *Word
processing in groups*. Arithmetic modulo a prime only proposes: each identity is confirmed exactly.
"""
