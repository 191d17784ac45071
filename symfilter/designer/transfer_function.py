"""The transfer function of a design, and its figures. They are worked out as they are asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symfilter.algebra.functions import decibels_of
from symfilter.algebra.polynomial import Polynomial
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.cached import cached_property
from symfilter.designer.responses import Response, response_of
from symfilter.designer.specification import Specification
from symfilter.families.approximation import Approximation
from symfilter.notation.numbers import Number
from symfilter.realize.bands import Band
from symfilter.realize.sections import Transfer, band_transfer
from symfilter.synthesis.hurwitz import Root
from symfilter.synthesis.prototype import Prototype


@dataclass(frozen=True, eq=False)
class Section:
    """A factor s + ω_0 (where q is None) or s² + (ω_0/q)·s + ω_0² of the denominator."""

    omega0: Real
    q: Real | None


@dataclass(frozen=True, eq=False, repr=False)
class TransferFunction:
    specification: Specification
    prototype: Prototype
    band: Band

    @property
    def approximation(self) -> Approximation:
        return self.prototype.approximation

    @property
    def family(self) -> str:
        return self.specification.family.name

    @property
    def order(self) -> int:
        return self.approximation.order

    @property
    def digits(self) -> int:
        return self.specification.digits

    @property
    def epsilon(self) -> Real:
        return self.approximation.edge_loss.sqrt()

    @property
    def ripple_factor(self) -> Real:
        """λ for Pascal, ε for the other families."""
        return self.epsilon * self.specification.family.ripple_scale(self.order)

    @cached_property
    def ripple_range(self) -> tuple[Real | None, Real]:
        """The least and greatest ripple factors that meet the specification at this order."""
        family, goal = self.specification.family, self.specification.goal
        scale, least = family.ripple_scale(self.order), None
        if goal.stop_edge and goal.stop_loss:
            least = family.least_edge_loss(self.order, goal).sqrt() * scale
        return least, goal.edge_loss.sqrt() * scale

    @cached_property
    def amax(self) -> Real:
        """The greatest attenuation in the pass band, in dB."""
        loss = self.specification.family.worst_in_pass_band(self.approximation).loss
        assert loss is not None
        return decibels_of(loss)

    @property
    def stop_edge(self) -> Real | None:
        """Ω_s, as given or as a family with finite zeros reaches it."""
        stop = self.approximation.stop
        return stop.frequency if stop else self.specification.goal.stop_edge

    @cached_property
    def zeros(self) -> tuple[Root, ...]:
        """All finite zeros of the normalised low-pass prototype."""
        upper = (Root(ZERO, zero, zero) for zero in self.prototype.zero_frequencies)
        return tuple(zero for root in upper for zero in root.with_conjugate())

    @cached_property
    def amin(self) -> Real | None:
        """The least attenuation in the stop band, in dB, if there is one."""
        edge = self.stop_edge
        loss = None if edge is None else self.approximation.least_beyond(edge).loss
        return None if loss is None else decibels_of(loss)

    @cached_property
    def half_power(self) -> tuple[Real, ...]:
        """The outermost frequencies of half the peak power, in rad/s."""
        edges = self.band.frequencies(self.approximation.frequency_of(ONE))
        return tuple(map(self.band.angular, edges))

    @cached_property
    def poles(self) -> tuple[Root, ...]:
        """All poles of the normalised low-pass prototype."""
        return tuple(pole for root in self.prototype.upper_poles for pole in root.with_conjugate())

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        return tuple(
            Section(pole.modulus, None if pole.is_real else pole.modulus / (-2 * pole.re))
            for pole in self.prototype.upper_poles
        )

    @cached_property
    def numerator(self) -> tuple[Real, ...]:
        """The prototype's numerator, constant term first."""
        constant = self.specification.gain * self.prototype.constant
        return tuple(constant * c for c in self.prototype.zeros_polynomial)

    @property
    def denominator(self) -> tuple[Real, ...]:
        """The prototype's monic denominator, constant term first."""
        return tuple(self.prototype.denominator)

    @property
    def has_numeric_response(self) -> bool:
        """Whether it is free of users' symbols, as it is if only the terminations are such."""
        return not any(x.parameters for x in (self.epsilon, self.band.width, self.band.centre))

    @property
    def has_integer_denominator(self) -> bool:
        return all(c.rational is not None and c.constant.q == 1 for c in self.denominator)

    def squared_magnitude(self, epsilon: Any = None) -> Any:
        """H(s)H(-s) of the prototype as an exact SymPy expression in s.

        With `epsilon`, a SymPy symbol or a name for one, the ripple is that symbol.
        """
        import sympy

        approximation = self.approximation
        y = -((self.prototype.unit.exact * sympy.Symbol("s")) ** 2)

        def written(polynomial: Polynomial) -> Any:
            return sympy.Add(*(c.exact * y**k for k, c in enumerate(polynomial.coefficients)))

        if isinstance(epsilon, str):
            epsilon = sympy.Symbol(epsilon, positive=True)
        if epsilon is None:
            weight = approximation.weight.exact
        else:
            weight = epsilon**2 * (approximation.weight / approximation.edge_loss).exact
        loss = written(approximation.numerator) / written(approximation.squared_denominator)
        return self.specification.gain.exact**2 / (1 + weight * (loss - approximation.floor.exact))

    @cached_property
    def transfer(self) -> Transfer:
        """H(s) of the filter itself, in rad/s."""
        return band_transfer(self.prototype, self.band, self.specification.gain)

    def response_at(self, frequency: Number) -> Response:
        return response_of(self.prototype, self.band, self.specification.gain, frequency)
