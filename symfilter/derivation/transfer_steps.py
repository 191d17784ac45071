"""From H(s)H(-s) through the poles to H(s)."""

from symfilter.derivation.listings import has_digits, poles_table, sections_table, zeros_tables
from symfilter.derivation.narration import Narration
from symfilter.derivation.stated_conventions import SCALES
from symfilter.designer.factor_forms import POLES
from symfilter.notation.steps import Equation, Figure, Item, Prose, Series, Stage
from symfilter.notation.telling import defined


def squared_stage(story: Narration) -> Stage:
    design, chain = story.design, story.chain
    prototype, approximation = design.prototype, design.approximation
    items: list[Item] = []
    frequency = "-j*s"
    if prototype.reference.rational != 1:
        frequency = "-j*Omega_n*s"
        items += [
            Prose(
                f"The scale of `s` puts {SCALES[design.specification.normalize]} at 1 rad/s. That "
                "is the frequency"
            ),
            defined(chain, "Omega_n", prototype.reference, key="reference"),
        ]
    own = design.specification.family.squared_steps(approximation, frequency)
    has_zeros = bool(prototype.zero_frequencies)
    is_rational = None not in (approximation.numerator.rational, approximation.denominator.rational)
    values = prototype.squared_denominator
    forms = list(map(chain.of, values)) if is_rational and story.is_explicit else None
    scaled = f"c^2*{'Z(s)^2*' * has_zeros}(1 + epsilon^2*K({frequency})^2)/H_0^2"
    items += [
        Prose(
            "On the imaginary axis, the squared gain is `H(s)*H(-s)`. To continue it into the "
            f"plane, put `Omega = {frequency}` in [[gain]]:"
        ),
        *(own or [Equation("", "H(s)*H(-s)", f"H_0^2/(1 + epsilon^2*K({frequency})^2)")]),
        Prose("Scaled so that the denominator's leading coefficient is `(-1)^N`, that is"),
        Equation("squared", "H(s)*H(-s)", f"c^2{'*Z(s)^2' * has_zeros}/Delta(s)"),
        Prose("with"),
        story.number("c", design.specification.gain * prototype.constant, working=False),
    ]
    if has_zeros:
        factors = story.forms.zeros_polynomial
        items.append(
            Equation("zeros", "Z(s)", None, Series(prototype.zeros_polynomial), exact=factors)
        )
    items.append(
        story.polynomial(
            "Delta(s)", forms, values, key="squared-denominator", formula=None if forms else scaled
        )
    )
    return Stage("The squared magnitude", items)


def poles_stage(story: Narration) -> Stage:
    design = story.design
    is_numeric = has_digits(design.poles)
    items: list[Item] = [
        Prose(
            f"The {2 * design.order} roots of [[squared-denominator]] lie symmetrically about "
            "both axes, and none is on the imaginary one. A stable filter takes as its poles "
            "those in the left half-plane."
        ),
        *story.roots(
            story.forms.hurwitz, POLES, design.prototype.upper_poles, "", "poles" * is_numeric
        ),
    ]
    if is_numeric:
        items += [
            Prose(
                "[[poles]] lists them. " * (not story.forms.hurwitz.named_roots)
                + "Each was enclosed in a disc that holds no other root."
            ),
            poles_table(design),
        ]
    return Stage("Poles", [*items, *zeros_tables(design)])


def hurwitz_stage(story: Narration) -> Stage:
    design, factor = story.design, story.forms.hurwitz
    is_numeric, sections = has_digits(design.poles), story.sections(factor)
    named = factor.section_coefficients
    has_single = any(name.replace("alpha", "beta") not in named for name in named)
    rule = (
        "Two poles that are conjugate, or both real, give the real factor `s^2 + alpha_k*s + "
        "beta_k`, where `-alpha_k` is their sum and `beta_k` their product."
    )
    items: list[Item] = [
        Prose(
            " ".join(
                [rule] * (design.order > 1)
                + ["A single real pole gives `s + alpha_k`."] * has_single
            )
        ),
        *[Prose("Here")] * bool(sections),
        *sections,
    ]
    if is_numeric:
        items += [
            Prose("[[sections]] gives the factors as `s^2 + omega_0*s/Q + omega_0^2`."),
            sections_table(design),
        ]
    items += [
        Prose(
            "The product of these factors is the Hurwitz factor, for which `E(s)*E(-s) = Delta(s)`:"
        ),
        story.polynomial(
            "E(s)", factor.coefficients, design.denominator, key="hurwitz", working=False
        ),
        *story.coefficients(factor, POLES, design.denominator),
        Prose("With the constant `c` of [[squared]], the transfer function is"),
        Equation("transfer", "H(s)", "c*Z(s)/E(s)" if design.zeros else "c/E(s)"),
    ]
    if design.has_numeric_response:
        items += [
            Figure(
                "plots",
                "Attenuation, with what the specification forbids in grey; the pass band "
                "enlarged; group delay; and the poles of the prototype. The curves are "
                "approximate.",
                design,
            ),
        ]
    return Stage("The Hurwitz factor", items)
