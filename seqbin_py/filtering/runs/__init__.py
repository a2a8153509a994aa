"""Runs: their lengths, their number and their costs."""
