"""A model's data: reading it, matching it to the declarations, and writing it for MiniZinc."""
