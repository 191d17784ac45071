"""The options of a design, declared once for Python, the command line and recipes."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from typing import Any

from symfilter.errors import InputError, quoted
from symfilter.limits import DEFAULT_DIGITS


def option(summary: str, metavar: str, default: Any = None, alias: str = "") -> Any:
    return field(default=default, metadata={"help": summary, "metavar": metavar, "alias": alias})


@dataclass(frozen=True)
class DesignOptions:
    family: Any = option("pascal, butterworth or chebyshev.", "NAME", "pascal")
    order: Any = option("The order. Leave it out to get the least that meets --amin.", "N")
    amax: Any = option("Greatest pass-band attenuation, in dB below the peak.", "DB")
    amin: Any = option("Least stop-band attenuation, in dB below the peak.", "DB")
    gain: Any = option("Peak pass-band gain H_0 of H(s); 1 unless given.", "H0", alias="--h0")
    hc: Any = option("Least pass-band gain H_c, in place of --amax.", "GAIN")
    hs: Any = option("Greatest stop-band gain H_s, in place of --amin.", "GAIN")
    passband: Any = option("Pass-band edge: 5kHz, 2rad/s; a bare number is rad/s.", "EDGE")
    stopband: Any = option("Stop-band edge.", "EDGE")
    rs: Any = option("Source resistance: a number, 0, inf, limit or 1/limit.", "OHM")
    rl: Any = option("Load resistance: a number, 0, inf, limit or 1/limit.", "OHM")
    realize: Any = option("ladder or none.", "KIND", "ladder")
    first: Any = option("The ladder's first arm: series or shunt.", "ARM")
    zeros: Any = option("Reflection zeros: left or right.", "SIDE")
    normalize: Any = option("What lies at 1 rad/s: edge, 3db, stopband or delay.", "SCALE")
    ripple: Any = option("max, min, or a ripple factor between them.", "FACTOR", "max")
    digits: Any = option("Significant digits.", "N", DEFAULT_DIGITS)


DESIGN_OPTIONS = tuple(each.name for each in fields(DesignOptions))


def require_known(given: Iterable[str], known: Collection[str], what: str = "option") -> None:
    for name in given:
        if name not in known:
            nearest = get_close_matches(name, known, 1, 0)[0]
            raise InputError(f"unknown {what} {quoted(name)}: the nearest is {nearest!r}")


def design_options(given: dict[str, Any]) -> DesignOptions:
    require_known(given, DESIGN_OPTIONS)
    return DesignOptions(**{name: value for name, value in given.items() if value is not None})
