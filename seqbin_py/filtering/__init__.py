"""The algorithms, a folder for each family. They know nothing of MiniZinc."""
