"""A constraint as a call of the library, in the text of a `Part`: n is v[#0], and x follows it."""

import math
from dataclasses import dataclass, replace

from ...instances.kinds import KINDS
from ..definition.runs import Runs
from ..parameters import extras
from .data import ModelData
from .spelling import is_array, literal

ENCODINGS = ("auto", "sum", "cuts", "flow", "dp", "regular")
#: How idle slots become optional values. Only the first shows a domain's holes at once.
GAPS = ("settled before the call", "by a comprehension", "settled after the call")
WITHOUT_A_FUNCTION = ("seq_bin", "increasing_nvalue", "stretches", "run_lengths")


@dataclass(frozen=True)
class Call:
    """One that `is_hard` has too many assignments for a weak model."""

    data: ModelData
    encoding: str
    gaps: str = GAPS[0]
    is_hard: bool = False
    #: In place of the parameters' own text, by name.
    instead: tuple[tuple[str, str], ...] = ()
    #: If not 0, `run_lengths` is a call for each value of x, on a group of so many values.
    group_size: int = 0

    @property
    def includes(self) -> list[str]:
        kind = self.data.constraint.kind
        return ["plans.mzn" if kind == "run_lengths" or self._is_plan else f"{kind}.mzn"]

    @property
    def has_function(self) -> bool:
        return self.data.constraint.kind not in WITHOUT_A_FUNCTION and not self._is_plan

    @property
    def has_constant_form(self) -> bool:
        """`run_count` gives the runs of constants, one value at a time."""
        constraint = self.data.constraint
        counts_runs = constraint.kind == "run_lengths" and constraint.parameters["ends"] != "ring"
        return self.has_function or counts_runs

    def predicate(self) -> str:
        if self.data.constraint.kind == "run_lengths":  # whose predicate has no n
            lengths = self._by_groups() if self.group_size else self._applied(self._x)
            return f"{lengths} /\\ {self._runs()}"
        return self._plan() if self._is_plan else self._applied(self._x, "v[#0]")

    def function(self) -> str:
        return self._applied(self._x)

    def on_constants(self, x: list[int]) -> str:
        """The n of a sequence, as the compiler finds it; or none, if another form disagrees."""
        idle, span = self._text.get("idle"), self.data.coding.span
        codes, places = [self.data.code[v] for v in x], f"-1..{len(x) - 2}"
        declared = f"array[int] of int: y = array1d({places}, {literal(codes)})"
        if idle is not None:
            entries = f"[if w = {idle} then <> else w endif | w in {literal(codes)}]"
            declared = f"array[int] of opt int: y = array1d({places}, {entries})"
        if self.has_function:
            n, named = (replace(self, encoding=e)._applied("y") for e in (self.encoding, "sum"))
            agrees = f"n = {named}"
        else:
            n = f"sum(w in {span})(run_count(y, w))"
            firsts = [i - 1 for i in range(len(x)) if i == 0 or x[i] != x[i - 1]]
            agrees = (
                f'n = sum(w in {span})(run_count(y, w, "sum")) /\\ '
                f"forall(w in {span}, i in {places})"
                f"(run_starts(y, w)[i] = (y[i] = w /\\ i in {{{literal(firsts)[1:-1]}}}))"
            )
        outside = "min(domains[#0]) - 1"
        return f"let {{ {declared}; int: n = {n} }} in if {agrees} then n else {outside} endif"

    def afterwards(self) -> list[str]:
        """What must follow the call."""
        if "idle" not in self._text or self.gaps != GAPS[2]:
            return []
        return [
            f"forall(j in {self._places})(stands_for(unsettled(j), {self._text['idle']}, v[j]))"
        ]

    @property
    def _text(self) -> dict[str, str]:
        text = {name: each.text for name, each in self.data.spelt.items()} | dict(self.instead)
        if self._rule.before:  # whose run stands in front of x, with its whole length
            text["ends"] = '"open end"' if self._rule.is_open("end") else '"closed"'
        return text

    @property
    def _rule(self) -> Runs:
        return Runs(self.data.constraint.parameters)

    @property
    def _places(self) -> str:
        return f"#1..#{len(self.data.constraint.x)}"

    @property
    def _x(self) -> str:
        if (idle := self._text.get("idle")) is None:
            before = f"{self._text['before']} ++ " if self._rule.before else ""
            return f"{before}[v[j] | j in {self._places}]"
        return {
            GAPS[0]: f"[unless({idle}, v[j]) | j in {self._places}]",
            GAPS[1]: f"[y | y in [v[j] | j in {self._places}] where y != {idle}]",
            GAPS[2]: f"[unsettled(j) | j in {self._places}]",
        }[self.gaps]

    def _applied(self, x: str, n: str | None = None) -> str:
        kind, text = KINDS[self.data.constraint.kind], self._text | {"x": x}
        arguments = [n] * bool(n) + [text[name] for name in kind.arguments[1:]]
        # As a modeller would, it leaves the default encoding out.
        named = [f'"{self.encoding}"'] * (self.encoding != "auto")
        return f"{kind.name}({', '.join(map(str, arguments + named))})"

    # The constraints on runs have more arguments in Python than any one predicate has.

    @property
    def _is_plan(self) -> bool:
        kind, given = self.data.constraint.kind, self.data.constraint.parameters
        return kind == "run_cost" and (
            bool(extras(kind, given)) or self._has_limits or self._forbids_lengths
        )

    @property
    def _forbids_lengths(self) -> bool:
        return any(math.inf in self._rule.costs(v) for v in self.data.code)

    @property
    def _has_limits(self) -> bool:
        shortest, longest = (self.data.spelt[name].cells for name in ("shortest", "longest"))
        return max(shortest) > 1 or min(longest) < len(self.data.constraint.x) + len(
            self._rule.past
        )

    def _by_groups(self) -> str:
        """For groups of two, an entry moves past all the codes if it is less than the last one."""
        codes, last = self.data.coding.codes, len(self.data.constraint.x)
        shift = len(codes) * (self.group_size - 1)
        x = f"[v[j] + {shift} * (v[j] < v[#{last}]) | j in {self._places}]"
        shortest, longest = (
            self._text[name] + "[w]" * is_array(self.data.constraint.parameters[name])
            for name in ("shortest", "longest")
        )
        arguments = [x, f"{{w, w + {shift}}}", shortest, longest, self._text["ends"]]
        arguments += [f'"{self.encoding}"'] * (self.encoding != "auto")
        return f"forall(w in {self.data.coding.span})(run_lengths({', '.join(arguments)}))"

    def _runs(self) -> str:
        if self.is_hard and len(self.data.constraint.x) > 1:
            return self._as_one_rule("v[#0]", "[| 1 |]")
        arguments = [self._x, self.data.coding.span, self._text["ends"], f'"{self.encoding}"']
        return f"v[#0] = number_of_runs({', '.join(arguments)})"

    def _plan(self) -> str:
        text, x = self._text, self._x
        posts = (row.post for row in self.data.rows.values() if row.post)
        posted = [post(self.data.coding, x, text["ends"]) for post in posts]
        parts = [part for own, _ in posted for part in own]
        rest = "v[#0]" + "".join(f" - ({paid})" for _, paid in posted)
        if before := self._rule.before:
            rest += f" + ({before[2]})"
        if self._forbids_lengths:
            forbidden = self.data.coding.forbidden_lengths().text
            parts.append(f'run_cost(0, {x}, {forbidden}, {text["ends"]}, "{self.encoding}")')
        if not self._has_limits:
            parts.append(self._applied(x, rest))
        elif self.is_hard and len(self.data.constraint.x) > 1:
            parts.append(self._as_one_rule(rest, text["cost"]))
        else:
            lengths = f"{text['shortest']}, {text['longest']}, {text['ends']}"
            parts += [self._applied(x, rest), f'run_lengths({x}, {lengths}, "{self.encoding}")']
        return " /\\ ".join(parts)

    def _as_one_rule(self, total: str, cost: str) -> str:
        text, span = self._text, self.data.coding.span
        lengths = (
            text[name]
            if is_array(self.data.constraint.parameters[name])
            else f"array1d({span}, [{text[name]} | w in {span}])"
            for name in ("shortest", "longest")
        )
        arguments = [total, self._x, span, *lengths, cost, text["ends"], f'"{self.encoding}"']
        return f"as_one_rule({', '.join(arguments)})"
