"""A model as the rules that its author wrote: which of them clash, and which a plan breaks.

The compiler merges equal constraints and folds some into domains, so rules are found in the text,
and never in the FlatZinc. Each question is put to a copy of the model in which every rule is left
out, left as it is, or made to depend on a guard, which a solver can then switch.
"""
