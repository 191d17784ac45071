"""Bands, active stages, microstrip and tolerances, told as steps.

What is marked `detail` is the working, which a report of results leaves out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from symfilter.algebra.real import Real
from symfilter.derivation.listings import UNITS
from symfilter.designer.hardware import Microstrip
from symfilter.designer.result import Filter
from symfilter.notation.steps import Equation, Figure, Item, Parts, Prose, Stage, Table
from symfilter.realize.active import Cascade, amplifier_gain
from symfilter.realize.microstrip import Line
from symfilter.realize.tolerances import Performance, Rounded

if TYPE_CHECKING:
    from symfilter.designer.forms import ExactForms

APPROXIMATE = (
    "Approximate: from empirical formulas and a lossless line model. This is no full-wave "
    "simulation."
)
_SUBSTITUTIONS = {
    "lowpass": "s/B",
    "highpass": "B/s",
    "bandpass": "(s^2 + omega_c^2)/(B*s)",
    "bandstop": "B*s/(s^2 + omega_c^2)",
}
REPLACEMENTS = {
    "lowpass": "",
    "highpass": (
        "Each inductor `L` then becomes a capacitor `1/(B^2*L)`, and each capacitor `C` an "
        "inductor `1/(B^2*C)`."
    ),
    "bandpass": (
        "Each inductor then gets a capacitor in series, and each capacitor an inductor in "
        "parallel, that resonates with it at `omega_c`."
    ),
    "bandstop": (
        "Each inductor `L` then becomes a capacitor `1/(B^2*L)` with an inductor in parallel, "
        "and each capacitor `C` an inductor `1/(B^2*C)` with a capacitor in series; all pairs "
        "resonate at `omega_c`."
    ),
}
Cell = Real | int | str


def band_stage(design: Filter, forms: ExactForms | None = None) -> Stage:
    band = design.band

    def frequency(key: str, name: str, formula: str | None, value: Real) -> Equation:
        exact, unit = forms and forms.of(value), "" if value.parameters else "rad/s"
        return Equation(key, name, formula, value, unit=unit, exact=exact, detail=True)

    width = band.angular(band.width)
    items: list[Item] = [
        Prose("The pass-band edge is", detail=True),
        frequency("width", "B", None, width),
    ]
    if band.is_double:
        items = [
            Prose(
                "With its edges at `omega_1` and `omega_2`, the band has the width and centre",
                detail=True,
            ),
            frequency("width", "B", "omega_2 - omega_1", width),
            frequency("centre", "omega_c", "sqrt(omega_1*omega_2)", band.centre),
        ]
    items += [
        Prose(
            "In the prototype with its edge at 1 rad/s, the complex frequency is replaced by",
            detail=True,
        ),
        Equation("substitution", "S(s)", _SUBSTITUTIONS[band.kind], detail=True),
    ]
    if not design.has_numeric_response:
        return Stage("The transformed filter", items)
    transfer = design.transfer
    rows: list[list[Cell]] = [
        [k, s.kind, s.omega0, s.q or "", s.zero or ""]
        for k, s in enumerate(transfer.sections, start=1)
    ]
    kept = 5 if any(section.zero for section in transfer.sections) else 4
    return Stage(
        "The transformed filter",
        [
            *items,
            Prose(
                "The result is a product of sections, each with the gain 1 at DC, at infinity "
                "or at `omega_0`, times"
            ),
            Equation("overall", "G_0", result=transfer.gain),
            Table(
                "band-sections",
                "Sections, in rad/s.",
                ["`k`", "kind", "`omega_0`", "`Q`", "`omega_z`"][:kept],
                [r[:kept] for r in rows],
            ),
        ],
    )


def cascade_stage(cascade: Cascade) -> Stage:
    rules = {
        "lowpass": (
            "A low-pass or high-pass stage with equal parts has `R*C = 1/omega_0` and the "
            "amplifier gain `k = 3 - 1/Q`."
        ),
        "bandpass": (
            "A band-pass stage with equal parts has `R*C = sqrt(2)/omega_0` and the amplifier "
            "gain `k = 4 - sqrt(2)/Q`."
        ),
        "notch": (
            "A notch is a Tow-Thomas section with `R*C = 1/omega_0`, a damping resistor `Q*R`, "
            "and `R*omega_0^2/omega_z^2` from the input."
        ),
    }
    kinds = {
        s.section.kind.replace("high", "low") for s in cascade.stages if s.section and s.section.q
    }
    stages: list[list[Cell]] = [
        [
            k,
            s.topology,
            s.section.kind if s.section else "",
            amplifier_gain(s) if s.section else s.k,
        ]
        for k, s in enumerate(cascade.stages, start=1)
    ]
    return Stage(
        "The active circuit",
        [
            *(Prose(rule, detail=True) for kind, rule in rules.items() if kind in kinds),
            Prose(
                "A first-order stage is a buffered `R*C = 1/omega_0`. [[stages]] lists the stages, "
                "[[parts]] their parts, and [[cascade]] draws them. If need be, the last makes "
                "up the gain",
                detail=True,
            ),
            Equation("make-up", "k_0", result=cascade.make_up_gain),
            Table(
                "stages",
                "The stages, with ideal op-amps.",
                ["stage", "circuit", "kind", "gain `k`"],
                stages,
            ),
            Table(
                "parts",
                "The parts.",
                ["part", "value", "unit"],
                [[Parts(p.name), p.value, Parts(UNITS[p.kind])] for p in cascade.elements],
            ),
            Figure("cascade", "The stages, from input to output.", cascade),
        ],
    )


def _approximately(*numbers: float | None) -> list[str]:
    return ["" if number is None else f"{number:.7g}" for number in numbers]


def _verdict(performance: Performance) -> list[str]:
    losses = ("" if x is None else f"{x:.3f}" for x in (performance.amax, performance.amin))
    return [*losses, "yes" if performance.meets else "no"]


def _dimensions(key: str, caption: str, lines: Sequence[Line]) -> Table:
    stepped = any(line.uncorrected_length for line in lines)
    header = ["line", "width", "length", "uncorrected"][: 4 if stepped else 3]
    rows = [
        [x.name, *_approximately(x.width, x.length or None, x.uncorrected_length)][: len(header)]
        for x in lines
    ]
    return Table(key, f"{caption}, in mm.", header, rows)


def microstrip_stage(microstrip: Microstrip) -> Stage:
    lines, board = microstrip.lines, microstrip.substrate
    method = (
        "An inductor becomes a narrow line of electrical length `arcsin(omega*L/Z_high)`, and a "
        "capacitor a wide one of `arcsin(omega*C*Z_low)`. From each end inward, pairs are then "
        "shortened for the reactance that each adds to the other, by taking "
        "`Z_low*tan(theta/2)/Z_high` from the sine for each neighbour of length `theta`."
        if lines[1].role == "line"
        else "Each resonator becomes a short-circuited stub, and the stubs are joined by "
        "lines; all are a quarter wave "
        "long at the centre. With `theta = pi*(1 - F/2)/2` for the fractional bandwidth `F`, an "
        "inner line has the relative admittance `J = 2*g_1/sqrt(g_i*g_k)` for its neighbours "
        "`g_i` and `g_k`, and an end line `sqrt(2*g_1/g_2)`. Each adds `sqrt(J^2 + "
        "g_1^2*tan(theta)^2) - J` to the stubs at its ends."
    )
    electrical = [
        [
            x.name,
            *_approximately(
                x.impedance, x.impedance_with_thickness, x.effective_permittivity, x.wavelength
            ),
        ]
        for x in lines
    ]
    outcomes = [
        ["lumped", "", f"{microstrip.lumped_stop_loss:.3f}", ""],
        ["as designed", *_verdict(microstrip.performance)],
    ]
    items: list[Item] = [
        Prose(APPROXIMATE),
        Prose(
            f"The substrate has `epsilon_r = {board.er:g}`, a height of {board.height:g} mm and "
            f"strips {board.thickness:g} mm thick."
        ),
        Prose(f"Widths follow from Wheeler's and Hammerstad's formulas. {method}", detail=True),
        Table(
            "lines",
            "The lines, in ohm and mm.",
            ["line", "impedance", "with thickness", "`epsilon_eff`", "wavelength"],
            electrical,
        ),
        _dimensions("dimensions", "Dimensions as designed", lines),
    ]
    if microstrip.tuned_performance:
        items.append(_dimensions("tuned", "Dimensions after tuning", microstrip.tuned_lines))
        outcomes.append(["tuned", *_verdict(microstrip.tuned_performance)])
    caption = (
        f"Loss in dB: the worst from {microstrip.passband[0]:.5g} to {microstrip.passband[1]:.5g} "
        f"Hz, and that at {microstrip.stops[0]:.5g} Hz."
    )
    items += [
        Table("losses", caption, ["filter", "pass band", "stop band", "meets"], outcomes),
        Figure("layout", "The layout, to scale.", microstrip),
    ]
    return Stage("Microstrip", items)


def _rounded_stage(rounded: Rounded) -> Stage:
    values: list[list[Cell]] = [
        [Parts(p.name), p.value.decimal(3), Parts(UNITS[p.kind])] for p in rounded.circuit.elements
    ]
    caption = "The worst attenuation in dB below the peak, by sampling; approximate."
    return Stage(
        f"Rounded to {rounded.series}",
        [
            Table("rounded", "The nearest preferred values.", ["part", "value", "unit"], values),
            Table(
                "rounded-losses",
                caption,
                ["pass band", "stop band", "meets the specification"],
                [_verdict(rounded.performance)],
            ),
        ],
    )


def _sensitivity_stage(design: Filter) -> Stage:
    omegas, found = design.sensitivities
    rows = [[Parts(name), *(f"{x:.4g}" for x in changes)] for name, changes in found.items()]
    caption = (
        "The change of gain in dB when a part grows by 1%, at each edge in rad/s; approximate."
    )
    return Stage(
        "Sensitivity",
        [Table("sensitivity", caption, ["part", *(f"{w:.6g}" for w in omegas)], rows)],
    )


def hardware_stages(design: Filter) -> list[Stage]:
    """Those that follow the ladder's, or take their place."""
    stages = [cascade_stage(design.cascade)] if design.cascade else []
    stages += [microstrip_stage(design.microstrip)] if design.microstrip else []
    stages += [_rounded_stage(design.rounded)] if design.rounded else []
    return stages + ([_sensitivity_stage(design)] if design.specification.sensitivity else [])
