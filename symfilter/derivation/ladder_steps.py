"""From ρ(s) through Z_in(s) and the extraction to the elements."""

from symfilter.derivation.circuit_steps import REPLACEMENTS
from symfilter.derivation.design_report import conditions_of
from symfilter.derivation.extraction_steps import extraction_stage, resistor_name
from symfilter.derivation.listings import elements_table, has_digits, roots_table
from symfilter.derivation.narration import Narration
from symfilter.designer.factor_forms import REFLECTION_ZEROS, FactorForms
from symfilter.designer.ladder_forms import LadderForms
from symfilter.notation.steps import Equation, Figure, Item, Prose, Stage
from symfilter.notation.telling import line
from symfilter.synthesis.ladder import Synthesis
from symfilter.synthesis.prototype import in_scale


def ladder_stages(story: Narration) -> list[Stage]:
    synthesis, forms = story.design.synthesis, story.forms.ladder
    assert synthesis is not None and forms is not None
    return [
        *([_reflection_stage(story, synthesis, forms)] if synthesis.reflection else []),
        _immittance_stage(story, synthesis, forms),
        extraction_stage(story, synthesis, forms),
        _elements_stage(story, synthesis),
    ]


def _reflection_stage(story: Narration, synthesis: Synthesis, forms: LadderForms) -> Stage:
    reflection, ends, unit = synthesis.reflection, synthesis.ends, synthesis.prototype.unit
    assert reflection and forms.reflection and ends.source is not None and ends.load is not None
    dc_loss = reflection.approximation.dc_loss
    source, given_source = story.quantity("R_s", ends.source, "ohm")
    load, given_load = story.quantity("R_L", ends.load, "ohm", 1)
    at_dc = story.number("d^2", dc_loss, formula="epsilon^2*K(0)^2")
    items: list[Item] = [
        Prose(
            f"At DC the ladder is a plain wire from the source, {source}, to the load, "
            f"{load}. That fixes the share of the available power that is reflected where "
            "the gain peaks. With [[2]], it is the square of",
            [given_source, given_load, at_dc],
        ),
        line(
            story.chain,
            "delta",
            forms.delta,
            reflection.floor.sqrt(),
            formula="sqrt(1 - 4*R_s*R_L*(1 + d^2)/(R_s + R_L)^2)",
        ),
        Prose(
            "The ladder is lossless, so at every frequency it reflects what it does not deliver:"
        ),
        Equation("reflection-squared", "rho(s)*rho(-s)", "1 - (1 - delta^2)*H(s)*H(-s)/H_0^2"),
    ]
    factor, values = forms.reflection, in_scale(synthesis.reflection_numerator, unit)
    if reflection.zeros_are_those_of_k:
        items.append(
            Prose(
                "As `delta = 0`, the zeros of [[reflection-squared]] are those of `K^2`, all on "
                "the imaginary axis. Half of them, the zeros of `K`, give the monic polynomial"
            )
        )
    else:
        items += _reflection_zeros(story, synthesis, factor)
    items += [
        story.polynomial("F(s)", factor.coefficients, values, key="f"),
        *story.coefficients(factor, REFLECTION_ZEROS, values),
        Prose(
            "Then `rho(s)` is `F(s)/E(s)` or its negative. The sign chooses between a circuit "
            "and its dual."
        ),
    ]
    return Stage("The reflection coefficient", items)


def _reflection_zeros(story: Narration, synthesis: Synthesis, factor: FactorForms) -> list[Item]:
    reflection = synthesis.reflection
    assert reflection is not None
    zeros = [root.scaled(1 / synthesis.prototype.unit) for root in reflection.roots]
    table = "reflection-zeros" if has_digits(zeros) else ""
    sections = story.sections(factor)
    on_axis = ", and half of those on the axis" * (len(reflection.movable) < len(zeros))
    taken = (
        "their mirror images, so each `mu_k` changes its sign" if synthesis.right else "these zeros"
    )
    return [
        Prose(
            "The zeros of [[reflection-squared]], where `epsilon^2*K^2 = -delta^2`, come in mirror "
            f"pairs. Consider those on the left{on_axis}."
        ),
        *story.roots(factor, REFLECTION_ZEROS, zeros, "F", table),
        *([Prose(f"[[{table}]] lists them.")] if table and not factor.named_roots else []),
        Prose(
            "They give real factors as the poles do, with `mu_k` and `nu_k` for `alpha_k` and "
            f"`beta_k`{':' if sections else '.'}"
        ),
        *sections,
        *([roots_table(table, "Reflection zeros on the left.", zeros)] if table else []),
        Prose(f"The reflection coefficient takes {taken}. Their monic polynomial is"),
    ]


