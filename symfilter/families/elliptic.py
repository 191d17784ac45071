"""Elliptic (Cauer): equal ripples in both bands, from Jacobi's theta functions at τ = j·t.

An even order has three forms. Form a is the optimum. A ladder needs form b, in which a
substitution in y sends the highest transmission zero to infinity; between equal terminations it
needs form c, which also sends the lowest reflection zero to DC.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from flint import acb, arb, fmpq

from symfilter.algebra import dense
from symfilter.algebra.computed import computed
from symfilter.algebra.functions import LN10, PI, exp10
from symfilter.algebra.names import named
from symfilter.algebra.polynomial import Polynomial, Square
from symfilter.algebra.precision import Undecided
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.families.approximation import Approximation, Point
from symfilter.families.family import Goal, NotchFamily, quotient_steps
from symfilter.families.pole_problem import ClosedPoles, PoleProblem
from symfilter.notation.steps import Equation, Item, Prose
from symfilter.notation.telling import defined, told

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain

_FORMS = {
    "b": "Form b has its highest transmission zero moved to infinity.",
    "c": "Form c has its highest transmission zero moved to infinity, and no loss at DC.",
}
_REMARKS = {
    "b": (
        "A ladder needs a transmission zero at infinity, so this even order takes form b. With "
        "--realize none it is the optimum form."
    ),
    "c": (
        "A ladder between equal terminations needs a transmission zero at infinity and no loss "
        "at DC, so this even order takes form c. With --realize none it is the optimum form."
    ),
}


def period_ratio(squared_modulus: arb) -> arb:
    """t = K'/K."""
    return arb(1).agm((1 - squared_modulus).sqrt()) / arb(1).agm(squared_modulus.sqrt())


def _squared_modulus(t: arb) -> arb:
    _, second, third, _ = acb(0).modular_theta(acb(0, t))
    return (second.real / third.real) ** 4


def _geometry(t: arb, order: int, form: str, count: int) -> tuple[arb, list[arb], list[arb]]:
    """In y: the stop-band edge, the first `count` zeros of K, and the poles that mirror them."""
    modulus, zeros = _squared_modulus(t), []
    for i in range(count):
        first, _, _, fourth = acb(fmpq(2 * i + 1 + order % 2, 2 * order)).modular_theta(acb(0, t))
        zeros.append((first.real / fourth.real) ** 2 / modulus.sqrt())  # sn²
    stop = 1 / modulus
    poles = [stop / zero for zero in zeros]
    return _in_form(form, stop, zeros, poles)


def _in_form(form: str, stop: Any, zeros: list[Any], poles: list[Any]) -> tuple[Any, Any, Any]:
    if form == "a":
        return stop, zeros, poles
    moved = partial(_moved, form, zeros[0], poles[0])
    return moved(stop), list(map(moved, zeros[form == "c" :])), list(map(moved, poles[1:]))


def _moved(form: str, lowest_zero: Any, highest_pole: Any, y: Any) -> Any:
    origin = lowest_zero if form == "c" else 0
    return (y - origin) * (highest_pole - 1) / ((1 - origin) * (highest_pole - y))


def _near_roots(period: Real, order: int, form: str, height: Real, bits: int) -> list[acb]:
    """K is ±j·height where the argument of each of its zeros has gained one imaginary part."""
    t = period.ball(bits)
    m_1, root = _squared_modulus(order * t), _squared_modulus(t).root(4)
    integral = acb.elliptic_f(acb(height.ball(bits).atan()), acb(1 - m_1)).real
    rise = integral * arb(1).agm((1 - m_1).sqrt()) / (arb.pi() * order)
    _, (lowest,), (highest,) = _geometry(t, order, "a", 1)
    found = []
    for k in range(1 - order % 2, order, 2):
        first, _, _, fourth = acb(fmpq(k, 2 * order), rise).modular_theta(acb(0, t))
        x = first / (fourth * root)  # sn
        x = x if form == "a" else _moved(form, lowest, highest, x * x).sqrt()
        found.append(acb(-x.imag, x.real if k else 0))
    return found


