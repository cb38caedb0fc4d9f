"""Summary rows: which they are, and what becomes of their links."""
