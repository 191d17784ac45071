"""Source and load, and which of them an even order can work between."""

from __future__ import annotations

from dataclasses import dataclass

from symfilter.algebra.real import ONE, Real
from symfilter.errors import InputError

Resistance = Real | None  # None is infinite


def limit_ratio(dc_loss: Real) -> Real:
    """r = (d + √(1+d²))²: a ratio of terminations inside (1/r, r) is forbidden (4.18)."""
    return (dc_loss.sqrt() + (1 + dc_loss).sqrt()) ** 2


def is_ideal(resistance: Resistance) -> bool:
    return resistance is None or resistance.rational == 0


@dataclass(frozen=True, eq=False)
class Terminations:
    source: Resistance = ONE
    load: Resistance = ONE
    limit_of: Real | None = None  # the DC loss whose limit the ratio is at, by construction

    def __post_init__(self) -> None:
        if is_ideal(self.source) and is_ideal(self.load):
            raise InputError(
                "rs and rl cannot both be 0 or inf: a lossless ladder needs a resistor at one end"
            )

    @property
    def is_single(self) -> bool:
        return is_ideal(self.source) or is_ideal(self.load)

    @property
    def resistor(self) -> Real:
        """The resistor from which the synthesis starts: the source, unless that is ideal."""
        resistor = self.load if is_ideal(self.source) else self.source
        assert resistor is not None
        return resistor

    @property
    def ratio(self) -> Real:
        assert self.source is not None and self.load is not None
        return self.source / self.load

    @property
    def mismatch(self) -> Real:
        """The loss L that joining source to load has by itself, as the ladder does at DC (4.3)."""
        if self.limit_of is not None:
            return self.limit_of
        return (self.ratio - 1) ** 2 / (4 * self.ratio)

    def allow(self, dc_loss: Real) -> bool:
        return self.is_single or self.mismatch >= dc_loss
