"""Answers in the words and the names of the user: why a value goes, and what a plan breaks."""
