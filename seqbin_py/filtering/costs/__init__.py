"""Sums of costs, as paths through layers."""
