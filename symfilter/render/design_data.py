"""A design as JSON and CSV. Real numbers are decimal strings."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from symfilter.algebra.real import Real
from symfilter.derivation.circuit_steps import APPROXIMATE
from symfilter.derivation.design_report import exact_forms, exact_results, figures_of
from symfilter.derivation.listings import UNITS, place_of, wiring
from symfilter.derivation.stated_conventions import conventions
from symfilter.designer.responses import Response
from symfilter.designer.result import Filter
from symfilter.realize.active import amplifier_gain
from symfilter.render.notation import sympy_text
from symfilter.synthesis.circuit import Ladder

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Definition
    from symfilter.designer.forms import ExactForms

SCHEMA = 1


def json_text(data: dict[str, Any], digits: int) -> str:
    return (
        json.dumps({"schema": SCHEMA, **data}, indent=2, default=partial(_decimal, digits)) + "\n"
    )


def _decimal(digits: int, value: Real) -> str | None:
    return None if value.parameters else value.decimal(digits)


def csv_text(rows: Iterable[Sequence[Any]], digits: int) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_decimal(digits, cell) if isinstance(cell, Real) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def _ohms(resistance: Real | None) -> Real | str:
    return "inf" if resistance is None else resistance


def ladder_data(ladder: Ladder) -> dict[str, Any]:
    return {
        "rs": _ohms(ladder.rs),
        "rl": _ohms(ladder.rl),
        "first": ladder.first,
        "zeros": ladder.zeros,
        "elements": [
            {"name": part.name, "kind": part.kind, "arm": arm.position, "value": part.value}
            for arm in ladder.arms
            for part in arm.network.elements()
        ],
        "arms": [{"arm": arm.position, "wiring": wiring(arm.network)} for arm in ladder.arms],
    }


def _approximate(record: Any) -> dict[str, Any]:
    return {n: f"{v:.10g}" if isinstance(v, float) else v for n, v in vars(record).items()}


def _parts(elements: Iterable[Any]) -> list[dict[str, Any]]:
    return [{"name": part.name, "kind": part.kind, "value": part.value} for part in elements]


def _hardware_data(design: Filter) -> dict[str, Any]:
    data: dict[str, Any] = {}
    if design.specification.band and design.has_numeric_response:
        transfer = design.transfer
        data["transfer"] = {"gain": transfer.gain, "sections": list(map(vars, transfer.sections))}
        data["transfer"] |= {"numerator": transfer.numerator, "denominator": transfer.denominator}
    if cascade := design.cascade:
        stages = [
            {
                "topology": s.topology,
                **(vars(s.section) if s.section else {}),
                "k": amplifier_gain(s),
            }
            | {"elements": _parts(part for part, _, _ in s.parts)}
            for s in cascade.stages
        ]
        data["cascade"] = {"make_up_gain": cascade.make_up_gain, "stages": stages}
    if strip := design.microstrip:
        data["microstrip"] = {
            "approximate": APPROXIMATE,
            "lines": list(map(_approximate, strip.lines)),
            "performance": _approximate(strip.performance),
            "lumped_stop_loss": f"{strip.lumped_stop_loss:.10g}",
            "tuned_lines": list(map(_approximate, strip.tuned_lines)),
            "tuned_performance": strip.tuned_performance and _approximate(strip.tuned_performance),
        }
    if rounded := design.rounded:
        data["rounded"] = {"series": rounded.series, "elements": _parts(rounded.circuit.elements)}
        data["rounded"]["approximate_performance"] = _approximate(rounded.performance)
    if design.specification.sensitivity:
        omegas, found = design.sensitivities
        rows = {"frequency": omegas, **found}
        data["approximate_sensitivity"] = {n: [f"{x:.6g}" for x in row] for n, row in rows.items()}
    return data


def _flattened(data: Any, path: str) -> Iterator[tuple[str, Any]]:
    if not isinstance(data, dict | list):
        yield path, data
        return
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield from _flattened(value, f"{path}.{key}".lstrip("."))


def definition_data(definition: Definition) -> dict[str, Any]:
    if definition.exact is not None:
        return {"name": definition.name, "exact": sympy_text(definition.exact)}
    data: dict[str, Any] = {"name": definition.name, "root_of": sympy_text(definition.root_of)}
    if definition.system:
        data["system"] = [symbol.name for symbol in definition.system]
    if definition.near:
        return data | {"near": dict(zip(("re", "im"), definition.near, strict=True))}
    return data | {"near": None, "rank": definition.rank, "among": definition.among}


def _add_exact_forms(data: dict[str, Any], design: Filter, forms: ExactForms) -> None:
    used = list(forms.results)

    def text(form: Any) -> str | None:
        if form is None:
            return None
        used.append(forms.of(form) if isinstance(form, Real) else form)
        return sympy_text(used[-1])

    for group, exact in (("poles", forms.poles), ("zeros", forms.zeros)):
        for root, form in zip(data[group], exact, strict=True):
            root["exact"] = text(form)
    circuits = [
        data["ladder"],
        *data.get("ladders", ()),
        *data.get("cascade", {}).get("stages", ()),
    ]
    for element in (each for circuit in filter(None, circuits) for each in circuit["elements"]):
        element["exact"] = text(element["value"])
    ladder = design.ladder
    data["exact"] = {
        "figures": {name: text(value) for name, value in data["figures"].items()},
        "squared_magnitude": text(forms.squared_magnitude),
        "numerator": text(forms.numerator),
        "denominator": list(map(text, forms.denominator)),
        "reflection": text(forms.reflection),
        "input_impedance": text(forms.input_impedance),
        "quotients": {name: text(form) for name, form in forms.quotients.items()},
        "rs": ladder and text(ladder.rs),
        "rl": ladder and text(ladder.rl),
    }
    data["symbols"], data["conditions"] = (
        list(map(text, each)) for each in (forms.symbols, forms.conditions)
    )
    data["definitions"] = list(map(definition_data, forms.definitions_for(*used)))


def definition_row(definition: Definition) -> Sequence[Any]:
    """Each formula follows a name, so that a spreadsheet never takes it for one of its own."""
    near, system = definition.near, ", ".join(map(str, definition.system))
    which = (
        f"near {near[0]} + {near[1]}*I"
        if near
        else f"{definition.rank} among the {definition.among}"
    )
    said = (
        f"= {sympy_text(definition.exact)}"
        if definition.root_of is None
        else f"is the root z {which} of {sympy_text(definition.root_of)}"
        + f", solved together with {system}" * bool(system)
    )
    return "definition", definition.name, "", "", f"{definition.name} {said}"


def _exact_rows(design: Filter, forms: ExactForms) -> Iterator[Sequence[Any]]:
    results = exact_results(design, forms)
    yield from map(definition_row, forms.definitions_for(*results.values(), *forms.results))
    for name, form in results.items():
        yield "exact", name, "", "", f"{name} = {sympy_text(form)}"
    for condition in forms.conditions:
        yield "condition", "", "", "", f"where {sympy_text(condition)}"


def design_json(design: Filter, responses: Sequence[Response], ladders: Sequence[Ladder]) -> str:
    data: dict[str, Any] = {
        "family": design.family,
        "order": design.order,
        "band": design.band.kind,
        "digits": design.digits,
        "normalize": design.specification.normalize,
        "conventions": conventions(design),
        "notes": design.notes,
        "figures": {name: value for name, value, _ in figures_of(design)},
        "poles": [{"re": pole.re, "im": pole.im} for pole in design.poles],
        "zeros": [{"re": zero.re, "im": zero.im} for zero in design.zeros],
        "sections": [vars(section) for section in design.sections],
        "numerator": design.numerator,
        "denominator": design.denominator,
        "ladder": design.ladder and ladder_data(design.ladder),
    }
    if design.has_integer_denominator:
        data["exact_denominator"] = [str(c.rational) for c in design.denominator]
    if design.ladder:
        data["reanalysed_digits"] = design.reanalysed_digits
    data |= _hardware_data(design)
    if responses:
        data["response"] = [vars(response) for response in responses]
    if ladders:
        data["ladders"] = [ladder_data(ladder) for ladder in ladders]
    if forms := exact_forms(design):
        _add_exact_forms(data, design, forms)
    return json_text(data, design.digits)


def _ladder_rows(group: str, ladder: Ladder) -> list[Sequence[Any]]:
    return [
        (group, "Rs", _ohms(ladder.rs), "ohm", "source"),
        *(
            (group, part.name, part.value, UNITS[part.kind], place_of(arm))
            for arm in ladder.arms
            for part in arm.network.elements()
        ),
        (group, "RL", _ohms(ladder.rl), "ohm", "load"),
    ]


def design_csv(design: Filter, responses: Sequence[Response], ladders: Sequence[Ladder]) -> str:
    rows: list[Sequence[Any]] = [
        ("group", "name", "value", "unit", "remark"),
        ("design", "order", design.order, "", f"{design.family} {design.band.kind}"),
        *(("design", name, value, unit, "") for name, value, unit in figures_of(design)),
    ]
    for k, pole in enumerate(design.poles, start=1):
        rows += [("pole", f"re{k}", pole.re, "", ""), ("pole", f"im{k}", pole.im, "", "")]
    for k, section in enumerate(design.sections, start=1):
        rows += [("section", f"{n}_{k}", v, "", "") for n, v in vars(section).items() if v]
    for group in ("numerator", "denominator"):
        rows += [(group, f"s^{k}", c, "", "") for k, c in enumerate(getattr(design, group))]
    for k, response in enumerate(responses, start=1):
        named = zip(vars(response).items(), ("rad/s", "", "dB", "rad", "s"), strict=True)
        rows += [(f"response {k}", n, "inf" if v is None else v, u, "") for (n, v), u in named]
    if design.ladder:
        rows += _ladder_rows("ladder", design.ladder)
    for k, ladder in enumerate(ladders, start=1):
        rows += _ladder_rows(f"ladder {k}", ladder)
    for group, data in _hardware_data(design).items():
        rows += [
            (group, name, value, "", "")
            for name, value in _flattened(data, "")
            if value is not None
        ]
    if forms := exact_forms(design):
        rows += _exact_rows(design, forms)
    rows += [("note", "", "", "", note) for note in design.notes]
    rows += [("convention", name, "", "", text) for name, text in conventions(design).items()]
    return csv_text(rows, design.digits)
