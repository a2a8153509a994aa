"""The cross-check of a filter, which is the one place where the filter and the solvers meet.

It reads from campaign.py down: batching, inquiry, evidence, comparison. library/ is the other job,
the check of the MiniZinc library against the definition, and no module here but shrinking uses it.
"""
