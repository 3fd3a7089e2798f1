"""What callers pass for an operator: a matrix of any kind, or a target, which may also be gates."""
