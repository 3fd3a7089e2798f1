"""Taking the costly syllables off an exact matrix."""
