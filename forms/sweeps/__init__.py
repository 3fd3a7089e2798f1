"""Whole tables of operators as numpy batches, and functions mapped over them."""
