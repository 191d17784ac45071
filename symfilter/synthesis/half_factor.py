"""Where K = F/P has real zeros and poles, level + L = 0 splits into F ± jcP = 0.

One factor has half the degree, simple roots, and holds one of each pair ±s: in turn the left and
the right one, or the upper and the lower. An odd order's is real in s, and an even order's is in y.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_poly, arb

from symfilter.algebra.complex_roots import Differentiable, RootFinder
from symfilter.algebra.polynomial import Pencil, Square
from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real import Real
from symfilter.cached import cached_property
from symfilter.families.approximation import Approximation
from symfilter.synthesis.edge_expansion import Expansion, Shifted, about, crowded_edge
from symfilter.synthesis.seeds import on_the_level_curve

GUARD_PER_DEGREE = 3  # bits that cancel in a filter's polynomial near its roots
_LEAST_SHARPENED = 40  # the order below which a family's formula saves next to nothing


@dataclass(frozen=True, eq=False)
class HalfFactor:
    approximation: Approximation
    square: Square
    level: Real
    c: Real

    def finder(self) -> RootFinder:
        approximation, square = self.approximation, self.square
        left, crowding = on_the_level_curve(square, approximation.denominator, self.c, self._edge)
        with WorkingPrecision(64 + crowding):
            seeds = [root.mid() for root in self._own_roots(left)]
        is_sharpened = left and approximation.near_roots and square.degree >= _LEAST_SHARPENED
        return RootFinder(
            self._expanded,
            bool(square.parity),
            GUARD_PER_DEGREE * square.degree + 2 * crowding,
            seeds,
            crowding,
            None if self._edge is None else self._about_the_edge,
            self._sharper if is_sharpened else None,
        )

    @cached_property
    def _edge(self) -> Real | None:
        return crowded_edge(self.approximation)

    @cached_property
    def _in_s(self) -> Pencil:
        top, bottom = self.square.root, self.approximation.denominator
        return Pencil(top.on_axis().shifted(1), self.c, bottom.on_axis())

    def _expanded(self, bits: int) -> acb_poly:
        if self.square.parity:
            return acb_poly(self._in_s.balls(bits))
        top, bottom = self.square.root, self.approximation.denominator
        return acb_poly(top.balls(bits)) + acb_poly(bottom.balls(bits)) * acb(0, self.c.ball(bits))

    def _about_the_edge(self, bits: int) -> Differentiable:
        edge: arb = self.approximation.edge.ball(bits) ** 2
        top = about(edge, self.square.root)
        bottom = about(edge, self.approximation.denominator) * self.c.ball(bits)
        if self.square.parity:
            return Expansion(bottom, top, edge)
        return Shifted(acb_poly(top) + acb_poly(bottom) * acb(0, 1), edge)

    def _sharper(self, bits: int) -> list[acb]:
        assert self.approximation.near_roots is not None
        height = (self.level / self.approximation.edge_loss).sqrt()
        return self._own_roots(self.approximation.near_roots(height, bits))

    def _own_roots(self, left: Sequence[acb]) -> list[acb]:
        """From the s in the upper left quadrant, upward."""
        # Which comes first follows from the signs of F and P on the real axis of s, where x² < 0.
        parts = self.square.root, self.approximation.denominator
        turn = math.prod(p.coefficients[-1].sign() * (-1) ** p.degree for p in parts)
        if self.square.parity:
            pairs = [(s, -s.conjugate()) for s in left]
        else:
            pairs = [(y := -s * s, y.conjugate()) for s in left]
        return [pair[turn * (-1) ** k < 0] for k, pair in enumerate(pairs)]
