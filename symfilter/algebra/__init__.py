"""Exact and certified numbers, polynomials and roots."""
