"""From a program's text to its statements, with every name resolved."""
