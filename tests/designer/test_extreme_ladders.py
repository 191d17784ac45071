"""Pascal ladders against the textbook route in mpmath, which shares no code with the engine."""

import mpmath
import numpy as np
import pytest
from judges import rounded, values

from symfilter import design


def roots(coefficients):
    return mpmath.polyroots(list(coefficients), maxsteps=2000, extraprec=600)


def from_roots(points):
    product = np.array([mpmath.mpf(1)])
    for point in points:
        product = np.convolve(product, np.array([1, -point]))
    return np.array([mpmath.re(c) for c in product])


def largest_real(points):
    return max(z.real for z in points if abs(z.imag) < 1e-40)


def pascal_ladder(order, amax, rs, rl):
    """With left reflection zeros, from the source."""
    v = from_roots(mpmath.mpf(2 * k + 1 - order) / 2 for k in range(order))
    depth = -np.polyval(v, largest_real(roots(v[:-1] * np.arange(order, 0, -1))))
    edge = mpmath.findroot(lambda x: np.polyval(v, x) - depth, order / 2, tol=1e-290, maxsteps=200)
    k = v * np.array([edge**n for n in range(order, -1, -1)]) / depth
    k *= mpmath.sqrt(10 ** (amax / 10) - 1)
    floor = mpmath.sqrt(1 - 4 * rs * rl / (rs + rl) ** 2 * (1 + k[-1] ** 2))

    def hurwitz(level):
        above = roots([*k[:-1], k[-1] + 1j * level])
        return from_roots(mpmath.mpc(-abs(w.imag), w.real) for w in above)

    upper, lower = hurwitz(1) + hurwitz(floor), (hurwitz(1) - hurwitz(floor))[1:]
    elements = []
    for n in range(order):
        g = upper[0] / lower[0]
        elements.append(g * rs if (n % 2 == 0) == (rs < rl) else g / rs)
        upper, lower = lower, (upper - g * np.append(lower, 0))[2:]
    return elements


@pytest.mark.parametrize(
    ("order", "amax", "rs", "rl"),
    [
        (5, "1e-30", "1", "2"),
        (7, "1e-12", "1e-20", "1"),
        (9, "0.5", "1.000000000000000000001", "1"),
        (6, "1e-9", "1e15", "1e-15"),
        (7, "200", "3", "1"),
        (8, "100", "1e-12", "1"),
        (11, "300", "1e30", "1"),
    ],
)
def test_extreme_ripples_and_terminations(order, amax, rs, rl):
    with mpmath.workdps(300):
        expected = pascal_ladder(order, *map(mpmath.mpf, (amax, rs, rl)))
        texts = [mpmath.nstr(value, 60) for value in expected]
    found = values(design(order=order, amax=amax, rs=rs, rl=rl, digits=40))
    assert [rounded(text, 40) for text in found] == [rounded(text, 40) for text in texts]


def attenuation(ladder, omega):
    """In dB, from the elements' digits alone."""
    voltage, current = mpmath.mpf(ladder.rl.decimal(90)), 1
    for arm in reversed(ladder.arms):
        main, *trap = (1j * omega * mpmath.mpf(x.value.decimal(90)) for x in arm.network.elements())
        immittance = 1 / (1 / main + sum(trap))
        if arm.position == "series":
            voltage += immittance * current
        else:
            current += immittance * voltage
    rs, rl = (mpmath.mpf(end.decimal(90)) for end in (ladder.rs, ladder.rl))
    return 10 * mpmath.log10(abs(voltage + rs * current) ** 2 / (4 * rs * rl))


@pytest.mark.parametrize(
    ("family", "order", "stop"),
    [
        ("elliptic", 81, {"stopband": "1.01"}),
        ("elliptic", 40, {"stopband": "1.2"}),
        ("elliptic", 75, {"amin": 60}),  # its two edges are 1e-15 apart
        ("inverse-chebyshev", 61, {"stopband": 3}),
    ],
)
def test_long_ladders_with_finite_zeros_keep_both_edges(family, order, stop):
    result = design(family, order=order, amax="0.1", **stop)
    with mpmath.workdps(150):
        for edges in (("1", "0.1"), (result.stop_edge.decimal(90), result.amin.decimal(90))):
            omega, expected = map(mpmath.mpf, edges)
            assert abs(attenuation(result.ladder, omega) / expected - 1) < 1e-45
