"""From H(s)H(-s) through the poles to H(s)."""

from symfilter.algebra.real import Real
from symfilter.algebra.steps import Equation, Figure, Item, Prose, Series, Stage
from symfilter.derivation.conventions import SCALES
from symfilter.derivation.tables import poles_table, sections_table, zeros_tables
from symfilter.designer.result import Filter


def squared_stage(design: Filter) -> Stage:
    prototype = design.prototype
    items: list[Item] = []
    substitution = "Omega^2 = -s^2"
    if design.specification.normalize != "edge":
        substitution = "Omega^2 = -Omega_n^2*s^2"
        items += [
            Prose(
                f"The scale of `s` puts {SCALES[design.specification.normalize]} at 1 rad/s. It is"
            ),
            Equation("reference", "Omega_n", result=prototype.reference),
        ]
    has_zeros = bool(prototype.zero_frequencies)
    items += [
        Prose(
            f"Put `{substitution}` in [[gain]], and divide through by the size of the leading "
            "coefficient:"
        ),
        Equation("squared", "H(s)*H(-s)", "C^2*Z(s)^2/D(s)" if has_zeros else "C^2/D(s)"),
        Equation("constant", "C", result=design.specification.gain * prototype.constant),
    ]
    if has_zeros:
        items.append(Equation("zeros", "Z(s)", result=Series(prototype.zeros_polynomial)))
    items.append(
        Equation("squared-denominator", "D(s)", result=Series(prototype.squared_denominator))
    )
    return Stage("The squared magnitude", items)


def poles_stage(design: Filter) -> Stage:
    return Stage(
        "Poles",
        [
            Prose(
                f"The {2 * design.order} roots of [[squared-denominator]] lie symmetrically about "
                "both axes. A stable filter takes those in the left half-plane, which [[poles]] "
                "lists. Each was enclosed in a disc that holds no other root and does not touch "
                "the imaginary axis."
            ),
            poles_table(design),
            *zeros_tables(design),
        ],
    )


def hurwitz_stage(design: Filter) -> Stage:
    items: list[Item] = [
        Prose(
            "A real pole `sigma` gives the factor `s - sigma`. A pair with real part `sigma` and "
            "imaginary part `omega` gives `s^2 - 2*sigma*s + sigma^2 + omega^2`, which is "
            "`s^2 + omega_0*s/Q + omega_0^2` with the values in [[sections]]."
        )
    ]
    for k, pole in enumerate(design.prototype.upper_poles, start=1):
        lower = [-pole.re] if pole.is_real else [pole.modulus**2, -2 * pole.re]
        items.append(
            Equation(f"factor-{k}", f"E_{k}(s)", result=Series([*lower, Real(1)]), detail=True)
        )
    over_e = "C*Z(s)/E(s)" if design.prototype.zero_frequencies else "C/E(s)"
    items += [
        sections_table(design),
        Prose("Their product is the Hurwitz factor, for which `E(s)*E(-s) = D(s)`:"),
        Equation(
            "hurwitz",
            "E(s)",
            result=Series(design.denominator, exact=design.has_integer_denominator),
        ),
        Prose("With the constant [[constant]], the transfer function is"),
        Equation("transfer", "H(s)", over_e),
        Figure(
            "plots",
            "Attenuation, with what the specification forbids in grey; the pass band enlarged; "
            "group delay; and the poles of the prototype. The curves are approximate.",
            design,
        ),
    ]
    return Stage("The Hurwitz factor", items)
