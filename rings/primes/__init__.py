"""Prime ideals, valuations and residues."""
