"""Seeded random instances, made from the definitions alone."""
