"""Closed forms for the families whose roots lie evenly around an ellipse, or a circle."""

from abc import abstractmethod
from fractions import Fraction
from typing import ClassVar

from symfilter.algebra.functions import cos_pi, sin_pi
from symfilter.algebra.names import named
from symfilter.algebra.real import Real
from symfilter.families.family import ClosedRoot, Family
from symfilter.notation.steps import Equation, Item, Prose


def pole_angle(order: int, index: int) -> Fraction:
    """The angle of a pole from the negative real axis, over π."""
    return Fraction(2 * index + 1 - order % 2, 2 * order)


class OnAnEllipse(Family):
    focus: ClassVar[int]  # the foci are at ±j·focus

    @abstractmethod
    def minor_axis(self, order: int, height: Real) -> Real:
        """Half of it."""

    def _axis(self, order: int, height: Real, tag: str) -> Real:
        return named("eta" if tag else "xi", self.minor_axis(order, height))

    def has_closed_forms(self, order: int) -> bool:
        return True

    def closed_roots(self, order: int, height: Real, tag: str) -> list[ClosedRoot]:
        minor = self._axis(order, height, tag)
        major, roots = (minor**2 + self.focus).sqrt(), []
        for index in range((order + 1) // 2):
            angle = pole_angle(order, index)
            modulus = (minor**2 + self.focus * sin_pi(angle) ** 2).sqrt() if angle else minor
            roots.append((-minor * cos_pi(angle), major * sin_pi(angle), modulus))
        return roots

    def closed_quotients(
        self, order: int, epsilon: Real, delta: Real | None, has_right_zeros: bool
    ) -> list[Real] | None:
        """By Takahasi's recurrence, or Orchard's for one resistor."""
        xi, step = self._axis(order, 1 / epsilon, ""), Fraction(1, 2 * order)
        sines = [sin_pi((2 * k + 1) * step) for k in range(order)]
        if delta is None:
            quotients = [sines[0] / xi]
            spacings = [
                _named_if_a_sum(k, xi**2 + self.focus * sin_pi(k * step) ** 2)
                * cos_pi(k * step) ** 2
                for k in range(1, order)
            ]
        else:
            eta = self._axis(order, delta / epsilon, "F") * (-1 if has_right_zeros else 1)
            quotients = [2 * sines[0] / (xi - eta)]
            spacings = [
                _named_if_a_sum(
                    k,
                    xi**2
                    + eta**2
                    - 2 * xi * eta * cos_pi(2 * k * step)
                    + self.focus * sin_pi(2 * k * step) ** 2,
                )
                / 4
                for k in range(1, order)
            ]
        for k, spacing in enumerate(spacings):
            quotients.append(sines[k] * sines[k + 1] / spacing / quotients[-1])
        return quotients

    def closed_quotient_steps(self, order: int, is_single: bool) -> list[Item]:
        odd, next_odd = "sin((2*k - 1)*gamma)", "sin((2*k + 1)*gamma)"
        if is_single:
            whose, first = "Orchard's", "sin(gamma)/xi"
            product = f"{odd}*{next_odd}/(q_k*cos(k*gamma)^2)"
            spacing = "xi^2" + " + sin(k*gamma)^2" * self.focus
        else:
            whose, first = "Takahasi's", "2*sin(gamma)/(xi - eta)"
            product = f"4*{odd}*{next_odd}/q_k"
            spacing = "xi^2 + eta^2 - 2*xi*eta*cos(2*k*gamma)" + " + sin(2*k*gamma)^2" * self.focus
        return [
            Prose(
                f"The divisions have a closed form at every order, {whose} recurrence. With "
                "`gamma = pi/(2*N)`,"
            ),
            Equation("recurrence", "g_k*sub(g, k + 1)", product),
            Equation("", "q_k", spacing),
            Prose(f"and it starts from `g_1 = {first}`."),
        ]


def _named_if_a_sum(index: int, value: Real) -> Real:
    return named(f"q_{index}", value) if len(value.terms) + bool(value.constant) > 1 else value
