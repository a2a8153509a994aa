"""Lets MiniZinc compile and print for a solver from pip, as for one of its own."""
