import json
from itertools import pairwise

import mpmath
import pytest
import sympy
from hypothesis import given, settings, strategies as st
from judges import mp
from plain_sympy import in_mpmath

from symfilter import InputError, PrecisionError, design, exact, pascal_polynomial, poles, recognize
from symfilter.families.pascal import Pascal

RIPPLES = st.decimals("0.001", "10", places=3)
SCALES = ("edge", "3db", "3db-dc", "stopband", "delay", "phase")
RIPPLED = [*(("pascal", n) for n in (1, 2, 3, 4, 6, 8)), ("chebyshev", 5), ("chebyshev", 8)]
ORDERS = {
    "pascal": (1, 2, 3, 4, 6, 8),
    "butterworth": range(1, 12),
    "chebyshev": range(1, 12),
    "modified-chebyshev": range(1, 12),
    "bessel": range(1, 5),
    "legendre": range(1, 5),
    "gaussian": range(1, 5),
    "linkwitz-riley": range(2, 16, 2),
    "inverse-chebyshev": range(1, 30),
    "inverse-pascal": (1, 2, 3, 4, 6),
    "elliptic": range(1, 19),
}


def assert_closed(study):
    with mpmath.workdps(160):
        for pole in study.poles:
            assert abs(in_mpmath(pole.exact) / mpmath.mpc(mp(pole.re), mp(pole.im)) - 1) < 1e-100


def headings(study):
    lines = study.to_text().splitlines()
    return [above for above, line in pairwise(lines) if set(line) == {"-"}]


@pytest.mark.parametrize("family", ORDERS)
@settings(max_examples=10)
@given(data=st.data(), amax=RIPPLES, scale=st.sampled_from(SCALES))
def test_closed_forms_give_the_certified_poles_to_100_digits(family, data, amax, scale):
    order = data.draw(st.sampled_from(ORDERS[family]))
    stop = data.draw(
        st.fixed_dictionaries({"amin": st.decimals("20", "90", places=1)})
        | st.fixed_dictionaries({"stopband": st.decimals("1.5", "9", places=2)})
    )
    study = poles(family, order=order, amax=amax, normalize=scale, closed_form=True, **stop)
    if "Closed form" not in headings(study):  # the half-power point lies inside the stop band
        assert study.design.amin < 6 and study.radicals == "undecided"
        return
    assert_closed(study)


@pytest.mark.parametrize(
    ("family", "order"),
    [
        *RIPPLED,
        *((family, n) for family in ("bessel", "legendre") for n in (1, 2, 3, 4)),
        *(("elliptic", n) for n in (2, 3, 4, 8)),
        ("inverse-chebyshev", 61),
        ("inverse-pascal", 4),
        ("inverse-pascal", 8),
        ("linear-phase", 1),
    ],
)
@pytest.mark.parametrize("amax", ["0.001", "10"])
def test_these_are_in_radicals(family, order, amax):
    stop = {"amin": 40} if family.startswith("inverse") else {"stopband": "sqrt(3)"}
    study = poles(family, order=order, amax=amax, closed_form=True, **stop)
    assert (study.radicals, study.certificate) == ("yes", None)
    assert not any(pole.exact.has(sympy.Sum, sympy.CRootOf) for pole in study.poles)
    assert_closed(study)


def test_the_first_bessel_pole(cli):
    out = cli("poles --family bessel --order 1 --closed-form")[1]
    assert "s_1 = -1" in out and "No closed form" not in out


@pytest.mark.parametrize(
    "typed",
    [
        {"characteristic": "w^7"},  # a power
        {"characteristic": "16w^5 - 20w^3 + 5w"},  # Chebyshev's, of prime degree
        {"characteristic": "w^5/(10w^4 - 160w^2 + 512)"},  # its inverse
        {"characteristic": "(w^3 + w)^3 + w^3 + w"},  # a cubic of a cubic
        {"characteristic": "w^4 + 1"},  # never 0
        {"characteristic": "(w^2 - 1/2)(w^2 - 1/9)(w^2 - 1/5)/((w^2 - 4)(w^2 - 9))"},
        {"characteristic": "w^3 + pi*w"},
        {"transfer": "1/((s^2 + sqrt(2)s + 1)(s + sqrt(3)))"},
        {"transfer": "1/(s + 1)^6"},
    ],
    ids=str,
)
@pytest.mark.parametrize("amax", [None, "0.7", "5"])
def test_a_custom_function_is_solved_by_its_structure(typed, amax):
    study = poles("custom", amax=amax, closed_form=True, **typed)
    assert study.radicals == "yes"
    assert_closed(study)


