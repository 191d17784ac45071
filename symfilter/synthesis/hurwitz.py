"""Hurwitz factorisation: the left-half-plane roots of an even polynomial, proved.

The polynomial comes in y = ω² = -s², so each root y stands for the two roots ±√(-y).
"""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from flint import acb, acb_poly, arb, fmpq_poly

from symfilter.algebra import dense, euclid
from symfilter.algebra.algebraic import Algebraic, vanishing_factor
from symfilter.algebra.atom import Atom
from symfilter.algebra.complex_roots import RootFinder
from symfilter.algebra.computed import Computation, Output, combine
from symfilter.algebra.polynomial import Pencil, Polynomial, Square
from symfilter.algebra.precision import Undecided, refine
from symfilter.algebra.real import ZERO, Real
from symfilter.cached import cached_property
from symfilter.errors import InputError
from symfilter.families.approximation import Approximation
from symfilter.synthesis.half_factor import GUARD_PER_DEGREE, HalfFactor

if TYPE_CHECKING:
    from symfilter.algebra.writer import Writer

_RANKING_BITS = 96  # after which roots that seem level are left unranked


@dataclass(frozen=True, eq=False)
class Root:
    """A point of the s-plane. In a list of factors, one above the real axis stands for its pair."""

    re: Real
    im: Real
    known_modulus: Real | None = field(default=None, repr=False)

    @cached_property
    def modulus(self) -> Real:
        if self.known_modulus is not None:
            return self.known_modulus
        return abs(self.re) if self.is_real else (self.re**2 + self.im**2).sqrt()

    @property
    def is_origin(self) -> bool:
        return self.re.rational == 0 and self.is_real

    @property
    def is_real(self) -> bool:
        return self.im.rational == 0

    def scaled(self, factor: Real) -> Root:
        return Root(self.re * factor, self.im * factor, self.modulus * factor)

    def reflected(self) -> Root:
        return Root(-self.re, self.im, self.known_modulus)

    def with_conjugate(self) -> tuple[Root, ...]:
        return (self,) if self.is_real else (self, Root(self.re, -self.im, self.known_modulus))

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))


def monic_polynomial(roots: Sequence[Root]) -> list[Real]:
    """The real polynomial with these roots and their conjugates, constant term first."""
    real = [root.is_real for root in roots]
    degree = 2 * len(roots) - sum(real)
    parts = [part for root in roots for part in (root.re, root.im)]
    return [*combine(partial(_expanded, real), parts, degree, guard=16), Real(1)]


def _expanded(real: list[bool], parts: list[Any]) -> list[Any]:
    return dense.product(
        [-re, 1] if single else [re * re + im * im, re * -2, 1]
        for single, re, im in zip(real, parts[::2], parts[1::2], strict=True)
    )


def level_roots(approximation: Approximation, level: Real) -> list[Root]:
    """The left roots, in x, of level + L = 0: the poles for 1, the reflection zeros for δ²."""
    pencil, square = approximation.level_set(-level), approximation.numerator
    is_irrational = approximation.floor.rational is None or (
        not isinstance(square, Square) and square.rational is None and approximation.stop is None
    )
    if level.rational == 0 and is_irrational:
        return _beside_double_roots(pencil, approximation.lossless_points())
    if level.rational == 0 or not isinstance(square, Square):
        return left_roots(pencil)
    finder = HalfFactor(approximation, square, level, pencil.weight.sqrt()).finder()
    return _sorted(_roots_from(finder, _fold_left if square.parity else _left_root_of, pencil))


def _complex(pencil: Pencil, bits: int) -> acb_poly:
    return acb_poly(pencil.balls(bits))


def _beside_double_roots(pencil: Pencil, doubles: list[Real]) -> list[Root]:
    """The left roots of an irrational polynomial whose roots on the axis are known."""
    if not doubles:
        return left_roots(pencil)
    rest = list(pencil.expanded().coefficients)
    at_origin = next(k for k, c in enumerate(rest) if c.rational != 0)
    rest = rest[at_origin:]
    for root in doubles * 2:
        rest = [*combine(_deflated, [root, *rest], len(rest) - 2, guard=16), rest[-1]]
    on_axis = [Root(ZERO, y.sqrt(), y.sqrt()) for y in [ZERO] * at_origin + doubles]
    others = _simple_roots(Pencil(Polynomial(rest), ZERO)) if len(rest) > 1 else []
    return _sorted(on_axis + others)


def _deflated(values: list[Any]) -> list[Any]:
    root, *coefficients = values
    return euclid.quotient(coefficients, [-root, 1])


