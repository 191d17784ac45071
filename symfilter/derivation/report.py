"""The results of a design, without the working."""

from collections.abc import Sequence

from symfilter.algebra.real import ONE, Real
from symfilter.algebra.steps import Equation, Figure, Item, Prose, Series, Stage, Table
from symfilter.derivation.conventions import conventions, describe_ladder
from symfilter.derivation.hardware import band_stage, hardware_stages
from symfilter.derivation.tables import elements_table, poles_table, sections_table, zeros_tables
from symfilter.designer.result import Filter, Response
from symfilter.realize.bands import BANDS
from symfilter.synthesis.circuit import Ladder


def title_of(design: Filter) -> str:
    family = design.specification.family.title
    return (
        f"{family[0].upper()}{family[1:]} {BANDS[design.band.kind]} filter of order {design.order}"
    )


def figures_of(design: Filter) -> list[tuple[str, Real, str]]:
    """The scalar results, as (name, value, unit)."""
    symbol, band = design.specification.family.ripple_symbol, design.band
    least, most = design.ripple_range
    named: list[tuple[str, Real | None, str]] = [
        ("A_max", design.amax, "dB"),
        ("A_min", design.amin, "dB"),
        ("Omega_s", design.stop_edge, ""),
        ("H_0", design.specification.gain, ""),
        ("epsilon", design.epsilon, ""),
        (symbol, None if symbol == "epsilon" else design.ripple_factor, ""),
        (f"{symbol}_min", least, ""),
        (f"{symbol}_max", most if least else None, ""),
        ("omega_c", band.centre if band.is_double else None, "rad/s"),
        ("f_c", band.centre_squared.sqrt() if band.is_double and band.unit == "Hz" else None, "Hz"),
        *_edges("omega_p", [band.angular(edge) for edge in band.frequencies(ONE)]),
        *_edges("omega_3dB", design.half_power),
    ]
    return [(name, value, unit) for name, value, unit in named if value is not None]


def _edges(name: str, edges: Sequence[Real]) -> list[tuple[str, Real | None, str]]:
    return [(f"{name}_{k}" if len(edges) > 1 else name, x, "rad/s") for k, x in enumerate(edges, 1)]


def _results_only(stage: Stage) -> Stage:
    return Stage(stage.title, [i for i in stage.items if not (i.detail or isinstance(i, Figure))])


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
                *zeros_tables(design),
                sections_table(design),
                Equation("numerator", "Z(s)", result=Series(design.numerator)),
                Equation(
                    "denominator",
                    "E(s)",
                    result=Series(design.denominator, exact=design.has_integer_denominator),
                ),
            ],
        ),
    ]
    if design.specification.band:
        stages.append(_results_only(band_stage(design)))
    if responses:
        stages.append(Stage("Response", [_response_table(responses)]))
    if design.ladder:
        checked = Prose(
            f"Analysed back, the ladder gives `H(s)*H(-s)` to {design.reanalysed_digits} digits."
        )
        stages.append(Stage("Circuit", [elements_table(design.ladder), checked]))
    stages += map(_results_only, hardware_stages(design))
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
