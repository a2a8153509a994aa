"""The library check: calls of the MiniZinc library, compared with the definition alone."""
