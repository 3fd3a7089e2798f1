"""A form's DFA run with the Clifford carry: normalising, checking and counting operators."""
