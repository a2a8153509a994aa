"""The values that one variable, or each of a sequence, may take."""
