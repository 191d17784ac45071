"""The catalogues' way to specify a filter: by reflection, modular angle and form."""

from dataclasses import replace
from typing import Any

from symfilter.algebra.functions import fraction, sin_pi
from symfilter.algebra.real import Real
from symfilter.errors import InputError, quoted
from symfilter.families import CATALOGUED_BY_ANGLE, family_named
from symfilter.notation.catalogue_keys import read_key
from symfilter.notation.numbers import read_positive
from symfilter.notation.units import read_degrees
from symfilter.options import DesignOptions, Options

FORMS = ("a", "b", "c")


def spelt_out(options: Options, order_option: str = "order") -> Options:
    """With the options that a catalogue key stands for in its place."""
    given: Any = options
    if given.catalogue is None:
        return options
    key = read_key(given.catalogue)
    parts = dict(zip((order_option, "reflection", "theta", "form"), key, strict=True))
    parts = {name: value for name, value in parts.items() if value is not None}
    twice = [name for name in parts if getattr(given, name) is not None]
    if family_named(given.family).name not in (DesignOptions.family, CATALOGUED_BY_ANGLE):
        twice.append("family")
    if twice:
        raise InputError(f"--catalogue already says --{twice[0]}: give one of them")
    return replace(given, catalogue=None, family=CATALOGUED_BY_ANGLE, **parts)


def read_reflection(value: Any) -> Real:
    """The loss ε² = ρ²/(1 - ρ²), for ρ in percent."""
    percent = read_positive(
        value.strip().rstrip("%") if isinstance(value, str) else value, "reflection"
    )
    if percent >= 100:
        raise InputError(f"reflection must be below 100 percent, not {quoted(value)}")
    return percent**2 / (10_000 - percent**2)


def read_angle(value: Any) -> Real:
    """1/sin θ, for θ in degrees."""
    degrees = read_degrees(value, "theta")
    if degrees.rational is None or not 0 < degrees < 90:
        raise InputError(
            f"theta must be a decimal or a fraction between 0 and 90 degrees, not {quoted(value)}"
        )
    return 1 / sin_pi(fraction(degrees.constant) / 180)
