"""A paper on the poles of the Pascal approximation. The engine derives its formulas and tables."""

from functools import cache

from symfilter.derivation.paper.asymptotic import asymptotic_stages
from symfilter.derivation.paper.by_computation import computed_stages
from symfilter.derivation.paper.each_order import algebraic_stages, radical_appendices
from symfilter.notation.steps import Equation, Item, Prose, Source, Stage

TITLE = "The poles of the Pascal approximation"

_ABSTRACT = (
    "The modified Pascal approximation is a low-pass filter whose reflection zeros are evenly "
    "spaced. We show that its poles have a formula in radicals of the ripple at the orders 1, 2, "
    "3, 4, 6 and 8, and at no other. At every order they are the sums of one series, for a ripple "
    "under 3 dB, and they satisfy a linear differential equation with integer polynomial "
    "coefficients, which continues them to every ripple. As the order grows they tend to the curve "
    "of Runge's phenomenon, whatever the ripple; we give the rate and the next term. The same "
    "expansion gives an explicit estimate of the order for a specification, and shows that the "
    "ratio of that order to Chebyshev's tends to a constant above 1. So their difference "
    "is unbounded at every stop-band edge, against a published bound of two."
)
_SOURCES = {
    "thesis": "G. V. Kasapoglou, Design and implementation of a band-pass filter with the Pascal "
    "approximation at microwave frequencies (in Greek), MSc thesis, University of Athens, 2017.",
    "bostan": "A. Bostan, F. Chyzak, G. Lecerf, B. Salvy and É. Schost, Differential equations for "
    "algebraic functions, arXiv:cs/0703121, 2007.",
    "trefethen": "L. N. Trefethen, Approximation Theory and Approximation Practice, SIAM, 2013, "
    "chapter 13.",
    "dlmf": "NIST Digital Library of Mathematical Functions, section 5.11, dlmf.nist.gov/5.11.",
    "gupta": "S. Gupta, On Tate's proof of a theorem of Dedekind, Open Journal of Discrete "
    "Mathematics 8 (2018), 73–78.",
}
_SETTING: list[Item] = [
    Prose(
        "Kasapoglou [[thesis]] describes the modified Pascal approximation, and credits it to "
        "Dimopoulos and Sarri. For an order `N`, let"
    ),
    Equation(
        "v",
        "V(x)",
        "product(x - (N + 1)/2 + k, k, 1, N)",
        exact="Gamma(x + (N + 1)/2)/Gamma(x - (N - 1)/2)",
    ),
    Prose(
        "which has `N` zeros one unit apart, placed evenly about the origin. Let `D` be the size "
        "of its outermost extremum, and `x_D` the largest root of `V(x) = D`; for `N = 1` take "
        "both as 1. The filter has the squared gain `1/(1 + epsilon^2*K(Omega)^2)` at the "
        "frequency `Omega`, where `K(Omega) = V(x_D*Omega)/D`. The ripple in its pass band "
        "`abs(Omega) <= 1` is `A_max = 10*log10(1 + epsilon^2)` decibels. Its poles are the points "
        "`s = j*x/x_D` of the left half-plane, with `j^2 = -1` and"
    ),
    Equation("poles", "V(x)^2", "-D^2/epsilon^2"),
    Prose(
        "The thesis knows no analytic expression for them above order 3, and finds the order by "
        "search. It states that the order exceeds Chebyshev's by two at most, and cites Dimopoulos "
        "and Sarri for that; we have not seen their paper, which may claim it for a range only. We "
        "take up these three points with classical tools, and claim no priority. Each heading says "
        "whether its results are proved, for all orders or as the order grows; proved for the "
        "orders listed; or only observed.",
        paragraph=True,
    ),
]


@cache
def paper_stages() -> tuple[Stage, ...]:
    return (
        Stage("Abstract", [Prose(_ABSTRACT)], "abstract"),
        Stage("The question", _SETTING),
        *algebraic_stages(),
        *asymptotic_stages(),
        *computed_stages(),
        Stage("References", [Source(*each) for each in _SOURCES.items()], "references"),
        *radical_appendices(),
    )
