"""The script that a user would write with mpmath: Pascal, 0.5 dB, R_s = 0.5. It proves nothing.

Usage: python plain.py ORDER DIGITS. It prints the elements, then the seconds taken.
"""

import sys
import time

from mpmath import findroot, mp, mpf, nstr, polyroots, polyval


def multiply(a, b):
    product = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for k, y in enumerate(b):
            product[i + k] += x * y
    return product


def ladder(order, digits):
    """For an odd order. Coefficients have the highest power first."""
    mp.dps = digits + 3 * order + 10  # with 2N spare digits, the last ones are wrong at order 51
    monic = [mpf(1)]
    for k in range(order):
        monic = multiply(monic, [1, k - mpf(order - 1) / 2])
    last = mpf(order - 1) / 2
    slope = [c * (order - k) for k, c in enumerate(monic[:-1])]
    how = {"solver": "illinois", "verify": False, "maxsteps": 1000}
    depth = -polyval(monic, findroot(lambda x: polyval(slope, x), (last - 0.6, last), **how))
    edge = findroot(lambda x: polyval(monic, x) / depth - 1, (last, last + 0.5), **how)
    k_of_s = [abs(c) * edge ** (order - k) / depth for k, c in enumerate(monic)]
    loss = [-c * (10 ** mpf("0.05") - 1) for c in multiply(k_of_s, k_of_s)]

    def hurwitz(level):
        factor = [1]
        for root in polyroots([*loss[:-1], level], maxsteps=2000, extraprec=4 * order + 50):
            if root.real < 0:
                factor = multiply(factor, [1, -root])
        return [c.real for c in factor]

    e, f = hurwitz(1), hurwitz(mpf(1) / 9)
    top = [a + b for a, b in zip(e, f, strict=True)]
    bottom = [a - b for a, b in zip(e, f, strict=True)][1:]
    for k in range(order):
        g = top[0] / bottom[0]
        yield nstr(g * 2 if k % 2 else g / 2, digits, strip_zeros=False)
        top, bottom = bottom, [a - g * b for a, b in zip(top, [*bottom, 0], strict=True)][2:]


if __name__ == "__main__":
    start = time.perf_counter()
    elements = list(ladder(int(sys.argv[1]), int(sys.argv[2])))
    print(*elements, time.perf_counter() - start, sep="\n")
