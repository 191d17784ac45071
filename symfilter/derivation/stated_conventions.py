"""The conventions that every result states."""

from symfilter.designer.result import Filter
from symfilter.synthesis.circuit import Ladder
from symfilter.synthesis.terminations import Resistance

SCALES = {
    "edge": "the pass-band edge (A_max)",
    "3db": "the last half-power point",
    "3db-dc": "the point of half the power at DC",
    "phase": "the geometric mean of the poles",
    "stopband": "the stop-band edge",
    "delay": "the reciprocal of the delay at DC",
}
ZEROS = {
    "left": "in the left half-plane",
    "right": "in the right half-plane",
    "mixed": "in both half-planes",
    "axis": "on the imaginary axis",
    "none": "not defined, as only one end has a resistor",
}


def ohms(resistance: Resistance, digits: int) -> str:
    return "inf" if resistance is None else resistance.decimal(digits)


def describe_ladder(ladder: Ladder, has_prefixes: bool = False) -> str:
    units = "" if has_prefixes else "in henry and farad, "
    return (
        f"listed from source to load, {units}with a {ladder.first} arm first; the reflection zeros "
        f"are {ZEROS[ladder.zeros]}"
    )


def conventions(design: Filter, has_prefixes: bool = False) -> dict[str, str]:
    stated = {
        "attenuation": "in dB below the peak of the pass band",
        "prototype": f"low-pass, with {SCALES[design.specification.normalize]} at 1 rad/s",
        "numbers": certified_to(design.digits),
    }
    if design.ladder:
        stated["elements"] = describe_ladder(design.ladder, has_prefixes)
    return stated


def certified_to(digits: int) -> str:
    return (
        f"certified, that is correctly rounded to {digits} significant digits (ties to even) with "
        "proof; a shorter number is exact"
    )
