"""The results of a design, without the working."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from symfilter.algebra.real import ONE, Real
from symfilter.derivation.circuit_steps import band_stage, hardware_stages
from symfilter.derivation.listings import (
    elements_table,
    has_digits,
    poles_table,
    sections_table,
    zeros_tables,
)
from symfilter.derivation.prefixes import with_prefixes
from symfilter.derivation.stated_conventions import conventions, describe_ladder
from symfilter.designer.responses import Response
from symfilter.designer.result import Filter
from symfilter.notation.steps import Equation, Figure, Item, Prose, Series, Stage, Table
from symfilter.notation.telling import told
from symfilter.notation.units import Frequency
from symfilter.realize.bands import BANDS
from symfilter.synthesis.circuit import Ladder

if TYPE_CHECKING:
    from symfilter.designer.forms import ExactForms


def exact_forms(design: Filter) -> ExactForms | None:
    """Those of a design that is to show them. No other loads SymPy."""
    if not design.specification.exact:
        return None
    from symfilter.designer.forms import ExactForms

    return ExactForms(design)


def conditions_of(conditions: Sequence[Any], lead: str) -> list[Item]:
    lines = [Equation("", each.lhs, each.rhs, relation=each.rel_op) for each in conditions]
    return [Prose(lead), *lines] if lines else []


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
        *design.specification.family.figures(),
        ("H_0", design.specification.gain, ""),
        ("epsilon", design.epsilon, ""),
        (symbol, None if symbol == "epsilon" else design.ripple_factor, ""),
        (f"{symbol}_min", least, ""),
        (f"{symbol}_max", most if least else None, ""),
        ("omega_c", band.centre if band.is_double else None, "rad/s"),
        ("f_c", band.centre_squared.sqrt() if band.is_double and band.unit == "Hz" else None, "Hz"),
        *_edges("omega_p", [band.angular(edge) for edge in band.frequencies(ONE)]),
        # As a rule it is a named root in ε, which would spoil a design in closed form.
        *_edges("omega_3dB", () if design.epsilon.parameters else design.half_power),
    ]
    return [(name, value, unit) for name, value, unit in named if value is not None]


def figures_in_hertz(design: Filter) -> list[tuple[str, Real, str]]:
    """The edges as the user gave them. JSON has them in rad/s."""
    band, stop = design.band, design.stop_edge
    if band.unit != "Hz" or not design.has_numeric_response:
        return []
    omegas = {"f_p": ONE, "f_3dB": design.approximation.frequency_of(ONE), "f_s": stop}
    return [x for n, at in omegas.items() if at for x in _edges(n, band.frequencies(at), "Hz")]


def _edges(name: str, edges: Sequence[Real], unit: str = "rad/s") -> list[tuple[str, Real, str]]:
    return [(f"{name}_{k}" if len(edges) > 1 else name, x, unit) for k, x in enumerate(edges, 1)]


def _results_only(stage: Stage) -> Stage:
    return Stage(stage.title, [i for i in stage.items if not (i.detail or isinstance(i, Figure))])


def _prototype_stage(design: Filter) -> Stage:
    denominator = Series(design.denominator, exact=design.has_integer_denominator)
    return Stage(
        "Prototype H(s) = Z(s)/E(s)",
        [
            poles_table(design),
            *zeros_tables(design),
            sections_table(design),
            *(
                []
                if design.numerator[0].parameters
                else [Equation("", "Z(s)", result=Series(design.numerator))]
            ),
            Equation("", "E(s)", result=denominator),
        ],
    )


def exact_results(design: Filter, forms: ExactForms) -> dict[str, Any]:
    """Each by the name under which it is shown."""
    from symfilter.designer.ladder_forms import in_s

    results = {
        **{name: forms.of(value) for name, value, _ in figures_of(design)},
        "H(s)*H(-s)": forms.squared_magnitude,
        **{f"pole_{k}": pole for k, pole in enumerate(forms.poles, start=1)},
        **{f"zero_{k}": zero for k, zero in enumerate(forms.zeros, start=1)},
        "Z(s)": forms.numerator,
        "E(s)": in_s(forms.denominator),
        "rho(s)": forms.reflection,
        "Z_in(s)": forms.input_impedance,
        **forms.quotients,
        **{f"{name[0]}_{name[1:]}": form for name, form in forms.elements.items()},
    }
    return {name: form for name, form in results.items() if form is not None and str(form) != name}


def _exact_stages(design: Filter, forms: ExactForms) -> list[Stage]:
    results = exact_results(design, forms)
    definitions = forms.definitions_for(*results.values(), *forms.results)
    lines = [Equation("", name, exact=form) for name, form in results.items()]
    return [
        *(
            [Stage("Definitions", told(forms.chain, definitions, working=False))]
            if definitions
            else []
        ),
        Stage("Exact results", [*lines, *conditions_of(forms.conditions, "They hold where")]),
    ]


def report(design: Filter, responses: Sequence[Response], ladders: Sequence[Ladder]) -> list[Stage]:
    forms, has_units = exact_forms(design), design.specification.has_units
    summary: list[Item] = list(map(Prose, design.notes))
    summary += [
        Equation("", n, result=x, unit=unit)
        for n, x, unit in (*figures_of(design), *figures_in_hertz(design))
        if not x.parameters
    ]
    stages = [
        Stage("Summary", summary),
        *([_prototype_stage(design)] if has_digits(design.poles) else []),
    ]
    if design.specification.band and (stage := _results_only(band_stage(design))).items:
        stages.append(stage)
    if forms:
        stages += _exact_stages(design, forms)
    if responses:
        stages.append(Stage("Response", [_response_table(design, responses)]))
    if design.ladder:
        how = "Analysed back" + " at one value of each symbol" * bool(design.specification.symbols)
        checked = Prose(
            f"{how}, the ladder gives `H(s)*H(-s)` to {design.reanalysed_digits} digits."
        )
        stages.append(Stage("Circuit", [elements_table(design.ladder, forms=forms), checked]))
    stages += map(_results_only, hardware_stages(design))
    if ladders:
        stages.append(Stage("All distinct ladders", _ladder_items(ladders, has_units)))
    stated = [Prose(f"{n.capitalize()}: {x}.") for n, x in conventions(design, has_units).items()]
    return with_prefixes(design, [*stages, Stage("Conventions", stated)])


def _ladder_items(ladders: Sequence[Ladder], has_units: bool) -> list[Item]:
    items: list[Item] = []
    for number, ladder in enumerate(ladders, start=1):
        items.append(Prose(f"Ladder {number} is {describe_ladder(ladder, has_units)}."))
        items.append(elements_table(ladder, f"ladder-{number}", f"Ladder {number}"))
    return items


def _response_table(design: Filter, responses: Sequence[Response]) -> Table:
    header = ["rad/s", "gain", "attenuation (dB)", "phase (rad)", "delay (s)"]
    rows: list[list[Any]] = [
        [
            r.frequency,
            r.gain,
            "inf" if r.attenuation is None else r.attenuation,
            r.phase,
            r.group_delay,
        ]
        for r in responses
    ]
    if design.specification.has_units:
        header, unit = ["frequency", "unit", *header[1:-1], "delay", "unit"], design.band.unit
        rows = [[Frequency(at).measured_in(unit), unit, *rest, "s"] for at, *rest in rows]
    return Table("response", "The response.", header, rows)
