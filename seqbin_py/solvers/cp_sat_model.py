"""FlatZinc as CP-SAT's model, in the text format of its cp_model.proto.

Text is parsed in C++, and so is several times quicker than a call of the wheel for each term.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .flatzinc import FlatZinc
from .search import Unsupported

Term = str | int
Terms = Sequence[Term]
Ranges = Sequence[Sequence[int]]

_LEAST, _GREATEST = -(2**63), 2**63 - 1  # to CP-SAT, these mean no bound
# The values of the left side minus the right.
_ORDERS: dict[str, Ranges] = {
    "eq": [(0, 0)],
    "ne": [(_LEAST, -1), (1, _GREATEST)],
    "le": [(_LEAST, 0)],
    "lt": [(_LEAST, -1)],
}
_SYNONYMS = {"bool2int": "int_eq", "bool_not": "int_ne", "bool_xor": "int_ne"}
# The number of arguments of those that may have one more, which is then their truth.
_ARITIES = {"bool_xor": 2, "bool_and": 2, "bool_or": 2, "array_bool_and": 1, "array_bool_or": 1}
_VARIABLE_CHOICES = {
    "first_fail": "CHOOSE_MIN_DOMAIN_SIZE",
    "most_constrained": "CHOOSE_MIN_DOMAIN_SIZE",
    "dom_w_deg": "CHOOSE_MIN_DOMAIN_SIZE",
    "anti_first_fail": "CHOOSE_MAX_DOMAIN_SIZE",
    "smallest": "CHOOSE_LOWEST_MIN",
    "largest": "CHOOSE_HIGHEST_MAX",
}
_MOST_FOR_A_MEDIAN = 100_000  # values; CP-SAT refuses the model if a domain has more
_VALUE_CHOICES = {
    "indomain_max": "SELECT_MAX_VALUE",
    "outdomain_min": "SELECT_MAX_VALUE",
    "indomain_split": "SELECT_LOWER_HALF",
    "indomain_reverse_split": "SELECT_UPPER_HALF",
    "indomain_median": "SELECT_MEDIAN_VALUE",
    "indomain_middle": "SELECT_MEDIAN_VALUE",
    "indomain_random": "SELECT_RANDOM_HALF",
    "indomain_split_random": "SELECT_RANDOM_HALF",
}


class Translation:
    """The FlatZinc's variables come first, in their order. One with no bounds ends at `width`.

    A literal is a variable's number, and `~literal` its negation, as in CP-SAT.
    """

    def __init__(self, model: FlatZinc, width: int) -> None:
        self._model, self.width = model, width
        self._parts: list[str] = []
        self._numbers: dict[Term, int] = {}
        self._domains: dict[Term, Ranges] = {}
        self._equalities: dict[tuple[Term, int], int] = {}
        self._posted = 0
        self.unbounded: list[str] = []
        for name, variable in model.variables.items():
            if variable["type"] == "float":
                raise Unsupported(
                    "CP-SAT has no floats, and the compiled model has a float variable. "
                    "Use --solver highs, or scale the floats to integers."
                )
            if variable["type"] not in ("int", "bool"):
                raise Unsupported(f"CP-SAT cannot take {name}, which is a {variable['type']}")
            if variable["type"] == "int" and "domain" not in variable:
                self.unbounded.append(name)
            widest = (0, 1) if variable["type"] == "bool" else (-width, width)
            self._new(variable.get("domain", [widest]), name)
        for name, arguments in model.constraints:
            self._constrain(name, arguments)
        shown = (x for each in model.output.values() for x in _listed(each))
        #: The variables that tell one solution from another.
        self.shown = list(dict.fromkeys(x for x in shown if isinstance(x, str)))
        self._searches = [
            arguments
            for name, arguments in model.annotations
            if name in ("int_search", "bool_search") and arguments[0]
        ]
        self.has_search = bool(self._searches)

    def text(self, *, with_search: bool) -> str:
        model = self._model
        if model.objective:
            number, sign = self._numbers[model.objective], -1 if model.maximises else 1
            self._parts.append(f"objective{{vars:{number} coeffs:{sign} scaling_factor:{sign}}}")
        text = self._take()
        return text + "".join(self.branching(*each[:3]) for each in self._searches * with_search)

    def branching(self, x: Terms, variable: object = "", value: object = "") -> str:
        """A search on `x`, with the nearest of CP-SAT's choices to MiniZinc's."""
        choice = _VALUE_CHOICES.get(str(value), "SELECT_MIN_VALUE")
        sizes = (sum(most - least + 1 for least, most in self._domain(each)) for each in x)
        if choice == "SELECT_MEDIAN_VALUE" and max(sizes) > _MOST_FOR_A_MEDIAN:
            choice = "SELECT_LOWER_HALF"
        return (
            f"\nsearch_strategy{{{self._each('exprs', x)} "
            f"variable_selection_strategy:{_VARIABLE_CHOICES.get(str(variable), 'CHOOSE_FIRST')} "
            f"domain_reduction_strategy:{choice}}}"
        )

    def excluding(self, solutions: Iterable[Sequence[int]]) -> str:
        """What to add to the text, to forbid these values of `shown`."""
        for values in solutions:
            same = map(self._equals, self.shown, values)
            self._post("bool_or", f"literals:{[~literal for literal in same]}")
        return self._take()

    def _take(self) -> str:
        text, self._parts = "\n".join(self._parts), []
        return text

    def _new(self, ranges: Ranges, name: Term | None = None) -> Term:
        name = f" {len(self._numbers)}" if name is None else name
        self._numbers[name], self._domains[name] = len(self._numbers), ranges or [(1, 1)]
        self._parts.append(f"variables{{domain:{_flat(self._domains[name])}}}")
        if not ranges:
            self._post("bool_or", "")
        return name

    def _number(self, term: Term) -> int:
        """A constant becomes a fixed variable."""
        if term not in self._numbers:
            self._new([(int(term), int(term))], term)
        return self._numbers[term]

    def _domain(self, term: Term) -> Ranges:
        return self._domains[term] if isinstance(term, str) else [(int(term), int(term))]

    def _expression(self, term: Term, weight: int = 1, offset: int = 0) -> str:
        if isinstance(term, str):
            return f"{{vars:{self._numbers[term]} coeffs:{weight} offset:{offset}}}"
        return f"{{offset:{weight * term + offset}}}"

    def _each(self, field: str, terms: Terms, weight: int = 1) -> str:
        return " ".join(field + self._expression(term, weight) for term in terms)

    def _post(self, kind: str, fields: str, condition: int | None = None) -> int:
        guard = "" if condition is None else f"enforcement_literal:{condition} "
        self._parts.append(f"constraints{{{guard}{kind}{{{fields}}}}}")
        self._posted += 1
        return self._posted - 1

    def _linear(
        self, weights: Sequence[int], terms: Terms, ranges: Ranges, condition: int | None = None
    ) -> None:
        row: dict[int, int] = {}
        constant = 0
        for weight, term in zip(weights, terms, strict=True):
            if isinstance(term, str):
                number = self._numbers[term]
                row[number] = row.get(number, 0) + weight
            else:
                constant += weight * term
        ends = [end if end in (_LEAST, _GREATEST) else end - constant for end in _flat(ranges)]
        if ends:
            self._post("linear", f"vars:{[*row]} coeffs:{[*row.values()]} domain:{ends}", condition)
        else:
            self._post("bool_or", "", condition)

    def _equals(self, term: Term, value: int) -> int:
        if (term, value) not in self._equalities:
            literal = self._equalities[term, value] = self._numbers[self._new([(0, 1)])]
            self._linear([1], [term], [(value, value)], literal)
            self._linear([1], [term], _complement([(value, value)]), ~literal)
        return self._equalities[term, value]

    def _constrain(self, name: str, arguments: list[Any]) -> None:
        if post := _FUNCTIONS.get(name):
            post(self, *arguments)
            return
        plain, _, form = name.rpartition("_")
        if form not in ("reif", "imp"):
            has_truth = len(arguments) > _ARITIES.get(name, len(arguments))
            plain, form = name, "reif" if has_truth else ""
        truth = self._number(arguments[-1]) if form else None
        impose = self._relation(_SYNONYMS.get(plain, plain), arguments[:-1] if form else arguments)
        if impose is None:
            raise Unsupported(f"CP-SAT cannot take the constraint {name}")
        impose(True, truth)
        if truth is not None and form == "reif":
            impose(False, ~truth)

    def _relation(
        self, name: str, arguments: list[Any]
    ) -> Callable[[bool, int | None], object] | None:
        """A function that makes it hold, or fail, where a literal is true."""
        family, _, order = name.rpartition("_")
        if order in _ORDERS and family in ("int", "bool"):
            weights, terms, ranges = [1, -1], arguments, _ORDERS[order]
        elif order in _ORDERS and family in ("int_lin", "bool_lin"):
            weights, terms = [*arguments[0], -1], [*arguments[1], arguments[2]]
            ranges = _ORDERS[order]
        elif name == "set_in":
            weights, terms, ranges = [1], arguments[:1], arguments[1]["set"]
        elif name == "bool_clause":
            yes, no = (list(map(self._number, each)) for each in arguments)
            return self._clause([*yes, *(~literal for literal in no)])
        elif order in ("and", "or") and family in ("bool", "array_bool"):
            literals = list(map(self._number, arguments if family == "bool" else arguments[0]))
            if order == "or":
                return self._clause(literals)
            negation = self._clause([~literal for literal in literals])
            return lambda holds, condition: negation(not holds, condition)
        else:
            return None
        return lambda holds, condition: self._linear(
            weights, terms, ranges if holds else _complement(ranges), condition
        )

    def _clause(self, literals: list[int]) -> Callable[[bool, int | None], object]:
        return lambda holds, condition: (
            self._post("bool_or", f"literals:{literals}", condition)
            if holds
            else self._post("bool_and", f"literals:{[~each for each in literals]}", condition)
        )

    def _function(self, kind: str, result: Term, operands: Terms, sign: int = 1) -> None:
        self._post(
            kind, f"{self._each('target', [result], sign)} {self._each('exprs', operands, sign)}"
        )

    def _absolute(self, x: Term, size: Term) -> None:
        operands = f"{self._each('exprs', [x])} {self._each('exprs', [x], -1)}"
        self._post("lin_max", f"{self._each('target', [size])} {operands}")

    def _size_of(self, x: Term, least: int) -> Term:
        most = max(map(abs, _flat(self._domain(x))))
        self._absolute(x, size := self._new([(least, most)] * (least <= most)))
        return size

    def _divide(self, a: Term, b: Term, quotient: Term) -> None:
        """The divisor's domain must not have 0."""
        ranges = [
            part
            for least, most in self._domain(b)
            for part in [(least, min(most, -1)), (max(least, 1), most)]
            if part[0] <= part[1]
        ]
        self._linear([1, -1], [b, divisor := self._new(ranges)], _ORDERS["eq"])
        self._function("int_div", quotient, [a, divisor])

    def _element(self, index: Term, array: Terms, value: Term) -> None:
        self._linear([1], [index], [(1, len(array))] * bool(array))
        if array:
            ends = f"linear_index{self._expression(index, offset=-1)} linear_target"
            self._post("element", f"{ends}{self._expression(value)} {self._each('exprs', array)}")

    def _subcircuit(self, successors: Terms, first: int) -> None:
        last, arcs = first + len(successors) - 1, []
        for node, x in enumerate(successors):
            self._linear([1], [x], [(first, last)])
            for least, most in self._domain(x):
                for to in range(max(least, first), min(most, last) + 1):
                    arcs.append((node, to - first, self._equals(x, to)))
        tails, heads, literals = ([arc[k] for arc in arcs] for k in range(3))
        self._post("circuit", f"tails:{tails} heads:{heads} literals:{literals}")

    def _inverse(self, f: Terms, f_first: int, g: Terms, g_first: int) -> None:
        def from_zero(x: Term, first: int) -> int:
            self._linear([1, -1], [x, y := self._new([(0, len(f) - 1)])], [(first, first)])
            return self._numbers[y]

        direct, back = [from_zero(x, g_first) for x in f], [from_zero(x, f_first) for x in g]
        self._post("inverse", f"f_direct:{direct} f_inverse:{back}")

    def _intervals(self, starts: Terms, sizes: Terms) -> list[int]:
        return list(map(self._interval, starts, sizes))

    def _interval(self, start: Term, size: Term) -> int:
        if isinstance(size, str):
            starts, sizes = _flat(self._domain(start)), _flat(self._domain(size))
            end = self._new([(starts[0] + sizes[0], starts[-1] + sizes[-1])])
            self._linear([1, 1, -1], [start, size, end], _ORDERS["eq"])
            size, last = self._size_of(size, 0) if sizes[0] < 0 else size, self._expression(end)
        else:
            size, last = max(size, 0), self._expression(start, offset=max(size, 0))
        return self._post(
            "interval", f"start{self._expression(start)} size{self._expression(size)} end{last}"
        )

    def _cumulative(self, starts: Terms, durations: Terms, needs: Terms, capacity: Term) -> None:
        needs = [self._size_of(x, 0) if self._domain(x)[0][0] < 0 else x for x in needs]
        fields = f"intervals:{self._intervals(starts, durations)} {self._each('demands', needs)}"
        self._post("cumulative", f"{fields} {self._each('capacity', [capacity])}")

    def _diffn(self, x: Terms, y: Terms, widths: Terms, heights: Terms) -> None:
        across, up = self._intervals(x, widths), self._intervals(y, heights)
        self._post("no_overlap_2d", f"x_intervals:{across} y_intervals:{up}")

    def _regular(self, word: Terms, symbols: int, moves: list[int], start: int, final: Any) -> None:
        arcs = [(k // symbols + 1, k % symbols + 1, to) for k, to in enumerate(moves) if to]
        tails, labels, heads = ([arc[k] for arc in arcs] for k in range(3))
        finals = [state for least, most in final["set"] for state in range(least, most + 1)]
        self._post(
            "automaton",
            f"starting_state:{start} final_states:{finals} transition_tail:{tails} "
            f"transition_label:{labels} transition_head:{heads} {self._each('exprs', word)}",
        )


# The constraints that have no reified form. cp_sat.mzn declares the globals.
_FUNCTIONS: dict[str, Callable[..., object]] = {
    "int_plus": lambda t, a, b, c: t._linear([1, 1, -1], [a, b, c], _ORDERS["eq"]),
    "int_times": lambda t, a, b, c: t._function("int_prod", c, [a, b]),
    "int_div": Translation._divide,
    "int_mod": lambda t, a, b, c: t._function("int_mod", c, [a, t._size_of(b, 1)]),
    "int_abs": Translation._absolute,
    "int_max": lambda t, a, b, c: t._function("lin_max", c, [a, b]),
    "int_min": lambda t, a, b, c: t._function("lin_max", c, [a, b], -1),
    "array_int_maximum": lambda t, m, x: t._function("lin_max", m, x),
    "array_int_minimum": lambda t, m, x: t._function("lin_max", m, x, -1),
    "array_bool_xor": lambda t, x: t._post("bool_xor", f"literals:{[*map(t._number, x)]}"),
    "array_int_element": Translation._element,
    "array_bool_element": Translation._element,
    "array_var_int_element": Translation._element,
    "array_var_bool_element": Translation._element,
    "cp_sat_all_different": lambda t, x: t._post("all_diff", t._each("exprs", x)),
    "cp_sat_subcircuit": Translation._subcircuit,
    "cp_sat_inverse": Translation._inverse,
    "cp_sat_cumulative": Translation._cumulative,
    "cp_sat_disjunctive": lambda t, s, d: t._post("no_overlap", f"intervals:{t._intervals(s, d)}"),
    "cp_sat_diffn": Translation._diffn,
    "cp_sat_table": lambda t, x, cells: t._post("table", f"{t._each('exprs', x)} values:{cells}"),
    "cp_sat_regular": Translation._regular,
}


def _listed(terms: Any) -> list[Any]:
    return terms if isinstance(terms, list) else [terms]


def _flat(ranges: Ranges) -> list[int]:
    return [end for pair in ranges for end in pair]


def _complement(ranges: Ranges) -> Ranges:
    starts = [_LEAST, *(most + 1 for _, most in ranges)]
    ends = [*(least - 1 for least, _ in ranges), _GREATEST]
    return [(least, most) for least, most in zip(starts, ends, strict=True) if least <= most]
