"""How close a suite is to the best possible. docs/bound-proof.md has the argument."""

import math
from dataclasses import dataclass

from cartonx._base.messages import counted


@dataclass(frozen=True)
class Bound:
    """A proof that no suite of at most `k` allowed cartons ships the same orders for less than `cost`. Printed, it
    says so in words.

    Attributes:
        cost: The cost that no such suite can go below.
        gap: How far the result is above that, as a share: its cost over this one, less 1.
        k: The most carton sizes in the suites that the proof covers.
        looser_because: What the proof had to simplify, in words. If this is empty, the bound is of the tightest
            kind.
        cut_short: Whether more time could raise the bound.
        beyond_limits: Whether some of the result's own cartons are outside the rules. They count as allowed.
        time_limit: The seconds that the proof was given, or None.
        interrupted: Whether Ctrl-C stopped the proof.
        has_oversize: Whether some units ship in their own box for want of a carton. They do so in every suite that
            the proof covers.
        fixes_own_boxes: Whether the rules let a suite leave units to their own box. One that leaves more of them
            may cost less than the bound.
    """

    cost: float
    gap: float
    k: int
    looser_because: tuple[str, ...]
    cut_short: bool
    beyond_limits: bool
    time_limit: float | None = None
    interrupted: bool = False
    has_oversize: bool = False
    fixes_own_boxes: bool = False

    @property
    def most_saving(self) -> float:
        """The share of the result's cost that a better suite could save, at most."""
        return 1 - 1 / (1 + self.gap)

    def __str__(self) -> str:
        """Rounded so that it stays true."""
        least, most = math.floor(self.cost * 100) / 100, math.ceil(self.most_saving * 1000) / 1000
        whose = ", of yours or any that the rules allow," if self.beyond_limits else ""
        sentences = [
            f"No suite of up to {counted(self.k, 'size')}{whose} can save more than a further {most:.1%}: "
            f"none ships these orders for less than {least:,.2f}."
        ]
        if self.has_oversize:
            sentences.append("That holds while the same units ship in their own box.")
        elif self.fixes_own_boxes:
            sentences.append("That holds while no further unit ships in its own box.")
        if self.looser_because:
            sentences.append(f"The bound is looser here, because {'; '.join(self.looser_because)}.")
        if self.cut_short:
            sentences.append("The proof was cut short, and more time may tighten it.")
        return " ".join(sentences)
