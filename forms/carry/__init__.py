"""A form's DFA run together with the Clifford carry: normalising, checking and counting operators."""
