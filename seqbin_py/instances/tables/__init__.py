"""Frames, series and mappings: their cells, and what their labels name."""
