"""Solvers from their makers' wheels: MiniZinc compiles, the wheel solves, and MiniZinc prints.

A bridge is a command that behaves like `minizinc`, in a process of its own. Only that process
imports a wheel, since highspy and ortools each bring a HiGHS, and the two clash.
"""
