"""Gate sets that are two finite groups, whose operators make a tree."""
