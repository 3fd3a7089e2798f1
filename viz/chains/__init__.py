"""The figure of a chain form: its DFA, folded, with lattices for names and numbers for labels."""
