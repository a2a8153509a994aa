"""The domains of x for a random instance: its length, their sizes, and where the values lie."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple

from ...constraints import Constraint
from ...instances.parameters.relations import Listed
from ..definition.meanings import meaning
from ..definition.runs import Runs

#: Each kind of constraint takes these in turn. "long" passes 64 variables, of which a few are
#: open; in "long and loose" most are. "wide" passes 32 values in a domain.
SHAPES = [
    *["short", "wide", "trap", "long", "short", "medium", "trap", "short"],
    *["long and loose", "short", "wide", "medium", "trap", "short", "long", "short"],
]
_SMALL_LENGTHS = [2, 3, 4, 4, 5, 5, 6, 7]
_EDGES = [0, 2**7, 2**8, 2**15, 2**16, 2**24, 499_999_900]  # where a narrower type would end


@dataclass
class Shape:
    """`sizes` are those of the domains, which draw on `values`: `step` apart, or a multiple."""

    name: str
    sizes: list[int]
    values: list[int]
    step: int
    amounts: Sequence[int] = ()
    _planted: list[int] = field(default_factory=list)

    @property
    def length(self) -> int:
        return len(self.sizes)

    @property
    def is_loose(self) -> bool:
        """Whether only the extreme counts can have few solutions."""
        return self.name == "long and loose" and self.length > 8

    @property
    def is_for_the_library(self) -> bool:
        return self.name == "library"

    @property
    def most_solutions(self) -> int:
        widest = max(self.sizes, default=0)
        return max(30, 2 * widest)

    def domains(self, rng: random.Random, rule: Constraint) -> list[list[int]]:
        """Around one sequence that b allows, if a random walk finds one."""
        allowed, values = meaning(rule).allowed, self.values
        stay = rng.choice([0, 0, 0.3, 0.8])  # the chance of a tie: counts near both ends occur
        walk = rng.choices(values, k=min(1, self.length))
        for _ in range(self.length - 1):
            options = [w for w in values if w != walk[-1] and allowed(walk[-1], w)]
            ties = allowed(walk[-1], walk[-1]) and (not options or rng.random() < stay)
            walk.append(walk[-1] if ties else rng.choice(options or values))
        low, high = values[0], values[-1]
        is_named = not isinstance(rule.parameters.get("b"), Listed)
        if is_named and allowed(low, high) != allowed(high, low):
            # A walk that may not turn back would soon be at the end of the values.
            strict = not allowed(low, low) and self.length <= len(values)
            walk = (rng.sample if strict else rng.choices)(values, k=self.length)
            walk.sort(reverse=not allowed(low, high))
        if isinstance(runs := meaning(rule), Runs):
            walk = self._runs(rng, runs) or walk
        self._planted = walk
        x = []
        for value, size in zip(walk, self.sizes, strict=True):
            others = [w for w in values if w != value]
            if rng.random() < 0.5:
                others.sort(key=lambda w: abs(w - value))
                x.append(sorted([value, *others[: size - 1]]))
            else:
                x.append(sorted([value, *rng.sample(others, min(size - 1, len(others)))]))
        if (idle := rule.parameters.get("idle")) is not None:
            # Idle takes the place of one value in many domains, runs of them included.
            share = rng.choice([0.2, 0.5, 0.9])
            for i, domain in enumerate(x):
                if idle not in domain and rng.random() < share:
                    gone = rng.choice([v for v in domain if v != walk[i]] or domain)
                    x[i] = sorted({*domain, idle} - {gone})
                    walk[i] = idle if gone == walk[i] else walk[i]
        if x and self.name == "short" and rng.random() < 0.04:
            x[rng.randrange(len(x))] = []
        return x

    def _runs(self, rng: random.Random, rule: Runs) -> list[int]:
        """A sequence whose runs are allowed, or nothing if a few tries find none."""
        for _ in range(20):
            walk: list[int] = []
            for _ in range(3 * self.length):
                v = rng.choice(self.values)
                fitting = [k for k in rule.lengths(v)[:8] if len(walk) + k <= self.length]
                if fitting and all(u != v and rule.allowed(u, v) for u in walk[-1:]):
                    walk += [v] * rng.choice(fitting)
            if len(walk) == self.length and rule.holds(rule.count_of(walk), walk):
                return walk
        return []

    def narrowed(self, rng: random.Random, x: list[list[int]]) -> list[list[int]]:
        """With some domains halved. The widest is the last to go."""
        open_ = sorted((i for i, d in enumerate(x) if len(d) > 1), key=lambda i: len(x[i]))
        open_ = open_[:-1] or open_
        x = x.copy()
        for i in rng.sample(open_, 1 + len(open_) // 6):
            others = [w for w in x[i] if w != self._planted[i]]
            x[i] = sorted([self._planted[i], *rng.sample(others, (len(others) - 1) // 2)])
        return x


def random_shape(
    rng: random.Random, name: str, max_length: int | None, max_values: int | None
) -> Shape:
    def up_to(least: int, most: int, bound: int | None, *, reaches: bool = False) -> int:
        """A bound cuts the range, and one that is `reaches` may extend it."""
        if bound is not None:
            most = bound if reaches and rng.random() < 0.5 else min(most, bound)
        return rng.randint(least, most) if least <= most else most

    if name == "long":
        length, distinct = up_to(66, 140, max_length, reaches=True), rng.randint(2, 16)
        open_ = set(rng.sample(range(length), min(length, 6)))
        open_ |= {i + 1 for i in open_ if rng.random() < 0.3} | {rng.choice([0, length - 1, 64])}
        sizes = [rng.choice([2, 2, 3]) if i in open_ else 1 for i in range(length)]
    elif name == "long and loose":
        length, distinct = up_to(66, 80, max_length), rng.randint(2, 6)
        sizes = rng.choices([1, 2, 2, 3], k=length)
    elif name == "medium":
        length, distinct = up_to(9, 40, max_length), rng.randint(3, 12)
        sizes = [
            rng.choice([2, 2, 3, 4]) if rng.random() * length < 7 else 1 for _ in range(length)
        ]
        if sizes:
            sizes[rng.randrange(length)] = rng.randint(4, 12)
    elif name == "wide":
        length = up_to(2, 5, max_length)
        widest = up_to(
            *rng.choice([(13, 32), (33, 48), (33, 48), (65, 72)]), max_values, reaches=True
        )
        distinct, sizes = widest + rng.randint(0, 8), rng.choices([1, 2, 3], k=length)
        at = rng.randrange(max(1, length))
        sizes[at : at + 1] = [widest][:length]
        if length > 1 and rng.random() < 0.5:
            sizes[at - 1 if at else 1] = rng.randint(1 + widest // 4, min(widest, 48) + widest // 4)
    elif name == "trap":
        length, distinct = up_to(3, 8, max_length), rng.choice([2, 2, 3, 4])
        sizes = [2] * length if rng.random() < 0.5 else rng.choices([1, 2, 2], k=length)
        if length > 2 and rng.random() < 0.6:
            sizes[0] = sizes[-1] = 1  # between two fixed ends, the count may have one parity
    else:
        length = up_to(*rng.choice([(0, 2), *[(3, 8)] * 5]), max_length)
        distinct, sizes = rng.randint(2, 6), rng.choices([1, 2, 2, 3, 3, 4], k=length)
    sizes = [min(size, distinct, max_values or size) for size in sizes]
    return Shape(name, sizes, *_values(rng, distinct))


class Recipe(NamedTuple):
    """An instance for the library check. What is left out is small, or is drawn."""

    kind: str
    length: int | None = None
    #: The sizes of some neighbouring domains, at one end of x. The others have up to three values.
    widths: tuple[int, ...] = ()
    values: int = 0
    least: int | None = None
    #: Those that costs are drawn from.
    amounts: tuple[int, ...] = ()
    n: Sequence[int] | None = None
    parameters: Mapping[str, Any] = MappingProxyType({})


def library_shape(
    rng: random.Random, recipe: Recipe, max_length: int | None, max_values: int | None
) -> Shape:
    distinct = max(recipe.values, *recipe.widths, rng.choice([2, 2, 3, 3, 4]))
    length = rng.choice(_SMALL_LENGTHS) if recipe.length is None else recipe.length
    sizes = [*recipe.widths, *rng.choices([1, 2, 2, 3, 3], k=length)][:length]
    sizes = sizes[:: rng.choice([1, -1])]
    sizes = [min(each, distinct, max_values or each) for each in sizes[:max_length]]
    least = rng.randint(-distinct, 1) if recipe.least is None else recipe.least
    values = sorted(rng.sample(range(least, least + distinct + rng.choice([0, 0, 2])), distinct))
    return Shape("library", sizes, values, 1, recipe.amounts)


def _values(rng: random.Random, count: int) -> tuple[list[int], int]:
    """Dense or sparse, near zero or not; and a step that divides the smaller gaps."""
    dense = list(range(count))
    sparse = sorted(rng.sample(range(3 * count + 3), count))
    style = rng.choice(["dense", "dense", "sparse", "sparse", "at an edge", "far apart", "mixed"])
    if style == "far apart":
        step = rng.choice([2**8, 1000, 2**16, 2**18 if count > 100 else 2**20])
        start = rng.randint(-9, 9) - step * rng.randint(0, sparse[-1])
        return [start + step * v for v in rng.choice([dense, sparse])], step
    if style == "mixed":
        edges = [rng.choice([-1, 1]) * edge for edge in rng.sample(_EDGES, 3)]
        chosen: set[int] = set()
        while len(chosen) < count:
            edge = rng.choice(edges)
            chosen.add(edge - (1 if edge > 0 else -1) * rng.randint(-2, count))
        return sorted(chosen), 1
    values = dense if style == "dense" else sparse
    if style == "at an edge":
        edge = rng.choice([-1, 1]) * rng.choice(_EDGES[1:-1])
        return [edge + v - values[count // 2] for v in values], 1
    start = rng.choice([0, 1, -rng.randint(1, values[-1] + 3)])
    return [start + v for v in values], 1
