"""Diagrams, plots and the report page."""