@pytest.mark.parametrize(
    "typed",
    [
        {"transfer": "1/((s + 1)(s^2 + s + 1)(s^2 + 0.5s + 1.1))"},
        {"transfer": "1/(s^6 + 8s^5 + 27s^4 + 41s^3 + 27s^2 + 8s + 1)"},  # reciprocal roots
        {"magnitude": "1/((1 + w^14)(1 + w^2/4))"},  # a cyclotomic factor
        {"characteristic": "w^5 + w"},  # x^5 + x + 1 factors
    ],
    ids=str,
)
def test_one_ripple_may_be_solved_where_a_general_one_is_not(typed):
    special, general = (poles("custom", closed_form=True, epsilon=e, **typed) for e in (None, "e"))
    assert (special.radicals, general.radicals) == ("yes", "no")
    assert_closed(special)


@settings(max_examples=12)
@given(
    st.lists(st.lists(st.integers(1, 9), min_size=1, max_size=2), min_size=2, max_size=2),
    st.integers(1, 5),
)
def test_any_composite_of_low_degrees_is_solved(parts, epsilon):
    y = sympy.Symbol("w", positive=True) ** 2
    for lower in parts:
        y = y ** (len(lower) + 1) + sum(c * y**k for k, c in enumerate(lower, start=1))
    study = poles("custom", magnitude=1 / (1 + y), epsilon=epsilon, closed_form=True)
    assert study.radicals == "yes"
    assert_closed(study)


def test_the_poles_of_a_solvable_factor_are_given_beside_the_certificate():
    quintic = "s^5 + 15s^4 + 105s^3 + 420s^2 + 945s + 945"
    study = poles("custom", transfer=f"1/((s + 1)({quintic}))", closed_form=True)
    assert [pole.exact for pole in study.poles if pole.exact is not None] == [-1]
    assert headings(study)[1:] == ["Some of the poles", "No closed form"]
    assert study.certificate.polynomial == (945, 945, 420, 105, 15, 1)


@pytest.mark.parametrize(
    "options",
    [
        {"family": "linear-phase", "order": 3},
        {"family": "linear-phase", "order": 9},
        {"family": "custom", "characteristic": "w^5 + pi*w"},
        # x^5 + 15x + 12 has a solvable group: it has radicals, which are not found.
        {"family": "custom", "magnitude": "1/(w^10 + 15w^2 + 12)"},
    ],
    ids=str,
)
def test_what_is_not_proved_is_headed_undecided(options):
    study = poles(closed_form=True, **options)
    assert (study.radicals, study.certificate) == ("undecided", None)
    assert headings(study)[-1] == "Undecided" and "No closed form" not in study.to_text()
    assert study.poles[0].radius > 0


def test_a_ripple_that_may_be_an_exception_is_not_claimed():
    proved, unproved = (poles(order=5, amax=x, closed_form=True) for x in (1, "0.001"))
    assert "No closed form" in headings(proved)
    assert "No closed form for a general ripple" in headings(unproved)


def test_the_scale_is_stated_and_can_be_that_of_design(cli):
    out = " ".join(cli("poles --family bessel --order 3")[1].split())
    assert "-1.3226757" in out and "pass-band edge" in out and "--normalize delay gives" in out
    for scale in SCALES:
        options = {"order": 3, "amin": 20, "normalize": scale}
        study = poles("bessel", **options)
        assert [p.re for p in study.poles] == [p.re for p in design("bessel", **options).poles]
        assert json.loads(study.to_json())["normalize"] == scale


@pytest.mark.parametrize(
    ("family", "order"), [*RIPPLED, ("legendre", 4), ("elliptic", 4), ("inverse-chebyshev", 5)]
)
def test_one_symbolic_formula_serves_every_ripple(family, order):
    shape = {"order": order, "stopband": 2}
    forms = [
        pole.exact for pole in poles(family, epsilon="epsilon", closed_form=True, **shape).poles
    ]
    for amax in ("0.001", "0.3", "3", "10"):
        result = design(family, amax=amax, realize="none", **shape)
        with mpmath.workdps(140):
            found = [in_mpmath(form, epsilon=mp(result.epsilon)) for form in forms]
            for pole in result.poles:
                assert min(abs(z - mpmath.mpc(mp(pole.re), mp(pole.im))) for z in found) < 1e-100


def test_formulas_with_symbols_say_where_they_were_checked():
    study = poles(order=4, closed_form=True, elements=True)
    checked = json.loads(study.to_json())["checked"]
    assert not checked["proved"] and "not proved by machine" in " ".join(study.to_text().split())
    assert {point["epsilon"] for point in checked["at"]} == {"0.001", "0.5", "3", "100"}
    assert "checked" not in json.loads(poles(order=4, amax=1, closed_form=True).to_json())


