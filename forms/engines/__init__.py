"""The engines behind the seam, each a way to know which words are one operator."""
