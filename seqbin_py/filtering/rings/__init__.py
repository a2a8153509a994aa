"""Sequences whose last entry is paired with the first."""
