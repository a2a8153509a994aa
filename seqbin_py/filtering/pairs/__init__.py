"""Constraints in which each consecutive pair is free, counted or forbidden."""
