"""Functions and polynomials built from chosen roots give those roots back, however close."""

import random
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import acb_poly, fmpq_poly
from judges import mp
from scipy import signal

from symfilter import design, exact, hurwitz_factor
from symfilter.algebra.marching import marched
from symfilter.algebra.polynomial import Pencil, Polynomial
from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real_roots import root_between
from symfilter.families.bessel import bessel_polynomial
from symfilter.families.legendre import optimum_l

S = sympy.Symbol("s")


def test_two_transmission_zeros_that_share_21_digits(cli):
    typed = "--family custom --characteristic w^5/((w^2-5.3)^2-2e-44) --realize none --digits 30"
    out = cli(f"design {typed}")[1]
    assert out.count("2.30217288664426764419481087166") == 1
    assert out.count("2.30217288664426764419487230118") == 1


def test_named_roots_that_share_25_digits():
    factor = hurwitz_factor("((1-s^2)^2-2e-50)*(3-s^2)+1e-60").expression
    assert str(factor.subs(S, 0).evalf(40)).startswith("1.732050807568877293527446341")
    assert len({str(root) for root in factor.atoms() if hasattr(root, "place")}) == 3


def test_an_interval_with_three_roots_names_none():
    cubic = Pencil(Polynomial(fmpq_poly([-6, 11, -6, 1])), exact(0))
    with pytest.raises(AssertionError, match="exactly one"):
        root_between(cubic, exact("0.5"), exact("3.5")).decimal()


def clustered(chance):
    """Factors in y as text, and their roots: fractions, and surds that no factoring parts."""
    factors, roots = [], []
    for tenths in chance.sample(range(12, 60), 2):
        centre, gap = mpmath.mpf(tenths) / 10, chance.choice([3, 17, 22, 40, 60])
        near = f"(y - {tenths}/10)"
        step = mpmath.mpf(10) ** -gap
        text, offsets = chance.choice(
            [
                (f"{near}*({near} - 1e-{gap})", [0, 1]),
                (f"({near}^2 - 2e-{2 * gap})", [-mpmath.sqrt(2), mpmath.sqrt(2)]),
                (f"{near}*({near}^2 - 3e-{2 * gap})", [-mpmath.sqrt(3), 0, mpmath.sqrt(3)]),
                (
                    f"({near}^3 - 3e-{2 * gap}*{near} + 1e-{3 * gap})",
                    [2 * mpmath.cospi(mpmath.mpf(k) / 9) for k in (2, 4, 8)],
                ),
            ]
        )
        factors.append(text)
        roots += [mpmath.sqrt(centre + step * offset) for offset in offsets]
    return "*".join(factors), sorted(roots)


def assert_same(found, roots):
    assert len(found) == len(roots)
    assert all(abs(a - b) < 1e-90 for a, b in zip(sorted(found), roots, strict=True))


@pytest.mark.parametrize("seed", range(12))
def test_transmission_zeros_come_back(seed):
    with mpmath.workdps(100):
        text, roots = clustered(random.Random(seed))
        typed = f"w^{2 * len(roots) + 1}/({text.replace('y', 'w^2')})"
        zeros = design("custom", characteristic=typed, realize="none").zeros[::2]
        assert_same([mp(zero.im) for zero in zeros], roots)
        assert_same([mpmath.mpf(zero.im.exact.evalf(100)) for zero in zeros], roots)
        assert len({zero.im.exact for zero in zeros}) == len(roots)


@pytest.mark.parametrize("seed", range(12))
def test_hurwitz_roots_come_back(seed):
    with mpmath.workdps(100):
        text, roots = clustered(random.Random(seed))
        factor = hurwitz_factor(text.replace("y", "s^2"))
        assert_same([-mp(root.re) for root in factor.roots], roots)
        at_one = factor.expression.subs(S, 1).evalf(100)
        assert abs(mpmath.mpf(sympy.re(at_one)) / mpmath.fprod(1 + r for r in roots) - 1) < 1e-90


@pytest.mark.parametrize("gap", [10, 25, 60])
def test_close_complex_roots_come_back(gap):
    shift = Fraction(1, 10**gap)
    sections = [S**2 + S + 2 + sympy.Rational(k * shift) for k in range(3)]
    squared = sympy.expand(sympy.prod(each * each.subs(S, -S) for each in sections))
    upper = [root for root in hurwitz_factor(squared).roots if root.im > 0]
    assert sorted((root.im**2).rounded(80) for root in upper) == [
        exact(Fraction(7, 4) + k * shift).rounded(80) for k in range(3)
    ]


@pytest.mark.parametrize("order", [1, 2, 7, 24])
def test_roots_along_a_curve_are_found_one_after_another(order):
    with WorkingPrecision(256):
        theta = acb_poly(bessel_polynomial(order))
    upper = [pole for pole in signal.besselap(order, "delay")[1] if pole.imag > -1e-9]
    assert marched(theta, 1) == pytest.approx(sorted(upper, key=lambda pole: pole.imag), rel=1e-9)


@pytest.mark.parametrize(("order", "level"), [(40, 1), (72, 400), (91, 1)])
def test_the_march_is_not_lost_where_the_polynomial_is_flat(order, level):
    polynomial = optimum_l(order) + level
    with WorkingPrecision(512):
        found = marched(acb_poly(polynomial), 0.01)
        upper = [complex(z) for z, _ in polynomial.complex_roots() if z.imag >= 0]
    assert sorted(found, key=abs) == pytest.approx(sorted(upper, key=abs), rel=1e-9)
