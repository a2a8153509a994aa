"""Peaks, valleys and inflexions: sweeps that remember a direction."""
