"""What holds as the order grows: the attenuation, the poles and the order for a specification."""

import math

from symfilter.derivation.paper.theorems import lemma, paragraph, proof, theorem
from symfilter.notation.steps import Equation, Figure, Item, Prose, Stage
from symfilter.options import PolesOptions
from symfilter.research.asymptotics import BETA, ratio_to_chebyshev, runge_point

_POTENTIAL: list[Item] = [
    Prose(
        "Let `Q` be the closed first quadrant. Logarithms there are principal, and on the real "
        "axis they are limits from above; `ln(V(x))` is the sum of those of the factors. The zeros "
        "of `V`, scaled to fill the segment from `-1` to 1, have the potential"
    ),
    Equation(
        "potential",
        "Phi(z)",
        "integral(ln(z - tau)/2, tau, -1, 1) + 1 - ln(2)",
        exact="((z + 1)*ln(z + 1) - (z - 1)*ln(z - 1))/2 - ln(2)",
    ),
    Prose(
        "with `prime(Phi, z) = acoth(z)`. Write `U = re(Phi)`. The curve `U = 0` bounds the region "
        "in which a function must be analytic for its interpolants in evenly spaced points to "
        "converge on the whole segment: it is Runge's curve [[trefethen]]."
    ),
    lemma(
        "curve",
        "On a bounded part of `Q`, `abs(Phi(a) - Phi(b))/abs(a - b)` has a positive lower bound. "
        "For `0 <= theta <= pi/2`, just one `zeta(theta)` in `Q` has `Phi(zeta) = j*theta`. These "
        f"points run along Runge's curve from 1 to `{runge_point(math.pi / 2).imag:.10f}*j`.",
    ),
    proof(
        "In `Q`, the real part of `prime(Phi, z)` is `ln(abs((z + 1)/(z - 1)))/2 >= 0`. Its "
        "imaginary part is minus half the angle that the segment subtends at `z`, so it lies "
        "between `-pi/2` and 0. They never vanish together, and are continuous but at 1, where "
        "the real part tends to infinity. So the real part of `(1 + "
        "j)*prime(Phi, z)` has a positive lower bound on a bounded set. The difference quotient is "
        "the mean of `prime(Phi, z)` on the line from `a` to `b`, which gives the first claim. "
        "Also `U` grows with `re(z)`, and grows without bound with `im(z)`, at a rate of `pi/2` at "
        "most. As `U < 0` from 0 up to 1, where it vanishes, its zeros in `Q` form a continuous "
        "arc with one point above each of these. Along it `im(Phi)` goes from 0 to `pi/2`, and by "
        "the first claim takes no value twice."
    ),
    lemma(
        "midpoint",
        "Let `x = N*z/2` be in `Q` and no zero of `V`. Let `d` be its distance from the segment "
        "from `-N/2` to `N/2`, and let",
        Equation("", "E", "ln(V(x)) - N*(Phi(z) + ln(N) - 1)"),
        "Then `abs(E) <= pi/(8*d)` if `d > 0`. For every `d`, `abs(im(E)) <= pi` and `re(E) <= "
        "9*pi/8`.",
    ),
    proof(
        "The zeros of `V` are the midpoints of the `N` unit cells of that segment, and `E` is the "
        "error of the midpoint rule for the integral of `ln(x - tau)` over it. On a cell the error "
        "is at most an eighth of the integral of the size of the second derivative, which is "
        "`1/abs(x - tau)^2`. Over the segment that integrates to `pi/d` at most. The imaginary "
        "part of the integrand is monotonic, and varies by `pi` at most, which bounds its error. "
        "For the last claim, move `x` to `x + j`. Then `abs(V)` grows, `N*U(z)` grows by `pi` at "
        "most, and `d >= 1`."
    ),
    Prose(
        f"With Euler's constant `gamma`, and the root `beta ~ {BETA:.6f}` of `beta*exp(beta) = "
        "1/e`, put"
    ),
    Equation("", "h", "ln(N) + gamma"),
    Equation("", "B", "ln(e*h*sqrt(N/(2*pi)))"),
    Equation("", "kappa", "1 - 2*beta/h"),
    lemma(
        "constants",
        "As `N` grows,",
        Equation("", "e*h*D/factorial(N - 1)", "1 + O(1/h^2)"),
        Equation("", "x_D", "(N - 1)/2 + beta/h + O(1/h^3)"),
    ),
    proof(
        "By [[v]], about the last zero,",
        Equation(
            "", "V((N - 1)/2 + delta)", "factorial(N - 1)*delta*product(1 + delta/k, k, 1, N - 1)"
        ),
        "Let `H = h + O(1/N)` be the sum of the `1/k`. The product is `exp(delta*H + O(delta^2))` "
        "for `abs(delta) <= 1/2`, and at most `exp(delta*H)` for `delta > -1`. So in the last gap "
        "`abs(V) <= factorial(N - 1)/(e*H)`, and `delta = -1/H` attains that within a factor `1 + "
        "O(1/h^2)`. This gives `D`. At `x_D` the product exceeds 1, so `0 < delta <= 1/(e*H)`, and "
        "`delta*H*exp(delta*H) = 1/e + O(1/h^2)`. Hence `delta*H = beta + O(1/h^2)`.",
    ),
    Prose(
        "By [[constants]] and Stirling's formula [[dlmf]], `N*(ln(N) - 1) - ln(D) = B + O(1/h^2)`. "
        "So for `Omega` in `Q`, with the `E` of [[midpoint]] at `x = x_D*Omega`,"
    ),
    Equation("master", "ln(K(Omega))", "N*Phi(z) + B + E + O(1/h^2)"),
    Equation("stretch", "z", "2*x_D*Omega/N", exact="Omega*(1 - kappa/N + O(1/(N*h^3)))"),
    Prose("where neither error term depends on `Omega`."),
]

