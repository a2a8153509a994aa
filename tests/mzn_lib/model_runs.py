"""Runs whole models on a solver, many at a time, and compares their solutions with brute force.

    python tests/mzn_lib/model_runs.py COUNT [--first SEED] [--solver S] [--minizinc 2.8.7] [FLAG]

runs more random ones than the tests do, and prints each that fails. --minizinc names an older one.
The models are compiled as plain `minizinc` would. A solver that cannot list their solutions is
asked for the optimum of a random objective.
"""

import argparse
import itertools
import json
import random
import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

import older_minizincs
from random_models import TOGETHER, Model, Term

from seqbin_py.checking.models.session import Abilities
from seqbin_py.solving.events import Run
from seqbin_py.solving.install.installations import select

SECONDS = 20
STRIDE = 10**6  # between the objectives of two models


def text_of(models):
    """Each in root context. While the solutions of one are listed, the others have one each.

    With objectives, branch and bound improves on each model in turn, for as long as it can.
    """
    lines = [*_includes(models), f"var 0..{len(models) - 1}: which;"]
    for k, model in enumerate(models):
        lines += model.items()
        if len(models) > 1:
            for name, value in zip(model.domains, model.solutions[0], strict=True):
                default = f"absent({name})" if value is None else f"{name} = {value}"
                lines.append(f"constraint which = {k} \\/ {default};")
    searched = ["which"]
    for name, values in (item for model in models for item in model.domains.items()):
        searched += [f"bool2int(occurs({name}))", f"deopt({name})"] if None in values else [name]
    objectives = [model.objective.text for model in models if model.objective]
    goal = f"maximize {' + '.join([f'{STRIDE} * which', *objectives])}" if objectives else "satisfy"
    lines.append(
        f"solve :: int_search([{', '.join(searched)}], input_order, indomain_split) {goal};"
    )
    return "\n".join([*lines, f"output [[{_shown(models)}][fix(which) + 1]];"])


def text_to_optimise(models):
    """They share no variable, so the optimum of their sum has that of each."""
    lines = [*_includes(models), *(item for model in models for item in model.items())]
    goal = " + ".join(model.objective.text for model in models)
    return "\n".join([*lines, f"solve maximize {goal};", f"output [{_shown(models)}];"])


def _includes(models):
    return sorted({f'include "{name}";' for model in models for name in model.includes})


def _shown(models):
    rows = ("".join(f", \\({name})" for name in model.domains) for model in models)
    return ", ".join(f'"[{k}{row}]\\n"' for k, row in enumerate(rows))


def with_a_random_objective(model):
    """It adds a reward for some values of each variable to the model's own, if that has one."""
    rng, own = random.Random(f"objective {model.seed}"), model.objective or Term("0", lambda _: 0)
    rewards = [
        (name, value, rng.randint(1, 9))
        for name, values in model.domains.items()
        for value in rng.sample(values, min(3, len(values)))
    ]

    def has(name, value):
        if None not in model.domains[name]:
            return f"{name} = {value}"
        return f"absent({name})" if value is None else f"{name} != <> /\\ deopt({name}) = {value}"

    model.objective = Term(
        " + ".join([own.text, *(f"{k} * bool2int({has(name, v)})" for name, v, k in rewards)]),
        lambda given: own.value(given) + sum(k for name, v, k in rewards if given[name] == v),
    )
    return model


def _solved_wrongly(model, listed):
    if not model.objective:
        return sorted(listed, key=str) != sorted(model.solutions, key=str)

    def best(rows):
        given = (dict(zip(model.domains, row, strict=True)) for row in rows)
        return max(map(model.objective.value, given), default=None)

    return any(row not in model.solutions for row in listed) or best(listed) != best(
        model.solutions
    )


class Runner:
    def __init__(self, solver, flags=()):
        self.backend = replace(select(solver), is_plain=True)
        self.optimises, self._flags = not Abilities.of(self.backend).lists_quickly, flags
        self.text = text_to_optimise if self.optimises else text_of

    def faults_among(self, models):
        """Those of the models that fail alone, or else that of all together."""

        def attempt(models):
            if not (models and (fault := self._fault_in(models))):
                return []
            halves = [models[: len(models) // 2], models[len(models) // 2 :]] * (len(models) > 1)
            name = f"seeds {[model.seed for model in models]}, -O{models[0].level}"
            smaller = [each for half in halves for each in attempt(half)]
            if halves and self.optimises and "UNKNOWN" in fault:  # their search trees multiply
                return smaller
            return smaller or [f"{name}: {fault}\n{self.text(models)}\n"]

        groups = [[m for m in models if m.solutions], *([m] for m in models if not m.solutions)]
        if self.optimises:
            groups[:1] = groups[0][::2], groups[0][1::2]
        return [fault for group in groups for fault in attempt(group)]

    def _fault_in(self, models):
        """What went wrong, or None."""
        backend, level = self.backend, models[0].level
        seconds = SECONDS // 5 if self.optimises and len(models) > 1 else SECONDS
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "model.mzn")
            file.write_text(self.text(models))
            words = [str(file), *backend.library_flags(), *self._flags]
            words += [f"-O{level}", "--time-limit", f"{seconds}000"]
            words += ["-a", "--non-unique"] * (not self.optimises)
            words += ["--allow-unbounded-vars"] * (level > 2)  # for MiniZinc's own presolver
            run = Run(backend, backend.arguments(words))
            out = run.output().decode()
        lines = [line for line in out.splitlines() if line and not line.startswith("%")]
        if run.code or lines[-1:] not in (["=========="], ["=====UNSATISFIABLE====="]):
            said = run.stderr.decode()
            return f"no answer, status {run.code}: {said[said.find('rror') :][:600]} {out[-200:]}"
        plain = (re.sub(r"\w+_is", "", line).replace("<>", "null") for line in lines)
        try:
            rows = [json.loads(line) for line in plain if line.startswith("[")]
        except ValueError as error:
            return f"listed {error.doc}"
        for k, model in enumerate(models):
            if _solved_wrongly(model, listed := [row[1:] for row in rows if row[0] == k]):
                return f"listed {listed!s:.300}, but expected {model.solutions!s:.300}"
        return None


def faults(solver, seeds, flags=(), **traits):
    runner = Runner(solver, flags)
    traits["is_modest"] = solver == "chuffed" or runner.optimises
    traits["version"] = runner.backend.installation.version
    for _, group in itertools.groupby(seeds, lambda seed: seed // TOGETHER):
        models = [Model(seed, **traits) for seed in group]
        if runner.optimises:
            models = list(map(with_a_random_objective, models))
        yield from runner.faults_among(models)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--solver", default="gecode")
    parser.add_argument("--minizinc", choices=older_minizincs.BUILDS)
    args, flags = parser.parse_known_args()
    if args.minizinc:
        older_minizincs.embed(args.minizinc)
    failed = 0
    for fault in faults(args.solver, range(args.first, args.first + args.count), flags):
        failed += 1
        print(fault, flush=True)
    print(f"{args.count} models on {select(args.solver).installation}, {failed} faults")
    sys.exit(bool(failed))
