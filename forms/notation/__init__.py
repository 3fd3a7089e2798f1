"""Words and regexes as text: reading them, and printing them."""