_POLES: list[Item] = [
    theorem(
        "limit",
        "Fix `epsilon > 0`, and let `theta_k = (2*k - 1)*pi/(2*N)` and `zeta_k = zeta(theta_k)`. "
        "The poles on and above the real axis can be numbered `s_k = j*Omega_k`, for `1 <= k <= (N "
        "+ 1)/2`, so that uniformly in `k`",
        Equation("first-term", "Omega_k", "zeta_k + O(h/N)"),
        "Uniformly for `theta_k` above any fixed positive angle,",
        Equation(
            "next-term",
            "Omega_k",
            "zeta_k + (kappa*zeta_k - (B + ln(epsilon))/acoth(zeta_k))/N + O(1/(N*h^2))",
        ),
    ),
    proof(
        paragraph(
            "In the upper half-plane the derivative of `ln(V(x))` has a negative imaginary part, "
            "and so has its mean on any line. So `ln(V(x))` is one to one there. Its imaginary "
            "part lies between 0 and `N*pi`. The equation [[poles]] has `N` roots there, "
            "simple by the proof of [[continues]], "
            "and at each `ln(V(x)) = ln(D/epsilon) + j*N*theta_k` for some `k` from 1 to `N`. So "
            "there is just one for each `k`. The imaginary part falls as `re(x)` grows, and is "
            "`N*pi/2` on the imaginary axis, so the roots with `theta_k <= pi/2` are those in `Q`."
        ),
        "Let `z_k` belong to `Omega_k` as in [[stretch]]. By [[master]],",
        Equation("at-a-pole", "N*Phi(z_k)", "j*N*theta_k - B - ln(epsilon) - E + O(1/h^2)"),
        paragraph(
            "Here `B = O(h)`. If `d >= 1`, then `E` is bounded. If `d < 1`, then `im(E)` is "
            "bounded and `re(E)` is bounded above, which gives `N*U(z_k) >= -O(h)`; and by the way "
            "in which `U` grows, `N*U(z_k) <= N*U(1 + 2/N) + pi = O(h)`. In both cases `Phi(z_k) = "
            "j*theta_k + O(h/N)`. So the `z_k` are bounded, and [[curve]] gives `z_k = zeta_k + "
            "O(h/N)`. With [[stretch]], that is [[first-term]]."
        ),
        "Above a fixed angle, `zeta_k` keeps a positive distance from the segment, and then so "
        "does `z_k`. There `E = O(1/N)` and `Phi(z_k) = j*theta_k + (z_k - zeta_k)*acoth(zeta_k) + "
        "O(h^2/N^2)`. Put this in [[at-a-pole]], and use [[stretch]] again.",
    ),
    Prose(
        "So the limit does not depend on the ripple, which enters only the next term. As `B` grows "
        "like `ln(N)/2`, the rate in [[first-term]] cannot be improved. By [[next-term]], the "
        "poles away from the edge of the pass band end up inside the curve; but at a small ripple "
        "that takes a high order. See [[runge]]."
    ),
    Figure(
        "runge",
        "Poles on and above the real axis, against Runge's curve. Left: three orders at 1 dB of "
        "ripple. Right: three ripples at order 50.",
        [
            {f"$N = {order}$": PolesOptions(order=order, amax=1) for order in (7, 21, 100)},
            {f"{amax} dB": PolesOptions(order=50, amax=amax) for amax in ("0.001", "0.1", "10")},
        ],
    ),
]

