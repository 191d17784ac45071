"""The results of a design, without the working."""

from collections.abc import Sequence

from symfilter.algebra.real import Real
from symfilter.algebra.steps import Equation, Item, Prose, Series, Stage, Table
from symfilter.derivation.conventions import conventions, describe_ladder
from symfilter.derivation.tables import elements_table, poles_table, sections_table
from symfilter.designer.result import Filter, Response
from symfilter.synthesis.circuit import Ladder

BANDS = {"lowpass": "low-pass"}


def title_of(design: Filter) -> str:
    family = design.specification.family.title
    return f"{family} {BANDS[design.band.kind]} filter of order {design.order}"


def figures_of(design: Filter) -> list[tuple[str, Real, str]]:
    """The scalar results, as (name, value, unit)."""
    symbol, band = design.specification.family.ripple_symbol, design.band
    least, most = design.ripple_range
    named = [
        ("A_max", design.amax, "dB"),
        ("A_min", design.amin, "dB"),
        ("Omega_s", design.specification.goal.stop_edge, ""),
        ("H_0", design.specification.gain, ""),
        ("epsilon", design.epsilon, ""),
        (symbol, None if symbol == "epsilon" else design.ripple_factor, ""),
        (f"{symbol}_min", least, ""),
        (f"{symbol}_max", most if least else None, ""),
        ("omega_p", band.angular(band.width), "rad/s"),
        ("omega_3dB", design.half_power[-1], "rad/s"),
    ]
    return [(name, value, unit) for name, value, unit in named if value is not None]


def report(design: Filter, responses: Sequence[Response], ladders: Sequence[Ladder]) -> list[Stage]:
    figures = [
        Equation(name, name, result=value, unit=unit, show_exact=False)
        for name, value, unit in figures_of(design)
    ]
    stages = [
        Stage("Summary", [*map(Prose, design.notes), *figures]),
        Stage(
            "Prototype H(s) = Z(s)/E(s)",
            [
                poles_table(design),
                sections_table(design),
                Equation("numerator", "Z(s)", result=Series(design.numerator)),
                Equation("denominator", "E(s)", result=Series(design.denominator)),
            ],
        ),
    ]
    if responses:
        stages.append(Stage("Response", [_response_table(responses)]))
    if design.ladder:
        checked = Prose(
            f"Analysed back, the ladder gives `H(s)*H(-s)` to {design.reanalysed_digits} digits."
        )
        stages.append(Stage("Circuit", [elements_table(design.ladder), checked]))
    if ladders:
        stages.append(Stage("All distinct ladders", _ladder_items(ladders)))
    stated = [Prose(f"{name.capitalize()}: {text}.") for name, text in conventions(design).items()]
    return [*stages, Stage("Conventions", stated)]


def _ladder_items(ladders: Sequence[Ladder]) -> list[Item]:
    items: list[Item] = []
    for number, ladder in enumerate(ladders, start=1):
        items.append(Prose(f"Ladder {number} is {describe_ladder(ladder)}."))
        items.append(elements_table(ladder, f"ladder-{number}", f"Ladder {number}"))
    return items


def _response_table(responses: Sequence[Response]) -> Table:
    return Table(
        "response",
        "The response.",
        ["rad/s", "gain", "attenuation (dB)", "phase (rad)", "delay (s)"],
        [
            [
                r.frequency,
                r.gain,
                "inf" if r.attenuation is None else r.attenuation,
                r.phase,
                r.group_delay,
            ]
            for r in responses
        ],
    )