def _solved(rising: Callable[[arb], arb], start: arb, bits: int) -> arb:
    """A zero below `start`, by the secant method, enclosed by a change of sign."""
    old, new = start.mid(), (start * 0.95).mid()
    before = rising(old)
    for _ in range(100):
        value = rising(new)
        if not (value > 0 or value < 0):
            break
        step = value.mid() * (new - old) / (value - before).mid()
        old, before, new = new, value, (new - step).max(new / 2).mid()
    for lost in sorted((24, bits // 4)):
        radius = (new * arb(2) ** (lost - bits)).mid()
        if rising(new - radius) < 0 < rising(new + radius):
            return arb(new, 2 * radius)
    raise Undecided


def _degree_equation(discrimination: Real, order: int, bits: int) -> list[arb]:
    return [period_ratio(1 / discrimination.ball(bits)) / order]


def _period(stop_edge: Real, order: int, form: str, bits: int) -> list[arb]:
    """The t that puts the stop band's edge there."""
    target = stop_edge.ball(bits) ** 2
    plain = period_ratio(1 / target)

    def overshoot(t: arb) -> arb:
        return (_geometry(t, order, form, 1)[0] - 1).log() - (target - 1).log()

    return [plain if form == "a" else _solved(overshoot, plain, bits)]


def _roots(t: Real, order: int, form: str, bits: int) -> list[arb]:
    stop, zeros, poles = _geometry(t.ball(bits), order, form, order // 2)
    return [stop.sqrt(), *zeros, *poles[::-1]]


def _reach(t: Real, order: int, bits: int) -> list[arb]:
    """The least K² of the stop band."""
    return [1 / _squared_modulus(order * t.ball(bits))]


def modulus_formula(nome: Any) -> Any:
    from symfilter.algebra.evaluation import jtheta

    return jtheta(2, 0, nome) ** 2 / jtheta(3, 0, nome) ** 2


def _sn_formula(order: int, index: int, nome: Any, modulus: Any) -> Any:
    from sympy import pi, sqrt

    from symfilter.algebra.evaluation import jtheta

    angle = pi * (2 * index + 1 + order % 2) / (2 * order)
    return jtheta(1, angle, nome) / (sqrt(modulus) * jtheta(4, angle, nome))


def _period_formula(given: Real, order: int, form: str | None, chain: Chain) -> list[Any]:
    """Through the nome. `given` is Ω_s; or, without a form, the least K² of the stop band."""
    from sympy import elliptic_k, exp, log, pi

    from symfilter.algebra.definitions import Z

    nome = _nome(given, order, form)
    if form in (None, "a"):
        m = chain.name("m", 1 / given if form is None else 1 / given**2)
        ratio = elliptic_k(1 - m) / elliptic_k(m) / (order if form is None else 1)
        return [-log(chain.define("q", exp(-pi * ratio), nome)) / pi]
    modulus = modulus_formula(Z)
    zero, stop = _sn_formula(order, 0, Z, modulus) ** 2, 1 / modulus**2
    edge = _in_form(form or "", stop, [zero], [stop / zero])[0]
    return [-log(chain.define_root("q", edge - chain.of(given**2), (nome, ZERO))) / pi]


def _period_of(given: Real, order: int, form: str | None) -> Real:
    ball = (
        partial(_degree_equation, given, order)
        if form is None
        else partial(_period, given, order, form)
    )
    return computed(ball, partial(_period_formula, given, order, form), 1, guard=64)[0]


def _nome(given: Real, order: int, form: str | None) -> Real:
    return exp10(-PI * _period_of(given, order, form) / LN10)


def _roots_formulas(
    t: Real, order: int, form: str, stop_edge: Real | None, chain: Chain
) -> list[Any]:
    from sympy import exp, pi, sqrt

    nome, values = exp(-pi * chain.of(t)), _geometry_of(t, order, "a", None)
    is_given = stop_edge is not None and form == "a"
    modulus = 1 / chain.of(stop_edge) if stop_edge and is_given else modulus_formula(nome)
    modulus = chain.define("k", modulus, 1 / values[0])
    zeros = [
        chain.define(f"zeta_{i + 1}", _sn_formula(order, i, nome, modulus), values[i + 1].sqrt())
        ** 2
        for i in range(order // 2)
    ]
    stop, zeros, poles = _in_form(form, modulus**-2, zeros, [1 / (modulus**2 * y) for y in zeros])
    forms = [sqrt(stop), *zeros, *poles[::-1]]
    values = _geometry_of(t, order, form, stop_edge)
    names = [f"y_{i + 1}" * (form != "a") for i in range(len(zeros))]
    names += [f"p_{i + 1}" for i in range(len(poles))]
    given = zip(["", *names], forms, values, strict=True)
    return [chain.define(name, each, value) if name else each for name, each, value in given]


def _geometry_of(t: Real, order: int, form: str, stop_edge: Real | None) -> list[Real]:
    """Ω_s; then, in y and ascending, the zeros of K and its poles."""
    count = 1 + 2 * (order // 2) - (form == "c") - (form != "a")
    formulas = partial(_roots_formulas, t, order, form, stop_edge)
    return computed(partial(_roots, t, order, form), formulas, count, 32, ahead=1280)


def _reach_formula(t: Real, order: int, chain: Chain) -> list[Any]:
    from sympy import exp, pi

    return [modulus_formula(exp(-pi * order * chain.of(t))) ** -2]


class Elliptic(NotchFamily):
    name = "elliptic"
    title = "elliptic"
    aliases = ("ellip", "cauer")
    for_equal_ends = "--form c"

    def approximate(self, order: int, goal: Goal) -> Approximation:
        form, half = "a" if order % 2 else goal.form, order // 2
        # The modulus comes from this form's edge, from form a's, or from the discrimination.
        edge_of = form if goal.stop_edge else "a" if goal.optimum_edge else None
        given = (
            goal.stop_edge or goal.optimum_edge or self.required_stop_loss(goal) / goal.edge_loss
        )
        t, stop_edge = _period_of(given, order, edge_of), given if edge_of == form else None
        geometry = _geometry_of(t, order, form, stop_edge)
        (edge,), zeros, poles = dense.chunks(geometry, 1, half - (form == "c"))
        (reach,) = computed(partial(_reach, t, order), partial(_reach_formula, t, order), 1, 32)
        top, bottom = (
            Polynomial.with_roots(zeros).shifted(form == "c"),
            Polynomial.with_roots(poles),
        )
        return Approximation(
            self,
            order,
            goal.edge_loss,
            weight=goal.edge_loss * named("A", (bottom(ONE) / top(ONE)) ** 2),
            numerator=Square(top, order % 2),
            denominator=bottom,
            transmission_zeros=tuple(poles),
            stop=Point(stop_edge or edge, goal.edge_loss * (reach if edge_of else given)),
            known=(Point(ZERO, goal.edge_loss),) if order % 2 == 0 and form != "c" else (),
            near_roots=partial(_near_roots, t, order, form),
            remark=(_FORMS if goal.is_form_given else _REMARKS).get(form, ""),
        )

    def closed_poles(self, problem: PoleProblem) -> ClosedPoles:
        from symfilter.families.elliptic_poles import inverse_of  # loads SymPy

        return inverse_of(problem).poles()

    def frequency_form(self, problem: PoleProblem, loss: Real) -> Any:
        from symfilter.families.elliptic_poles import inverse_of

        approximation = problem.approximation
        if (
            approximation.order == 1
            or approximation.stop is None
            or loss >= approximation.stop.loss
        ):
            return super().frequency_form(problem, loss)
        return inverse_of(problem).frequency(loss)

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        assert approximation.stop is not None
        stop = defined(chain, "Omega_s", approximation.stop.frequency)
        quotient = quotient_steps(approximation, chain)
        forms = [each.exact for each in quotient if each.exact is not None]
        own = [each for each in chain.needed_for(forms) if each.name not in ("epsilon", "Omega_s")]
        squares = (
            "A bilinear substitution in `Omega^2`, which keeps both edges, moves their squares to "
            "`y_i` and `p_i`."
            if approximation.remark
            else "The squares of the poles, ascending, are `p_i`."
        )
        nome = (
            "The nome is the one that then leaves the stop-band edge where it is asked for."
            if any(each.name == "q" and each.root_of is not None for each in own)
            else "The specification fixes one of the two moduli. Its square is the parameter `m` "
            "of the complete elliptic integral `elliptic_k(m)`."
        )
        lead = Prose(
            "`K` is the elliptic rational function, with a modulus `k` whose nome is `q`. Its "
            "zeros `zeta_i` are values of Jacobi's sn, at steps of `2/N` of a quarter period, and "
            f"it has a pole at each `1/(k*zeta_i)`. {squares} The factor `A` makes `K(1)^2 = 1`. "
            f"By the degree equation, the modulus `1/abs(K(Omega_s))` has the nome `q^N`. {nome} "
            "In Jacobi's theta functions `jtheta(n, v, q)`:"
        )
        # A modulus that is a fraction has no definition, and is then 1/Ω_s.
        modulus = (
            []
            if approximation.remark or "k" in [each.name for each in own]
            else [Equation("", "k", "1/Omega_s")]
        )
        return [
            lead,
            *modulus,
            *told(chain, own),
            Prose("Then the stop band begins at [[0]], and", [stop]),
            *quotient,
        ]