_ORDER: list[Item] = [
    Prose(
        "Fix a stop-band edge `Omega_s > 1`. With `B` and `kappa` taken as functions of a real "
        "`N`, let `C(N) = B - kappa*Omega_s*acoth(Omega_s)`."
    ),
    lemma("attenuation", "As `N` grows, `ln(K(Omega_s)) = N*U(Omega_s) + C(N) + O(1/h^2)`."),
    proof(
        "In [[master]], `d` grows like `N`, so `E = O(1/N)`. Expand `Phi` about `Omega_s`, by "
        "[[stretch]]."
    ),
    Prose(
        "As `K` rises beyond 1, an "
        "attenuation of `A_min` decibels beyond `Omega_s` means `K(Omega_s) >= g`, where `g = "
        "sqrt(10^(A_min/10) - 1)/epsilon`. Let `N_P` be the least Pascal order that gives it, and "
        "`N_C = ceil(acosh(g)/acosh(Omega_s))` the least Chebyshev order. Two substitutions give "
        "the estimate `nu_2`:"
    ),
    Equation("", "nu_0", "ln(g)/U(Omega_s)"),
    Equation("", "nu_1", "nu_0 - C(nu_0)/U(Omega_s)"),
    Equation("estimate", "nu_2", "nu_0 - C(nu_1)/U(Omega_s)"),
    theorem(
        "order",
        "As `g` grows, `N_P = ceil(nu_2 + O(1/(ln(nu_0))^2))`, and",
        Equation(
            "ratio",
            "N_P/N_C",
            "L*(1 - (ln(nu_0)/2 + ln(ln(nu_0)) + O(1))/ln(g))",
        ),
        "where `L = acosh(Omega_s)/U(Omega_s) > 1`. So `N_P - N_C` is unbounded at every "
        "`Omega_s`.",
    ),
    proof(
        "`N_P` grows without bound with `g`. At the order `N_P` we have `K(Omega_s) >= g`, and at "
        "`N_P - 1` we have not. Since `C(N) = ln(N)/2 + ln(ln(N)) + O(1)`, [[attenuation]] puts "
        "both orders within `O(ln(nu_0))` of `nu_0`, and `nu_1` is there too. As `prime(C, N) = "
        "O(1/N)`, the three values of `C` differ by `O(ln(nu_0)/nu_0)`. The same two inequalities "
        "now read `N_P >= nu_2 - O(1/h^2)` and `N_P - 1 < nu_2 + O(1/h^2)`, with `h` near "
        "`ln(nu_0)`. That is the first claim. Dividing by `N_C = ln(g)/acosh(Omega_s) + O(1)` "
        "gives [[ratio]]. Last, `U` and `acosh(Omega)` both vanish at 1, and beyond it `U` has the "
        "smaller derivative, because `acoth(Omega) = asinh(1/sqrt(Omega^2 - 1)) < 1/sqrt(Omega^2 "
        "- 1)`."
    ),
    Prose(
        "For `Omega_s` = 1.05, 1.2 and 2 the limits `L` are {:.4f}, {:.4f} and {:.4f}.".format(
            *map(ratio_to_chebyshev, (1.05, 1.2, 2))
        )
    ),
]


def asymptotic_stages() -> list[Stage]:
    return [
        Stage("Proved as the order grows: the characteristic function", _POTENTIAL),
        Stage("Proved as the order grows: the poles tend to Runge's curve", _POLES),
        Stage("Proved as the order grows: the order for a specification", _ORDER),
    ]
