"""A plan's cells as MiniZinc. Only numbers and the model's own names enter the text."""

import itertools
from collections.abc import Iterable, Mapping, Sequence

from ..data.declarations import Declarations
from ..data.values import Declared, literal
from .cells import TOLERANCE, Cell

SHOWN = "seq_bin_shown"
_numbers = itertools.count()


class Terms:
    """Expressions on variables. They need the `declarations`, which are to be taken last."""

    def __init__(self) -> None:
        self._prefix = f"seq_bin_plan_{next(_numbers)}"
        self._arrays: dict[tuple[str, str], str] = {}

    @property
    def declarations(self) -> str:
        # A generic function draws no warning that enums are taken for integers.
        function = f"{self._prefix}(array[int] of var $$E: x) = x;\n"
        arrays = (f"{kind}: {name} = {text};\n" for (kind, text), name in self._arrays.items())
        return f"function array[int] of var int: {function}{''.join(arrays)}"

    def test(self, cell: Cell, *, is_exact: bool = True) -> str:
        """That the cell has its value. A float from a solver is only near the true one."""
        kind, number = cell.kind, cell.number
        if is_countable(kind) and not kind.get("optional"):
            return f"{self.numbers(cell.variable, kind)}[{cell.place}] = {literal(number)}"
        entry = f"{self._named(_flat(cell.variable, kind), 'any')}[{cell.place}]"
        if number is None:
            return f"absent({entry})"
        if kind["type"] == "bool" and not kind.get("set"):  # 2.6 crashes on a negated equation
            numbers = self.numbers(cell.variable, kind)
            return f"(occurs({entry}) /\\ {numbers}[{cell.place}] = {number})"
        if isinstance(number, list):
            return f"{entry} = {{{', '.join(_typed(each, kind) for each in number)}}}"
        if kind["type"] != "float" or is_exact or kind.get("optional"):
            return f"{entry} = {_typed(number, kind)}"
        slack = TOLERANCE * max(1, abs(number))
        return f"({entry} >= {literal(number - slack)} /\\ {entry} <= {literal(number + slack)})"

    def change(self, cell: Cell) -> str:
        """1 if the cell loses its value, and otherwise 0 in a solution with the fewest changes."""
        if cell.kind["type"] != "float":
            return f"bool2int(not ({self.test(cell)}))"
        # No solver can say reliably that two floats differ.
        items = f"var bool: seq_bin_moves; constraint seq_bin_moves \\/ {self.test(cell)}"
        return f"(let {{ {items} }} in bool2int(seq_bin_moves))"

    def numbers(self, name: str, kind: Declared) -> str:
        """An array of integers for one that `is_countable`. An absent entry has some value."""
        flat = _flat(name, kind)
        if kind.get("optional"):
            flat = f"[seq_bin_v default {_typed(1, kind)} | seq_bin_v in {flat}]"
        if kind["type"] == "bool":  # 2.6 would pass them to the generic function as they are
            return self._named(f"[bool2int(seq_bin_v) | seq_bin_v in {flat}]")
        return self._named(f"{self._prefix}({flat})")

    def hints(self, cells: Iterable[Cell]) -> dict[str, int]:
        """Integer terms, with the values that those cells give them."""
        own = (each for each in cells if is_countable(each.kind) and each.number is not None)
        return {f"{self.numbers(c.variable, c.kind)}[{c.place}]": c.number for c in own}

    def decisions(self, model: Declarations, types: Mapping[str, Declared]) -> str:
        """One array of integers, which settles all that is undefined but floats and sets."""
        parts = ["[0]"]
        for name in model.variables:
            if name not in model.defined and is_countable(kind := types.get(name, {})):
                parts.append(self.numbers(name, kind))
                there = f"[bool2int(occurs(seq_bin_v)) | seq_bin_v in {_flat(name, kind)}]"
                parts += [there] * bool(kind.get("optional"))
        return self._named(" ++ ".join(parts))

    def _named(self, text: str, kind: str = "array[int] of var int") -> str:
        return self._arrays.setdefault((kind, text), f"{self._prefix}_{len(self._arrays)}")


def is_countable(kind: Declared) -> bool:
    return kind.get("type") in ("int", "bool") and not kind.get("set")


def shown(array: str) -> str:
    """Items that make it the JSON's `SHOWN`. The output step could not evaluate a definition."""
    return (
        f"array[index_set({array})] of var int: {SHOWN} :: add_to_output;\n"
        f"constraint forall(seq_bin_k in index_set({array}))"
        f"({SHOWN}[seq_bin_k] = {array}[seq_bin_k]);\n"
    )


def all_of(tests: Iterable[str]) -> str:
    return "".join(f"constraint {each};\n" for each in tests)


def kept(cells: Sequence[Cell], *, is_exact: bool = True) -> str:
    terms = Terms()
    tests = all_of(terms.test(each, is_exact=is_exact) for each in cells)
    return terms.declarations + tests if cells else ""


def _flat(name: str, kind: Declared) -> str:
    return f"array1d('{name}')" if kind.get("dim") else f"['{name}']"


def _typed(number: float, kind: Declared) -> str:
    if kind["type"] == "bool":
        return "true" if number else "false"
    enum = kind.get("enum_type")
    return f"to_enum('{enum}', {number})" if enum else literal(number)
