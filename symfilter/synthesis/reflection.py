"""The reflection coefficient ρ = ±F(s)/E(s), and the choice of its zeros."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from symfilter.algebra import dense
from symfilter.algebra.polynomial import Square
from symfilter.algebra.real import ZERO, Real
from symfilter.cached import cached_property
from symfilter.families.approximation import Approximation
from symfilter.synthesis.closed_factors import factor_polynomial, factor_roots
from symfilter.synthesis.hurwitz import Root, monic_polynomial
from symfilter.synthesis.terminations import Terminations

Sides = frozenset[int]  # which of the movable zeros lie in the right half-plane


@dataclass(frozen=True, eq=False)
class Reflection:
    """ρ(s)ρ(-s) = 1 - 4(R_s/R_L)·H(s)H(-s) = (δ² + L)/(1 + L), for two finite terminations."""

    approximation: Approximation
    ends: Terminations

    @cached_property
    def floor(self) -> Real:
        """δ²: the power reflected where L = 0."""
        mismatch, dc_loss = self.ends.mismatch, self.approximation.dc_loss
        return ZERO if mismatch == dc_loss else (mismatch - dc_loss) / (1 + mismatch)

    @property
    def zeros_are_those_of_k(self) -> bool:
        return self.floor.rational == 0 and isinstance(self.approximation.numerator, Square)

    @cached_property
    def roots(self) -> list[Root]:
        """The left zeros, in x, where they are not simply those of K."""
        return [] if self.zeros_are_those_of_k else factor_roots(self.approximation, self.floor)

    @cached_property
    def movable(self) -> Sides:
        return frozenset(k for k, root in enumerate(self.roots) if root.re.rational != 0)

    def choices(self) -> Iterator[Sides]:
        """Every distinct placing of the zeros, all left first."""
        repeats = Counter(self.roots[k] for k in sorted(self.movable))
        firsts = list(map(self.roots.index, repeats))
        for moved in product(*(range(count + 1) for count in repeats.values())):
            yield frozenset(k + i for k, n in zip(firsts, moved, strict=True) for i in range(n))

    def zeros(self, right: Sides) -> list[Root]:
        return [root.reflected() if k in right else root for k, root in enumerate(self.roots)]

    def all_zeros(self, right: Sides) -> list[Root]:
        """Those of K too, where its roots are known."""
        if not self.zeros_are_those_of_k:
            return self.zeros(right)
        square = self.approximation.numerator
        assert isinstance(square, Square) and square.root.factored
        pairs = [Root(ZERO, y.sqrt()) for y in square.root.factored[1] if y.rational != 0]
        return [Root(ZERO, ZERO)] * (square.degree - 2 * len(pairs)) + pairs

    def numerator(self, right: Sides) -> list[Real]:
        """F, monic, in x."""
        if not self.zeros_are_those_of_k:
            is_mixed = self.describe(right) == "mixed"
            roots = self.zeros(right) if is_mixed else self.roots
            elsewhere = [root for root in roots if not root.is_origin]
            at_origin = [ZERO] * (len(roots) - len(elsewhere))
            if is_mixed:
                return at_origin + monic_polynomial(elsewhere)
            left = at_origin + factor_polynomial(self.approximation, self.floor, elsewhere)
            return dense.mirror_roots(left) if right else left
        square = self.approximation.numerator
        assert isinstance(square, Square)
        in_s = square.root.on_axis().shifted(square.parity).coefficients
        return [c / in_s[-1] for c in in_s]

    def first_arms(self, right: Sides) -> tuple[str, ...]:
        """Z_in = R_s(E + F)/(E - F) starts in series, its dual in shunt; Z_in(0) = R_L picks."""
        if not self.ends.mismatch:
            return ("series", "shunt")
        positive_at_dc = sum(self.roots[k].is_real for k in right) % 2 == 0
        return ("series",) if positive_at_dc == (self.ends.ratio < 1) else ("shunt",)

    def describe(self, right: Sides) -> str:
        if not self.movable:
            return "axis"
        return "left" if not right else "right" if right == self.movable else "mixed"
