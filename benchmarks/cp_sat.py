"""A FlatZinc solver on CP-SAT, for the benchmark alone: it knows only what those models emit.

    python benchmarks/cp_sat.py [-t MILLISECONDS] FILE.fzn

It ignores search annotations, and runs 8 workers whatever the cores, for its full portfolio.
"""

import argparse
import operator
import re
import sys
from pathlib import Path

from ortools.sat.python import cp_model

TOKEN = re.compile(r"-?\d+\.\.-?\d+|[\[\]{}]|-?\w+")
ANNOTATION = re.compile(r"::\s*\w+(\((?:[^()]|\([^()]*\))*\))?")
DECLARATION = re.compile(r"(?:array \[\S+\] of )?(?:var )?(.+?): (\w+)\s*(?:=(.*))?$")
COMPARISONS = {
    "eq": (operator.eq, operator.ne),
    "ne": (operator.ne, operator.eq),
    "le": (operator.le, operator.gt),
    "lt": (operator.lt, operator.ge),
}


def domain_of(values):
    if isinstance(values, range):
        return cp_model.Domain(values.start, values.stop - 1)
    return cp_model.Domain.from_values(values)


def negated(literal):
    return 1 - literal if isinstance(literal, int) else ~literal


class Translation:
    def __init__(self, text):
        self.model = cp_model.CpModel()
        self.names = {"true": 1, "false": 0}
        self.outputs = {}  # for each name, its index sets
        for item in text.split(";\n"):
            plain = ANNOTATION.sub("", item).strip()
            if item.startswith("constraint"):
                name, arguments = plain.removeprefix("constraint ").split("(", 1)
                self.post(name, self.read(arguments))
            elif item.startswith("solve"):
                if goal := re.search(r"(minimize|maximize) (\w+)$", item):
                    getattr(self.model, goal[1])(self.names[goal[2]])
            elif plain and not item.startswith("predicate"):
                kind, name, value = DECLARATION.match(plain).groups()
                self.names[name] = self.read(value)[0] if value else self.variable(kind)
                if shown := re.search(r"output_var|output_array\(\[(.*?)\]\)", item):
                    self.outputs[name] = shown[1], kind == "bool"

    def read(self, text):
        stack = [[]]
        for token in TOKEN.findall(text):
            if token in "[{":
                stack.append([])
            elif token in "]}":
                inner = stack.pop()
                stack[-1].append(inner)
            elif ".." in token:
                least, greatest = map(int, token.split(".."))
                stack[-1].append(range(least, greatest + 1))
            else:
                stack[-1].append(self.names[token] if token in self.names else int(token))
        return stack[0]

    def variable(self, kind):
        if kind == "bool":
            return self.model.new_bool_var("")
        values = range(-(2**31), 2**31) if kind == "int" else self.read(kind)[0]
        return self.model.new_int_var_from_domain(domain_of(values), "")

    def reify(self, holds, fails, literal):
        self.model.add(holds).only_enforce_if(literal)
        self.model.add(fails).only_enforce_if(negated(literal))

    def post(self, name, args):
        model = self.model
        if found := re.fullmatch(r"(?:int|bool)_(lin_)?(eq|ne|le|lt)(_reif)?", name):
            if found[1]:
                args = [cp_model.LinearExpr.weighted_sum(args[1], args[0]), *args[2:]]
            holds, fails = (compare(*args[:2]) for compare in COMPARISONS[found[2]])
            self.reify(holds, fails, args[2]) if found[3] else model.add(holds)
            return
        match name, args:
            case "bool2int", [a, b]:
                model.add(a == b)
            case "bool_not", [a, b]:
                model.add(a + b == 1)
            case "bool_xor", [a, b, r]:
                self.reify(a != b, a == b, r)
            case "bool_clause", [yes, no]:
                model.add_bool_or([*yes, *map(negated, no)])
            case "array_bool_or", [literals, r]:
                model.add_bool_or(literals).only_enforce_if(r)
                model.add_bool_and(map(negated, literals)).only_enforce_if(negated(r))
            case "array_bool_and", [literals, r]:
                self.post("array_bool_or", [list(map(negated, literals)), negated(r)])
            case "int_abs", [a, b]:
                model.add_abs_equality(b, a)
            case "int_max", [a, b, c]:
                model.add_max_equality(c, [a, b])
            case "int_min", [a, b, c]:
                model.add_min_equality(c, [a, b])
            case _, [index, array, value] if name.endswith("_element"):
                model.add_element(index - 1, array, value)
            case "fzn_all_different_int", [variables]:
                model.add_all_different(variables)
            case _:
                sys.exit(f"cp_sat.py does not know {name}")


class Printer(cp_model.CpSolverSolutionCallback):
    def __init__(self, translation):
        super().__init__()
        self.translation = translation

    def on_solution_callback(self):
        for name, (indices, is_bool) in self.translation.outputs.items():
            held = self.translation.names[name]
            values = [self.value(each) for each in (held if indices else [held])]
            text = ", ".join(str(bool(v)).lower() if is_bool else str(v) for v in values)
            if indices:
                text = f"array{indices.count('..')}d({indices}, [{text}])"
            print(f"{name} = {text};")
        print("-" * 10, flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("-t", type=int, default=10**9)
    parser.add_argument("-i", action="store_true", help="accepted: every solution is printed")
    args = parser.parse_args()
    translation, solver = Translation(args.file.read_text()), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = args.t / 1000
    solver.parameters.num_workers = 8
    status = solver.solve(translation.model, Printer(translation))
    if status == cp_model.OPTIMAL and translation.model.has_objective():
        print("=" * 10)
    elif status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        print("=====UNSATISFIABLE=====" if status == cp_model.INFEASIBLE else "=====UNKNOWN=====")
