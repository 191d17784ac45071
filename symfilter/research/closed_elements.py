"""Ladder elements in closed form, in the ripple and the terminations."""

from typing import Any

import sympy

from symfilter.algebra import dense
from symfilter.errors import InputError
from symfilter.research.closed_poles import ellipse
from symfilter.research.formula import EPSILON, Formula
from symfilter.synthesis.cauer import ladder_divisions

RS = sympy.Symbol("R_s", positive=True)


def closed_quotients(
    formula: Formula, family: str, order: int, dc_value: Any, at_limit: bool
) -> list[Any]:
    """The quotients g_k from the source, for a 1 ohm load and left reflection zeros.

    `dc_value` is K(0)². A series arm is L = g·R_s and a shunt arm C = g/R_s.
    """
    if family not in ("butterworth", "chebyshev") and (family != "pascal" or order > 4):
        raise InputError(
            "closed forms of the elements are known for Butterworth, Chebyshev, and Pascal up to "
            f"order 4, not for {family} of order {order}: `design` gives the digits"
        )
    floor = 1 - 4 * RS * (1 + dc_value * EPSILON**2) / (1 + RS) ** 2
    delta = formula.define("delta", sympy.S.Zero if at_limit else sympy.sqrt(floor))
    if family == "pascal" and order == 4:
        e, f = _quartic(formula, 1 / EPSILON, "e"), _quartic(formula, delta / EPSILON, "f")
        return _divided(formula, dense.add(e, f), dense.subtract(e, f)[:-1])
    # Takahasi's recurrence; Pascal's first three orders are Chebyshev's.
    xi, _ = ellipse(formula, family, order, 1 / EPSILON, "xi")
    eta, _ = ellipse(formula, family, order, delta / EPSILON, "eta")
    step = sympy.pi / (2 * order)
    quotients = [formula.define("g_1", 2 * sympy.sin(step) / (xi - eta))]
    for k in range(1, order):
        spacing = xi**2 + eta**2 - 2 * xi * eta * sympy.cos(2 * k * step)
        spacing += 0 if family == "butterworth" else sympy.sin(2 * k * step) ** 2
        sines = 4 * sympy.sin((2 * k - 1) * step) * sympy.sin((2 * k + 1) * step)
        quotients.append(formula.define(f"g_{k + 1}", sines / (spacing * quotients[-1])))
    return quotients


def _quartic(formula: Formula, level: Any, tag: str) -> list[Any]:
    """The Hurwitz factor of K² + level² for Pascal's order 4, in real radicals.

    Its roots have -s² = (5 ± 4√(1 + j·level))/(5 + 4√2), and the root inside is a + jb.
    """
    size = formula.define(f"m_{tag}", sympy.sqrt(1 + level**2))
    a = formula.define(f"a_{tag}", sympy.sqrt((size + 1) / 2))
    scale, sections = 5 + 4 * sympy.sqrt(2), []
    for k, sign in ((1, 1), (2, -1)):
        beta = formula.define(f"beta_{tag}_{k}", sympy.sqrt(25 + sign * 40 * a + 16 * size) / scale)
        damping = sympy.sqrt(2 * beta - 2 * (5 + sign * 4 * a) / scale) if level != 0 else level
        sections.append([beta, formula.define(f"alpha_{tag}_{k}", damping), sympy.S.One])
    return [formula.define(f"{tag}_{k}", c) for k, c in enumerate(dense.product(sections))]


def _divided(formula: Formula, upper: list[Any], lower: list[Any]) -> list[Any]:
    """The engine's own Cauer divisions, over symbols, naming each remainder."""
    quotients = []
    for k in range(1, len(upper)):
        quotient, remainder = next(ladder_divisions(upper, lower))
        quotients.append(formula.define(f"g_{k}", quotient))
        named = (sympy.S.One * c.subs(quotient, quotients[-1]) for c in remainder)
        upper, lower = lower, [formula.define(f"u_{k + 1}_{i}", c) for i, c in enumerate(named)]
    return quotients
