"""What every family of algorithms answers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from ..instances.domains.domain import Domain
from ..instances.domains.domains import Domains
from ..instances.integers import Ints
from .result import FilterResult

Solution = tuple[int, list[int]]


@dataclass(frozen=True)
class Problem(ABC):
    """A constraint over numbers. Each family adds its own parameters, and chooses its algorithm."""

    n: Domain
    x: Domains

    #: What an explanation calls a sequence that would be a solution with some n.
    sequence: ClassVar[str] = "b-coherent sequence"

    @abstractmethod
    def filter(self) -> FilterResult: ...

    @abstractmethod
    def count(self) -> int: ...

    @abstractmethod
    def least(self) -> Solution | None:
        """A solution with the least n."""

    def some(self) -> Solution | None:
        """Whichever solution is easiest to find."""
        return self.least()

    def wanted(self, pairs: int, base: int = 0) -> Ints:
        """How many of the `pairs` D(n) allows to be counted, if n is `base` more than that."""
        return self.n.between(base, base + max(0, pairs)) - base
