"""Constraints that remember a state: turns, and the lengths of runs."""
