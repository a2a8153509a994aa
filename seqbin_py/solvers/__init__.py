"""Solvers from their makers' wheels, behind the interface in search.py.

Each takes FlatZinc and offers solutions, which are checked. Only a solver's own worker may import
its module, since highspy and ortools each bring a HiGHS, and the two clash.
"""
