"""Finding, fetching, repairing and building a MiniZinc and its solvers."""
