"""The canonical form of a gate set, and the cheapest words and form over native gates."""
