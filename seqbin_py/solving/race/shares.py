"""Which solvers get the cores, from one moment to the next."""

from collections.abc import Sequence
from dataclasses import dataclass

# A MIP solver may show nothing for this many seconds, in presolve and at the root, and then finish.
_PATIENCE = 15.0
_LEAST = 0.1  # of its weight, for a solver that has long made no progress


@dataclass
class Claim:
    """`most` is the number of cores that the solver can use, and `used` its seconds of them."""

    weight: float
    most: int = 1
    used: float = 0.0
    cores: int = 0
    _credit: float = 0.0
    _used_at_progress: float = 0.0

    def note_progress(self) -> None:
        self._used_at_progress = self.used

    @property
    def worth(self) -> float:
        """The weight, which falls once the solver has stalled for longer than it had made way."""
        patience = max(_PATIENCE, self._used_at_progress / 2)
        stalled = max(patience, self.used - self._used_at_progress)
        return self.weight * max(_LEAST, (patience / stalled) ** 2)


def share_out(claims: Sequence[Claim], cores: int, seconds: float) -> None:
    """Sets the `cores` of each. Those that they had have been in use for so many seconds.

    Over time, each gets a part of the cores in proportion to its worth.
    """
    for claim, share in zip(claims, _shares(claims, cores), strict=True):
        claim.used += claim.cores * seconds
        claim._credit = max(-1, min(1, claim._credit + (share - claim.cores) * seconds))
        claim.cores = int(share + 1e-9)
    wanting = [each for each in claims if each.cores < each.most]
    wanting.sort(key=lambda each: (-each._credit, -each.worth))
    for claim in wanting[: cores - sum(each.cores for each in claims)]:
        claim.cores += 1


def _shares(claims: Sequence[Claim], cores: float) -> list[float]:
    """If there are cores enough, each has one at least. What one cannot use goes to the others."""
    shares = [float(cores >= len(claims))] * len(claims)
    cores -= sum(shares)
    order = sorted(range(len(claims)), key=lambda k: (claims[k].most - shares[k]) / claims[k].worth)
    for done, k in enumerate(order):
        part = cores * claims[k].worth / sum(claims[j].worth for j in order[done:])
        part = min(part, claims[k].most - shares[k])
        shares[k], cores = shares[k] + part, cores - part
    return shares
