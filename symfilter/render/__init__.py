"""Steps and results as text, LaTeX, JSON and CSV. Nothing here computes."""
