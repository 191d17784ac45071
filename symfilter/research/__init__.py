"""Closed forms, series and solvability."""
