"""Options read into an exact, consistent specification."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from symfilter.algebra.functions import db_text, loss_of
from symfilter.algebra.real import ONE, Real
from symfilter.designer.catalogue_options import FORMS, read_angle, read_reflection, spelt_out
from symfilter.designer.edges import read_edges
from symfilter.designer.hardware import LADDER_BASED, MICROSTRIP, Hardware, read_hardware
from symfilter.errors import InputError, quoted
from symfilter.families import CATALOGUED_BY_ANGLE, family_named
from symfilter.families.family import Family, Goal
from symfilter.limits import MAX_ATTENUATION_DB, MAX_DIGITS, MAX_ORDER, MAX_RIPPLE_DB
from symfilter.notation.numbers import read_choice, read_count, read_positive
from symfilter.notation.units import has_unit, read_degrees, read_ohms, split_unit
from symfilter.options import DesignOptions
from symfilter.realize.bands import Band
from symfilter.synthesis.terminations import Resistance

SCALES = ("edge", "3db", "3db-dc", "stopband", "delay", "phase")
LIMITS = {"limit": 1, "1/limit": -1}  # the power of r by which one end exceeds the other
_MEASURED = ("passband", "center", "rs", "rl", "resistor", "capacitor")
End = Resistance | str  # a resistance, or a key of LIMITS


@dataclass(frozen=True, eq=False)
class Specification:
    family: Family
    order: int | None
    goal: Goal
    band: Band | None  # None: the circuit is the normalised prototype itself
    gain: Real
    ends: tuple[End, End] | None  # None: neither was given
    realize: str
    hardware: Hardware
    sensitivity: bool
    notes: tuple[str, ...]  # on edges that were adjusted
    first: str | None
    zeros: str | None
    normalize: str
    ripple: Real | str
    digits: int
    exact: bool  # whether exact forms are to be shown
    has_units: bool = False  # whether the user gave any, and so reads pF and MHz
    is_half_power: bool = False  # whether the band's edges are still those of half the power
    symbols: tuple[Real, ...] = ()  # the user's, each computing as a sample


def read_specification(options: DesignOptions) -> Specification:
    options, is_half_power = spelt_out(options), options.cutoff is not None
    if is_half_power:
        has_edges = (options.passband, options.center, options.bandwidth) != (None,) * 3
        if has_edges or options.ripple != "max":
            raise InputError(
                "--cutoff sets the pass band: leave out --passband, --center and --ripple"
            )
        options = replace(options, passband=options.cutoff)
    family = family_named(options.family).configured(options)
    order = None if options.order is None else read_count(options.order, "order", MAX_ORDER)
    if family.own_order and order not in (None, family.own_order):
        raise InputError(
            f"this function has order {family.own_order}, not {order}: leave out --order"
        )
    order = order or family.own_order
    gain = family.usual_gain if options.gain is None else read_positive(options.gain, "gain")
    band, stop_edge, notes = read_edges(options)
    realize = read_choice(options.realize, "realize", (*LADDER_BASED, "none", "sallen-key"))
    goal = _read_goal(options, family, gain, stop_edge)
    if options.theta is not None:
        goal = _with_angle(goal, options, family)
        notes += (_angle_note(options),)
    complete = goal.stop_edge is not None and goal.stop_loss is not None
    if order is None and not complete:
        raise InputError("give --order, or --amin with --stopband so that the order can be found")
    ripple = _word(options.ripple)
    if ripple == "min" and not complete:
        raise InputError("--ripple min needs the stop band: give --amin and --stopband")
    normalize = read_choice(options.normalize or family.default_scale, "normalize", SCALES)
    if normalize == "stopband" and not (goal.stop_edge or goal.stop_loss or goal.optimum_edge):
        raise InputError("--normalize stopband needs --stopband or --amin")
    given = options.rs is not None or options.rl is not None
    usual: tuple[End, End] | None = (Real(50), "limit") if realize in MICROSTRIP else None
    ends = (read_end(options.rs, "rs"), read_end(options.rl, "rl")) if given else usual
    if options.form is not None:
        if not family.needs_stop_band:
            raise InputError(f"--form is for a family with finite zeros, not {family.title}")
        goal = replace(goal, form=read_choice(options.form, "form", FORMS), is_form_given=True)
    elif realize in LADDER_BASED:
        goal = replace(goal, form="c" if ends is None or ends[0] == ends[1] else "b")
    return Specification(
        family=family,
        order=order,
        goal=goal,
        band=band,
        gain=gain,
        ends=ends,
        realize=realize,
        hardware=read_hardware(options, realize, band),
        sensitivity=bool(options.sensitivity),
        notes=notes,
        first=_optional_choice(options.first, "first", ("series", "shunt")),
        zeros=_optional_choice(options.zeros, "zeros", ("left", "right")),
        normalize=normalize,
        ripple=ripple if ripple in ("max", "min") else read_positive(options.ripple, "ripple"),
        digits=read_count(options.digits, "digits", MAX_DIGITS),
        exact=bool(options.exact),
        has_units=any(has_unit(getattr(options, name)) for name in _MEASURED),
        is_half_power=is_half_power,
    )


def _with_angle(goal: Goal, options: DesignOptions, family: Family) -> Goal:
    if family.name != CATALOGUED_BY_ANGLE:
        raise InputError(f"--theta needs --family {CATALOGUED_BY_ANGLE}")
    if goal.stop_edge or goal.stop_loss or options.order is None:
        raise InputError("--theta fixes the stop band: give --order, and no --stopband or --amin")
    return replace(goal, optimum_edge=read_angle(options.theta))


def _angle_note(options: DesignOptions) -> str:
    degrees = read_degrees(options.theta, "theta").decimal(10)
    return f"The modular angle is {degrees} degrees: its sine is the modulus."


def _word(value: Any) -> str:
    return str(value).strip().lower() if isinstance(value, str | float) else ""


def _optional_choice(value: Any, name: str, choices: tuple[str, ...]) -> str | None:
    return None if value is None else read_choice(value, name, choices)


def read_end(value: Any, name: str) -> End:
    if value is None:
        return ONE
    if _word(value) in ("inf", "infinity", "∞"):
        return None
    return _word(value) if _word(value) in LIMITS else read_ohms(value, name)


def read_decibels(value: Any, name: str, most: int) -> Real:
    """The loss L for an attenuation in dB."""
    decibels, _ = split_unit(value, name, {"db": "dB"})
    if not 0 < decibels <= most:
        raise InputError(f"{name} must be above 0 and at most {most:,} dB, not {quoted(value)}")
    return loss_of(decibels)


def _read_loss(
    options: DesignOptions, in_db: str, as_gain: str, peak: Real, most: int
) -> Real | None:
    decibels, gain = getattr(options, in_db), getattr(options, as_gain)
    if gain is None:
        return None if decibels is None else read_decibels(decibels, in_db, most)
    if decibels is not None:
        raise InputError(f"--{in_db} and --{as_gain} say the same thing: give one of them")
    loss = (peak / read_positive(gain, as_gain)) ** 2 - 1
    if not 0 < loss <= loss_of(Real(most)):
        raise InputError(
            f"{as_gain} must be below the peak gain {peak} by at most {most:,} dB, "
            f"not {quoted(gain)}"
        )
    return loss


def _read_ripple(options: DesignOptions, gain: Real) -> Real | None:
    """ε², from whichever option gives it."""
    readers: dict[str, Callable[[Any], Real]] = {
        "epsilon": lambda value: read_positive(value, "epsilon") ** 2,
        "reflection": read_reflection,
        "return_loss": lambda value: 1 / read_decibels(value, "return-loss", MAX_RIPPLE_DB),
    }
    edge_loss, first = _read_loss(options, "amax", "hc", gain, MAX_RIPPLE_DB), "amax or --hc"
    for option, read in readers.items():
        if (value := getattr(options, option)) is None:
            continue
        name = option.replace("_", "-")
        if edge_loss is not None:
            raise InputError(f"--{name} says the same thing as --{first}: give one of them")
        edge_loss, first = read(value), name
        if edge_loss > loss_of(Real(MAX_RIPPLE_DB)):
            raise InputError(
                f"{name} {quoted(value)} is a ripple above {MAX_RIPPLE_DB} dB, the limit"
            )
    return edge_loss


def _read_goal(options: DesignOptions, family: Family, gain: Real, stop_edge: Real | None) -> Goal:
    edge_loss = _read_ripple(options, gain)
    stop_loss = _read_loss(options, "amin", "hs", gain, MAX_ATTENUATION_DB)
    if edge_loss is None:
        if family.has_ripple:
            raise InputError(f"the {family.title} family needs its ripple: give --amax in dB")
        edge_loss = family.usual_edge_loss
    if stop_loss is not None and stop_loss <= edge_loss:
        raise InputError(
            f"amin ({db_text(stop_loss)} dB) must be greater than amax ({db_text(edge_loss)} dB)"
        )
    return Goal(edge_loss, stop_edge, stop_loss)
