"""Solvers from their makers' wheels: MiniZinc compiles, the wheel solves, and MiniZinc prints.

Only a solver's own worker imports a wheel, since highspy and ortools each bring a HiGHS, and the
two clash.
"""