def test_a_formula_that_is_wrong_or_holds_at_one_ripple_only_is_refused(monkeypatch):
    (pole, _) = poles(order=2, epsilon="1/2", closed_form=True).poles
    monkeypatch.setattr(Pascal, "radical_roots", lambda *_: [pole.exact])
    with pytest.raises(InputError, match="another branch"):
        poles(order=2, closed_form=True)
    with pytest.raises(PrecisionError, match="could not be matched"):
        poles(order=2, amax=1, closed_form=True)


@pytest.mark.parametrize(
    "options",
    [
        "--order 6 --amax 1",
        "--family bessel --order 4",
        "--family legendre --order 3 --normalize delay",
        "--family inverse-chebyshev --order 7 --amin 40",
        "--family elliptic --order 4 --amax 1 --amin 40",
        "--family elliptic --order 5 --amax 1 --stopband 2",
        "--family custom --transfer 1/(s^6+8s^5+27s^4+41s^3+27s^2+8s+1) --normalize 3db",
    ],
)
def test_the_json_form_evaluates_in_sympy(cli, options):
    pole = json.loads(cli(f"poles {options} --closed-form --digits 32 --format json")[1])["poles"][
        -1
    ]
    found = sympy.sympify(pole["exact"]).evalf(33)
    assert abs(found - sympy.Float(pole["re"], 35) - sympy.I * sympy.Float(pole["im"], 35)) < 1e-29


@pytest.mark.parametrize("order", range(2, 13))
def test_constants_in_radicals_wherever_they_exist(order):
    constants = poles(order=order, closed_form=True).constants
    expected = [order <= 10, order <= 10, order <= 6 or order == 8]
    assert [c.radicals for c in constants.values()] == [
        "yes" if each else "no" for each in expected
    ]
    with mpmath.workdps(120):
        for constant in (c for c in constants.values() if c.exact is not None):
            assert abs(in_mpmath(constant.exact) - mp(constant.value)) < 1e-100


def test_minimal_polynomials():
    constant = poles(order=7, minimal_polynomials=True).constants["Omega_D"]
    assert sympy.Poly(constant.minimal_polynomial).is_irreducible
    with mpmath.workdps(100):
        assert abs(in_mpmath(constant.minimal_polynomial, x=mp(constant.value))) < 1e-60


def test_no_certificate_where_radicals_exist_and_a_named_root_where_they_do_not():
    assert poles(order=8, closed_form=True).certificate is None
    study = poles(order=5, amax=1, closed_form=True)
    pole = study.poles[1]
    assert (study.radicals, pole.exact) == ("no", None) and pole.radius > 0
    assert abs(pole.root.polynomial.subs("x", pole.root.evalf(40)).evalf(30)) < 1e-28


@pytest.mark.parametrize(
    ("family", "order"),
    [*(("pascal", n) for n in (1, 2, 3, 4)), ("chebyshev", 6), ("chebyshev", 7)],
)
def test_element_formulas_in_the_ripple_and_the_source(family, order):
    forms = poles(family, order=order, elements=True).elements
    for amax, rs in (("0.001", "0.5"), ("1", "7"), ("10", "0.01")):
        result = design(family, order=order, amax=amax, rs=rs)
        with mpmath.workdps(140):
            source = mpmath.mpf(rs)
            for form, part in zip(forms, result.ladder.elements, strict=True):
                g = in_mpmath(form, epsilon=mp(result.epsilon), R_s=source)
                assert (
                    abs((g * source if part.kind == "L" else g / source) / mp(part.value) - 1)
                    < 1e-100
                )


def test_element_formulas_at_given_values():
    assert sympy.simplify(poles("butterworth", order=3, elements=True, rs=1).elements[1]) == 2
    limit = poles(order=4, amax=1, elements=True, rs="1/limit").elements[0]
    ladder = design(order=4, amax=1, rs="1/limit").ladder
    assert float(in_mpmath(limit).real) == pytest.approx(
        float(ladder.elements[0].value / ladder.rs)
    )


def test_recognition_is_a_conjecture_until_checked():
    x, omega_d = sympy.Symbol("x"), pascal_polynomial(4).omega_d
    guess, proof = recognize(omega_d.decimal(40)), recognize(omega_d)
    assert (guess.status, proof.status) == ("conjecture", "proved")
    assert guess.polynomial == proof.polynomial == 625 * x**4 - 250 * x**2 - 7
    assert recognize(exact("pi").decimal(100)).status == "not found"
    assert recognize(exact("sqrt(2) + 1e-60"), digits=40).status == "not found"
