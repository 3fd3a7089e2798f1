"""Gate sets, words and forms: counting, normalising, checking, synthesis and residue graphs."""
