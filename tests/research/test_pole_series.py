"""The series of the Pascal poles, and the differential equation that continues it."""

import json
from fractions import Fraction
from math import factorial, perm

import mpmath
import pytest
import sympy
from hypothesis import given, strategies as st
from judges import mp

from symfilter import InputError, design, pascal_polynomial, poles
from symfilter.research.series import general_coefficients


@pytest.mark.parametrize("order", [6, 15, 40])
def test_the_extrema_grow_outward(order):
    x = sympy.Symbol("x")
    monic = sympy.Poly(
        sympy.prod(x - sympy.Rational(order + 1, 2) + k for k in range(1, order + 1))
    )
    places = [(a + b) / 2 for (a, b), _ in monic.diff().intervals(eps=1e-9, inf=0)]
    heights = [abs(monic(place)) for place in places]
    assert len(heights) == order // 2 and heights == sorted(set(heights))


@given(st.integers(1, 14), st.decimals("0.001", "3", places=3), st.integers(1, 40))
def test_the_series_stays_within_its_bound(order, amax, terms):
    study = poles(order=order, amax=amax, series=terms)
    upper = [pole for pole in study.poles if pole.im >= 0]
    with mpmath.workdps(200):
        for pole, partial in zip(upper, study.series.poles, strict=True):
            assert mpmath.hypot(mp(pole.re) - mp(partial.re), mp(pole.im) - mp(partial.im)) <= mp(
                study.series.bound
            )


def test_series_coefficients_and_region():
    five, seven = (poles(order=n, series=4).series.coefficients for n in (5, 7))
    assert (five[:2], seven[:2]) == ((1, Fraction(1, 5)), (2, 1))
    for order in (4, 5, 12):
        general = [c.subs("N", order) for c in general_coefficients(4)]
        assert general == [c.exact for c in poles(order=order, series=4).series.coefficients]
    assert poles(order=5, amax=0.5, series=150).series.bound < Fraction(1, 10**25)
    with pytest.raises(InputError, match=r"under 3\.0103 dB"):
        poles(order=5, amax=4, series=10)


def equation_of(order):
    return poles(order=order, differential_equation=True).differential_equation.coefficients


@pytest.mark.parametrize("order", range(1, 10))
def test_the_equation_annihilates_the_series(order):
    """Its term in w^(1-2m) is a multiple of u^((2m-1)/(2N)), and those N terms apart interact."""
    terms = [1, *poles(order=order, series=12 * order).series.coefficients]
    equation, sums = equation_of(order), {}
    assert len(equation) - 1 == order - (order % 2 if order > 1 else 0)
    for m, c in enumerate(terms):
        power = Fraction(2 * m - 1, 2 * order)
        term = Fraction(str(getattr(c, "rational", c))) / (-(factorial(order) ** 2)) ** (m // order)
        for k, polynomial in enumerate(equation):
            for i, coefficient in enumerate(polynomial):
                sums[power - k + i] = sums.get(power - k + i, 0) + coefficient * term
            term *= power - k
    assert not any(total for power, total in sums.items() if power < 11)
    assert order == 1 or any(sums.values())  # the cut series itself is no solution


def taylor_step(equation, start, values, step):
    """The function and its derivatives at start + step, by the equation's own recurrence."""
    order, series = len(values), [v / factorial(k) for k, v in enumerate(values)]
    shifted = [
        [
            sum(c * mpmath.binomial(i, k) * start ** (i - k) for i, c in enumerate(p[k:], k))
            for k in range(len(p))
        ]
        for p in equation
    ]
    for n in range(70):
        known = sum(
            c * series[n - i + k] * perm(n - i + k, k)
            for k, p in enumerate(shifted)
            for i, c in enumerate(p[: n + 1])
            if (k, i) != (order, 0)
        )
        series.append(-known / (shifted[order][0] * perm(n + order, order)))
    return [
        sum(c * perm(n, k) * step ** (n - k) for n, c in enumerate(series[k:], k))
        for k in range(order)
    ]


@pytest.mark.parametrize("order", [4, 5])
def test_the_equation_carries_a_pole_past_the_reach_of_the_series(order):
    ends = [design(order=order, amax=amax, realize="none") for amax in (1, 12)]
    with mpmath.workdps(60):
        u, last = (mp(each.ripple_factor) ** 2 for each in ends)
        pole, goal = (mpmath.mpc(mp(each.poles[-1].re), mp(each.poles[-1].im)) for each in ends)
        in_s = [mp(c) for c in reversed(pascal_polynomial(order).coefficients)]

        def at(v):
            return mpmath.findroot(lambda s: 1 + v * mpmath.polyval(in_s, s / 1j) ** 2, pole)

        values = list(mpmath.diffs(at, u, len(equation_of(order)) - 2))
        while u < last:
            step = min(u / 3, last - u)
            values, u = taylor_step(equation_of(order), u, values, step), u + step
        assert abs(values[0] - goal) < 1e-20


def test_the_equation_in_json_and_its_limit(cli):
    data = json.loads(cli("poles --order 8 --ode --format json")[1])["differential_equation"]
    leading = sympy.Poly([int(c) for c in data["coefficients"][-1][::-1]], sympy.Symbol("u"))
    positive = [root for root in leading.real_roots() if root > 0]
    assert list(map(float, data["apparent_singularities"])) == pytest.approx(
        list(map(float, positive))
    )
    assert data["order"] == 8 and len(positive) == 2
    with pytest.raises(InputError, match="up to order 12"):
        poles(order=13, differential_equation=True)