def left_roots(pencil: Pencil) -> list[Root]:
    """The roots of the Hurwitz factor of a polynomial in y, each as often as it occurs."""
    coefficients, rational = pencil.expanded().coefficients, pencil.expanded().rational
    at_origin = next(k for k, c in enumerate(coefficients) if c.rational != 0)
    roots = [Root(ZERO, ZERO, ZERO)] * at_origin
    if rational is None:
        rest = Pencil(Polynomial(coefficients[at_origin:]), ZERO) if at_origin else pencil
        return _sorted(roots + (_simple_roots(rest) if rest.degree else []))
    # Repeated roots are taken out by algebra, since no precision would separate them.
    for factor, multiplicity in rational.right_shift(at_origin).factor_squarefree()[1]:
        for root in _simple_roots(Pencil(Polynomial(fmpq_poly(factor)), ZERO)):
            on_axis = root.re.rational == 0
            if on_axis and multiplicity % 2:
                raise InputError(
                    f"the polynomial changes sign at s = j{root.im.decimal(10)}, so it is not "
                    "h(s)h(-s) for any real h: a root on the imaginary axis must be double"
                )
            roots += [root] * (multiplicity // 2 if on_axis else multiplicity)
    return _sorted(roots)


def _simple_roots(pencil: Pencil) -> list[Root]:
    finder = RootFinder(partial(_complex, pencil), True, GUARD_PER_DEGREE * pencil.degree)
    return _roots_from(finder, _left_root_of, pencil)


def _left_root_of(y: acb) -> acb:
    if y.imag.is_zero():
        return acb(0, y.real.sqrt()) if y.real > 0 else acb(-(-y.real).sqrt())
    # Each side keeps away from the branch cut of the square root.
    return _fold_left(y.sqrt() * acb(0, 1) if y.real > 0 else (-y).sqrt())


def _fold_left(s: acb) -> acb:
    """The image of ±s or their conjugates in the upper left quadrant."""
    return acb(-abs(s.real), abs(s.imag))


def _enclosed(finder: RootFinder, to_left: Callable[[acb], acb], bits: int) -> list[acb]:
    return [to_left(z) for z in finder.enclose(bits)]


class _RootPart(Output):
    """The size of the real or the imaginary part of a root in the upper left quadrant."""

    positive = True

    def __init__(self, roots: _Roots, index: int, is_real_part: bool) -> None:
        super().__init__(roots.run, index, (roots.names[index], is_real_part))
        self._roots, self._is_real_part = roots, is_real_part

    def ball(self, bits: int) -> arb:
        root = super().ball(bits)
        return -root.real if self._is_real_part else root.imag

    @cached_property
    def _exactly(self) -> Algebraic:
        root = Algebraic.root_of(self._roots.pencil.norm()(fmpq_poly([0, 0, -1])), super().ball)
        if self._is_real_part:
            return (root + root.conjugate()) / -2
        return ((root - root.conjugate()) ** 2 / -4).root(2)

    def algebraic(self) -> Algebraic:
        return self._exactly

    def formula(self, writer: Writer) -> Any:
        from sympy import im, re

        points = self._roots.points()
        point = points.pop(self.index)
        whole = Atom(self._roots.names[self.index])
        root = writer.root(
            whole, partial(vanishing_at, self._roots.pencil, point, writer), point, points
        )
        if point[1].rational == 0:
            return -root
        return -re(root) if self._is_real_part else im(root)


@dataclass(frozen=True, eq=False)
class _Roots:
    """Those of one polynomial in the upper left quadrant, with which of their parts are zero."""

    pencil: Pencil
    run: Computation
    names: list[Hashable]
    zero_parts: list[tuple[bool, bool]]

    def points(self) -> list[tuple[Real, Real]]:
        return [
            (
                ZERO if on_axis else -Real.of(_RootPart(self, k, True)),
                ZERO if is_real else Real.of(_RootPart(self, k, False)),
            )
            for k, (on_axis, is_real) in enumerate(self.zero_parts)
        ]


def vanishing_at(pencil: Pencil, point: tuple[Real, Real], writer: Writer, s: Any) -> Any:
    """A polynomial in s for this root of one in y: its irreducible factor, if it is rational."""
    factors = pencil.factors_in_s
    if factors is None:
        return pencil.formula(-(s**2), writer)

    def only(bits: int) -> fmpq_poly:
        return vanishing_factor(factors, acb(point[0].ball(bits), point[1].ball(bits)))

    return Polynomial(refine(only, 128, "find a root's polynomial")).formula(s)


def _roots_from(finder: RootFinder, to_left: Callable[[acb], acb], pencil: Pencil) -> list[Root]:
    run = Computation(partial(_enclosed, finder, to_left), finder.guard)

    def off_the_axes(bits: int) -> Sequence[acb]:
        balls = run.balls(bits)
        if not all(part > 0 or part.is_zero() for s in balls for part in (-s.real, s.imag)):
            raise Undecided
        if bits < _RANKING_BITS and not _ranks(balls)[1]:
            raise Undecided
        return balls

    balls = refine(off_the_axes, finder.first_bits, "separate the roots of a polynomial")
    zero_parts = [(s.real.is_zero(), s.imag.is_zero()) for s in balls]
    return [Root(*p) for p in _Roots(pencil, run, _names(balls, pencil), zero_parts).points()]


def _ranks(balls: Sequence[acb]) -> tuple[list[int], bool]:
    """Their indices upward, and whether the balls prove that order."""
    rising = sorted(range(len(balls)), key=lambda k: (balls[k].imag.mid(), balls[k].real.mid()))
    pairs = pairwise(balls[k] for k in rising)
    return rising, all(a.imag < b.imag or (a.imag == b.imag and a.real < b.real) for a, b in pairs)


def _names(balls: Sequence[acb], pencil: Pencil) -> list[Hashable]:
    """The polynomial and each root's rank, if the balls prove the ranks; else names of its own."""
    rising, is_ranked = _ranks(balls)
    whose = Atom((pencil.key, b"" if is_ranked else os.urandom(16)))
    return [(whose, rising.index(k)) for k in range(len(balls))]


def _sorted(roots: list[Root]) -> list[Root]:
    """Upward from the real axis. The order is for reading, so midpoints decide it."""
    return refine(
        lambda bits: sorted(roots, key=lambda r: (r.im.ball(bits).mid(), r.re.ball(bits).mid())),
        32,
        "order the roots",
    )
