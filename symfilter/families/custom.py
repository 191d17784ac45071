"""A user's own characteristic function K, or squared magnitude |H|², with rational coefficients."""

from __future__ import annotations

from functools import reduce
from typing import Any

from flint import fmpq_poly

from symfilter.algebra import dense
from symfilter.algebra.expression import Call, Tree, names_in, parse
from symfilter.algebra.polynomial import Polynomial
from symfilter.algebra.reading import real_of
from symfilter.algebra.real import Real
from symfilter.algebra.real_roots import positive_roots
from symfilter.algebra.steps import Item, Prose
from symfilter.errors import InputError, quoted
from symfilter.families.base import Approximation, Family, Goal, quotient_steps
from symfilter.limits import MAX_ORDER
from symfilter.options import DesignOptions

Quotient = tuple[fmpq_poly, fmpq_poly]


def _reduced(top: fmpq_poly, bottom: fmpq_poly) -> Quotient:
    if bottom == 0:
        raise InputError("the function divides by zero")
    if (
        max(top.degree(), bottom.degree()) > 2 * MAX_ORDER
        or max(p.numer().height_bits() for p in (top, bottom)) > 10**5
    ):
        raise InputError(f"the function is too large: the limit is order {MAX_ORDER}")
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return top // common, bottom // common


def _quotient(tree: Tree) -> Quotient:
    if not names_in(tree) - {"pi"}:
        value = real_of(tree).rational
        if value is None:
            raise InputError("the coefficients must be rational: write a surd as a decimal")
        return fmpq_poly([value]), fmpq_poly([1])
    if not isinstance(tree, Call):
        return fmpq_poly([0, 1]), fmpq_poly([1])
    parts = list(map(_quotient, tree.arguments))
    if tree.name == "+":
        return reduce(lambda a, b: _reduced(a[0] * b[1] + b[0] * a[1], a[1] * b[1]), parts)
    if tree.name == "neg":
        return -parts[0][0], parts[0][1]
    if tree.name == "^" and not names_in(tree.arguments[1]):
        power = parts[1][0][0]
        if power.q == 1 and abs(power) <= 2 * MAX_ORDER:
            parts = [parts[0][:: 1 if power > 0 else -1]] * abs(int(power.p))
            tree = Call("*", ())
    if tree.name == "*":
        return reduce(
            lambda a, b: _reduced(a[0] * b[0], a[1] * b[1]), parts, (fmpq_poly([1]), fmpq_poly([1]))
        )
    if tree.name == "inverse":
        return _reduced(*parts[0][::-1])
    raise InputError("the function must be a polynomial, or a quotient of two, of modest degree")


def _in_y(value: Any, squared: bool) -> Quotient:
    tree = value if isinstance(value, Call) else parse(str(value))
    variables = names_in(tree)
    if len(variables) != 1:
        raise InputError(f"{quoted(value)} must have one variable, such as Omega or w")
    parts = _quotient(tree)
    if squared:
        parts = _reduced(parts[0] ** 2, parts[1] ** 2)
    if any(c for part in parts for c in part.coeffs()[1::2]):
        raise InputError("K must be even or odd in the frequency, and |H|^2 even")
    in_s = "s" in variables and not squared
    top, bottom = (
        fmpq_poly(dense.mirror(p.coeffs()[::2]) if in_s else p.coeffs()[::2]) for p in parts
    )
    return _reduced(top, bottom)


def _never_negative(polynomial: fmpq_poly) -> bool:
    crossings = (f for f, multiplicity in polynomial.factor_squarefree()[1] if multiplicity % 2)
    return polynomial.leading_coefficient() > 0 and not any(
        positive_roots(fmpq_poly(f)) for f in crossings
    )


class Custom(Family):
    name = "custom"
    title = "custom"
    has_ripple = False
    needs_definition = True

    def __init__(self, top: fmpq_poly | None = None, bottom: fmpq_poly | None = None) -> None:
        """L = top/bottom², in y."""
        self._top, self._bottom = top or fmpq_poly([0, 1]), bottom or fmpq_poly([1])
        self.own_order = self._top.degree()
        self.usual_edge_loss = Real(self._top(1) / self._bottom(1) ** 2)

    def configured(self, options: DesignOptions) -> Custom:
        if (options.characteristic is None) == (options.magnitude is None):
            raise InputError("the custom family needs one of --characteristic and --magnitude")
        if options.characteristic is not None:
            top, squared = _in_y(options.characteristic, squared=True)
        else:
            passed, whole = _in_y(options.magnitude, squared=False)
            # The peak is the value at DC, if none is higher; otherwise it is taken as 1.
            losses = [
                _reduced(whole * peak - passed, passed)
                for peak in (passed[0] / (whole[0] or 1), 1)
                if passed[0] * whole[0] > 0
            ]
            usable = [loss for loss in losses if _never_negative(loss[0])]
            if not usable:
                raise InputError(
                    "|H|^2 must be positive at DC, and have its peak there or be scaled to a "
                    "peak of 1"
                )
            top, squared = usable[0]
        bottom = squared.gcd(squared.derivative()) if squared.degree() else squared
        zeros = positive_roots(bottom) if bottom**2 == squared else []
        if 2 * len(zeros) != squared.degree() or any(zero <= 1 for zero in zeros):
            raise InputError(
                "the transmission zeros must be simple, on the axis, and above the edge at 1"
            )
        if not max(squared.degree(), 1) <= top.degree() <= MAX_ORDER or top(1) == 0:
            raise InputError(
                f"the function must be a low-pass of order 1 to {MAX_ORDER} with some loss at 1, "
                "its edge"
            )
        return Custom(top, bottom)

    def approximate(self, order: int, goal: Goal) -> Approximation:
        top, bottom = self._top, self._bottom
        slope = top.derivative() * bottom - 2 * top * bottom.derivative()
        return Approximation(
            self,
            self._top.degree(),
            goal.edge_loss,
            weight=goal.edge_loss / self.usual_edge_loss,
            numerator=Polynomial(top),
            denominator=Polynomial(bottom),
            transmission_zeros=tuple(positive_roots(bottom)),
            turning_points=tuple(positive_roots(slope // slope.gcd(slope.derivative()))),
            is_square=False,
        )

    def meets(self, order: int, goal: Goal) -> bool:
        """The stop band may dip again, so its turning points and its far end count too."""
        assert goal.stop_edge is not None and goal.stop_loss is not None
        own = self.approximate(order, goal)
        beyond = [own.loss(y.sqrt()) for y in own.turning_points if y > goal.stop_edge**2]
        if self._top.degree() == 2 * self._bottom.degree():
            beyond.append(own.weight * self._top.leading_coefficient())
        return super().meets(order, goal) and all(
            loss is None or loss >= goal.stop_loss for loss in beyond
        )

    def steps(self, approximation: Approximation) -> list[Item]:
        return [
            Prose("The function is the one given, scaled to 1 at the edge:"),
            *quotient_steps(approximation),
        ]
