"""Generates tables over a grid of orders, ripples and terminations."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import Any

from symfilter.algebra.real import ONE
from symfilter.derivation.stated_conventions import SCALES, ZEROS
from symfilter.designer.catalogue_options import spelt_out
from symfilter.designer.result import Filter
from symfilter.designer.specification import LIMITS, read_specification
from symfilter.errors import InputError, UnrealisableError, quoted
from symfilter.families import family_named
from symfilter.limits import MAX_DIGITS, MAX_GRID_POINTS, MAX_ORDER
from symfilter.notation.numbers import read_choice, read_count, read_positive
from symfilter.notation.units import Frequency, read_degrees, read_frequency
from symfilter.options import TableOptions, design_options
from symfilter.realize.bands import BANDS
from symfilter.tables.kinds import KINDS
from symfilter.tables.kinds.kind import Row
from symfilter.tables.reading.measures import Measure

_HEADINGS = {
    "amax": "A_max",
    "reflection": "rho (%)",
    "phase_error": "phase error (deg)",
    "amin": "A_min",
    "stopband": "Omega_s",
}
_UNIT = re.compile(r" \((H|F|Hz)\)$")


@dataclass(frozen=True)
class GeneratedTable:
    title: str
    kind: str
    digits: int
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Plan:
    """The grid as plain data, so that its points can go to other processes."""

    kind: str
    digits: int
    points: list[dict[str, Any]]

    @staticmethod
    def of(options: TableOptions) -> Plan:
        options = spelt_out(options, "orders")
        kind = read_choice(options.kind, "kind", KINDS)
        only_family, realize = KINDS[kind].only_family, KINDS[kind].realize
        family = family_named(options.family).name
        digits = read_count(options.digits, "digits", MAX_DIGITS)
        if only_family not in (None, family):
            title = family_named(only_family).title
            raise InputError(f"a table of {kind} exists for the {title} family only, not {family}")
        names = ("passband", "phase_error", "stopband", "amin", "amax", "reflection")
        axes = {name: _listed(getattr(options, name)) for name in names}
        axes |= {"order": _orders(options.orders), "theta": _angles(options.theta)}
        if options.passband is None and (options.e_series or options.band != "lowpass"):
            raise InputError("--band and --e-series are for a table in real units: give --passband")
        if options.passband is not None and not KINDS[kind].has_real_units:
            raise InputError(f"--passband is for ladders and stages, not for a table of {kind}")
        if options.stopband is not None and options.amin is not None:
            raise InputError("with the order given, one of --stopband and --amin fixes the other")
        if realize == "ladder":
            axes |= {"rs": _listed(options.rs), "rl": _listed(options.rl)}
            if all(len(axes[end]) > 1 for end in ("rs", "rl")) or _limit_on_fixed_end(axes):
                raise InputError(
                    "vary one of --rs and --rl, and give the other a single resistance"
                )
        if only_family:  # its polynomial is the same at any ripple
            axes = {"amax": ["1"], "order": axes["order"]}
        count = 1
        for axis in axes.values():
            count *= len(axis)
        if count > MAX_GRID_POINTS:
            raise InputError(
                f"the grid has {count:,} points, past the limit of {MAX_GRID_POINTS:,}"
            )
        shared = ("normalize", "first", "zeros", "form", "e_series")
        common = {name: getattr(options, name) for name in shared}
        common["band"] = read_choice(options.band, "band", ("lowpass", "highpass"))
        common |= {
            "family": family,
            "digits": digits,
            "realize": realize,
        }
        if only_family:
            common |= dict.fromkeys(shared)
        if family_named(family).needs_stop_band:  # L2 and C2 need their letters in the heading
            common["first"] = common["first"] or "shunt"
        points = [
            common | dict(zip(axes, values, strict=True)) for values in product(*axes.values())
        ]
        for name, axis in axes.items():  # bad values are refused before any work starts
            for value in axis:
                read_specification(design_options(_with_edges(points[0] | {name: value})))
        return Plan(kind, digits, points)

    @property
    def effort(self) -> float:
        """Very roughly, seconds on one core."""
        return sum(3e-3 + 3e-5 * p["order"] ** 2 * (1 + self.digits / 300) for p in self.points)


def _limit_on_fixed_end(axes: dict[str, list[Any]]) -> bool:
    return any(len(axes[a]) > 1 and axes[b][0] in LIMITS for a, b in (("rs", "rl"), ("rl", "rs")))


def _listed(values: Any) -> list[Any]:
    if values is None:
        return [None]
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = str(values).split(",")
    listed = list(dict.fromkeys(str(value).strip() for value in values))
    if not listed:
        raise InputError("a list of values is empty: give at least one")
    return listed


def _angles(angles: Any) -> list[Any]:
    """A range of whole degrees stands for each of them."""
    found: list[Any] = []
    for piece in _listed(angles):
        ends = re.fullmatch(r"(\d\d?)(?:-|\.\.|:)(\d\d?)", piece or "")
        if ends and int(ends[1]) > int(ends[2]):
            raise InputError(f"the range of angles {quoted(piece)} runs backward")
        found += map(str, range(int(ends[1]), int(ends[2]) + 1)) if ends else [piece]
    return list(dict.fromkeys(found))


def _orders(orders: Any) -> list[int]:
    if orders is None:
        raise InputError("give the orders, such as --orders 2-7")
    found: list[int] = []
    for piece in _listed(orders):
        ends = [
            read_count(end, "order", MAX_ORDER)
            for end in re.split(r"(?<=\d)(?:-|\.\.|:)", piece, maxsplit=1)
        ]
        if ends[0] > ends[-1]:
            raise InputError(f"the range of orders {quoted(piece)} runs backward")
        found += range(ends[0], ends[-1] + 1)
    return list(dict.fromkeys(found))


def generate(
    plan: Plan, executor: Executor | None, progress: Callable[[int, int], None] | None
) -> GeneratedTable:
    mapper: Any = map if executor is None else executor.map
    rows: list[Row] = []
    left_out = []
    for done, found in enumerate(
        mapper(_rows_at, [plan.kind] * len(plan.points), plan.points), start=1
    ):
        if isinstance(found, str):
            left_out.append(found)
        else:
            rows += found
        if progress:
            progress(done, len(plan.points))
    if not rows and not left_out:
        raise InputError("a first order has no such stage: give higher orders")
    if not rows:
        raise UnrealisableError(f"no point of the grid can be realised. {left_out[0]}")
    rows = _with_prefixes(rows)
    columns = max(map(list, rows), key=len)
    columns += [c for c in dict.fromkeys(c for row in rows for c in row) if c not in columns]
    point = plan.points[0]
    return GeneratedTable(
        f"{family_named(point['family']).title.title()} {KINDS[plan.kind].title}",
        plan.kind,
        plan.digits,
        tuple(columns),
        tuple(tuple(row.get(column, "") for column in columns) for row in rows),
        (*_conventions(plan), *left_out),
    )


def _with_prefixes(rows: list[Row]) -> list[Row]:
    """Each unit gets the one prefix that suits its least value."""
    measured = {name: unit[1] for row in rows for name in row if (unit := _UNIT.search(name))}
    least: dict[str, float] = {}
    for symbol, text in ((measured[n], t) for row in rows for n, t in row.items() if n in measured):
        least[symbol] = min(float(text), least.get(symbol, math.inf))

    def prefixed(name: str, text: str) -> tuple[str, str]:
        if name not in measured:
            return name, text
        measure = Measure.suiting(measured[name], least[measured[name]])
        sign, digits, exponent = Decimal(text).as_tuple()
        shifted = Decimal((sign, digits, int(exponent) - measure.power))
        if name.startswith("f_c") or " E" in name:  # these are exact
            text = (
                f"{shifted:f}".rstrip("0").rstrip(".")
                if int(exponent) < measure.power
                else f"{shifted:f}"
            )
        else:  # zeros that filled it up would pass for digits
            text = f"{shifted:{'e' if int(exponent) > measure.power else 'f'}}".replace("+", "")
        return _UNIT.sub(f" ({measure})", name), text

    return [dict(prefixed(*cell) for cell in row.items()) for row in rows]


def _conventions(plan: Plan) -> list[str]:
    point = plan.points[0]
    stated = [
        f"Values are correctly rounded to {plan.digits} significant digits; shorter ones are exact."
    ]
    if point.get("passband"):
        stated.append(f"{BANDS[point['band']].capitalize()} filters with {SCALES['edge']} at f_c.")
    elif not KINDS[plan.kind].only_family:
        scale = read_specification(design_options(point)).normalize
        stated.append(f"Low-pass prototypes with {SCALES[scale]} at 1 rad/s.")
    if plan.kind == "ladder":
        units = "" if point["passband"] else ", in henry and farad"
        chosen = "that the first arm needs" if point["first"] else ZEROS["left"]
        stated.append(
            f"Elements run from source to load{units}. Reflection zeros off the axis "
            f"are those {ZEROS[point['zeros'].lower()] if point['zeros'] else chosen}."
        )
    return stated


def _rows_at(kind: str, point: dict[str, Any]) -> list[Row] | str:
    """The rows for one point of the grid, or why there are none."""
    try:
        design = Filter.meeting(read_specification(design_options(_with_edges(point))))
    except UnrealisableError as error:
        names = ("amax", "reflection", "theta", "rs", "rl")
        where = "".join(f"{name} {point[name]}, " for name in names if point.get(name))
        where = where.removesuffix(", ") + " and " * bool(where)
        return f"Left out, at {where}order {point['order']}: {str(error).partition('. ')[0]}."
    stated = {} if KINDS[kind].only_family else _HEADINGS
    keys = {head: point[name] for name, head in stated.items() if point[name] is not None}
    keys["N"] = str(point["order"])
    if point.get("passband"):
        keys[f"f_c ({design.band.unit})"] = _edge(design)
    if point.get("theta"):
        keys |= _catalogue_keys(design, point)
    return [keys | row for row in KINDS[kind].tabulate(design, point)]


def _with_edges(point: dict[str, Any]) -> dict[str, Any]:
    """A table's stop-band edges are the prototype's, whatever its pass band."""
    if not (point.get("passband") and point["stopband"]):
        return point
    edge, ratio = (
        read_frequency(point["passband"], "passband"),
        read_positive(point["stopband"], "stopband"),
    )
    stop = edge.value / ratio if point["band"] == "highpass" else edge.value * ratio
    return point | {"stopband": Frequency(stop, edge.unit)}


def _edge(design: Filter) -> str:
    """In full, if it is a decimal."""
    longer, shorter = (design.band.width.decimal(digits) for digits in (60, 50))
    return longer if longer == shorter else design.band.width.decimal(max(design.digits, 8))


def _catalogue_keys(design: Filter, point: Mapping[str, Any]) -> Row:
    assert design.stop_edge is not None and design.amin is not None
    form = {} if design.order % 2 else {"form": design.specification.goal.form}
    reference = ONE if point["passband"] else design.prototype.reference
    return form | {
        "theta": read_degrees(point["theta"], "theta").decimal(),
        "Omega_s": (design.stop_edge / reference).decimal(design.digits),
        "A_min": design.amin.decimal(design.digits),
    }