def _immittance_stage(story: Narration, synthesis: Synthesis, forms: LadderForms) -> Stage:
    resistor, is_series = resistor_name(synthesis), synthesis.starting_arm == "series"
    quotient = f"{resistor}*U_0(s)/U_1(s)" if is_series else f"{resistor}*U_1(s)/U_0(s)"
    formulas = ("E(s) + F(s)", "E(s) - F(s)") if synthesis.reflection else (None, None)
    parts = [
        story.polynomial(
            f"U_{k}(s)", forms.remainders[k], synthesis.remainders[k], formula=formula, key=f"u-{k}"
        )
        for k, formula in enumerate(formulas)
    ]
    if synthesis.reflection is None:
        named, given = story.quantity(resistor, synthesis.ends.resistor, "ohm")
        lead = Prose(
            f"Only one end has a resistor, {named}. With the other end idle, it looks into a pure "
            "reactance, the quotient of the even and odd parts of [[hurwitz]]:",
            [given],
        )
        return Stage(
            "The reactance function",
            [lead, Equation("impedance", "Z_in(s)", quotient), Prose("where"), *parts],
        )
    why = "Both signs give" if synthesis.ends.ratio.rational == 1 else "Only one sign gives"
    return Stage(
        "The input impedance",
        [
            Prose(
                f"The source sees `Z_in = R_s*(1 + rho)/(1 - rho)`. {why} `Z_in(0) = R_L`. We take"
            ),
            Equation("reflection", "rho(s)", "F(s)/E(s)" if is_series else "-F(s)/E(s)"),
            Prose(f"which starts the ladder with a {synthesis.first} arm, and gives"),
            Equation("impedance", "Z_in(s)", quotient),
            Prose("where"),
            *parts,
        ],
    )


def _elements_stage(story: Narration, synthesis: Synthesis) -> Stage:
    design, resistor = story.design, resistor_name(synthesis)
    assert design.ladder is not None
    counted = ", counted from the load," if synthesis.from_load else ""
    scale = design.prototype.reference * design.band.angular(design.band.width)
    is_scaled = scale.rational != 1
    inductor, capacitor = (
        (f"g_k*{resistor}/omega_n", f"g_k/({resistor}*omega_n)")
        if is_scaled
        else (f"g_k*{resistor}", f"g_k/{resistor}")
    )
    named, given = story.quantity("omega_n", scale, "rad/s")
    later = [
        each for each in story.forms.conditions if not each.free_symbols <= set(story.forms.symbols)
    ]
    check = (
        "These formulas follow from the steps above. As a check, they were evaluated in ball "
        "arithmetic at one value of each symbol, and matched a ladder that was analysed back to "
        "[[squared]]."
        if story.forms.symbols
        else "As a check, the ladder was analysed back by multiplying the chain matrices of its "
        "arms in ball arithmetic. Every coefficient of the resulting `H(s)*H(-s)` encloses that "
        f"of [[squared]], and agrees with it to {design.reanalysed_digits} digits of the size of "
        "its terms."
    )
    return Stage(
        "The circuit",
        [
            *([Prose(f"The prototype's 1 rad/s goes to {named}.", [given])] if is_scaled else []),
            Prose(
                f"A quotient `g_k`{counted} is an inductor `{inductor}` in a series arm, and a "
                f"capacitor `{capacitor}` in a shunt arm. "
                + "Each `h_k` is the other element of its resonator, scaled likewise. "
                * bool(synthesis.zero_order)
                + f"{REPLACEMENTS[design.band.kind]} [[elements]] gives the values, and "
                "[[schematic]] the circuit.".lstrip()
            ),
            *conditions_of(later, "The ladder also needs"),
            Prose(check, defines=list(story.forms.quotients)),
            elements_table(design.ladder, forms=story.forms),
            Figure("schematic", "The ladder.", design.ladder),
        ],
    )
