"""Hurwitz factorisation, the reflection coefficient and Cauer extraction."""
