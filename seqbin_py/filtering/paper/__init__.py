"""The published algorithm, for the same constraints as `pairs`."""
