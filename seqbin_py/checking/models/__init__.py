"""The MiniZinc models of both checks, and the solver session that runs them."""
