"""Microstrip by the closed forms of Wheeler and Hammerstad, as Kasapoglou (2017) numbers them.

They are empirical, good to about 1% for 0.05 < W/h < 20, so all here is approximate.
Lengths are in millimetres.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from symfilter.errors import InputError, UnrealisableError
from symfilter.synthesis.circuit import Ladder

_LIGHT = 300e9  # mm/s, rounded as in 5.4


@dataclass(frozen=True)
class Substrate:
    er: float
    height: float
    thickness: float
    min_width: float

    def width(self, impedance: float) -> float:
        """5.1A, or 5.1B where the strip is wider than twice the height."""
        er = self.er
        a = impedance / 60 * math.sqrt((er + 1) / 2) + (er - 1) / (er + 1) * (0.23 + 0.11 / er)
        decay = math.exp(-a)
        if 8 * decay <= 2 * (1 - 2 * decay**2):
            return self.height * 8 * decay / (1 - 2 * decay**2)
        b = 60 * math.pi**2 / (impedance * math.sqrt(er))
        fringe = (er - 1) / (2 * er) * (math.log(b - 1) + 0.39 - 0.61 / er)
        return self.height * 2 / math.pi * (b - 1 - math.log(2 * b - 1) + fringe)

    def effective_permittivity(self, width: float) -> float:
        """5.2."""
        u = width / self.height
        filling = (1 + 12 / u) ** -0.5 + 0.04 * max(1 - u, 0) ** 2
        return (self.er + 1) / 2 + (self.er - 1) / 2 * filling

    def impedance(self, width: float) -> float:
        """5.2, with the strip widened for its thickness by 5.3."""
        u, t = width / self.height, self.thickness
        reach = 4 * math.pi * width if u <= 0.5 / math.pi else 2 * self.height
        widened = u + (1.25 / math.pi * t / self.height * (1 + math.log(reach / t)) if t else 0)
        root = math.sqrt(self.effective_permittivity(width))
        if u <= 1:
            return 60 / root * math.log(8 / widened + widened / 4)
        return 120 * math.pi / root / (widened + 1.393 + 0.667 * math.log(widened + 1.444))

    def wavelength(self, width: float, hertz: float) -> float:
        """5.4."""
        return _LIGHT / (hertz * math.sqrt(self.effective_permittivity(width)))


@dataclass(frozen=True)
class Line:
    """`role` is port, line or stub (short-circuited). `impedance` is the one aimed at."""

    name: str
    role: str
    impedance: float
    width: float
    effective_permittivity: float
    wavelength: float
    impedance_with_thickness: float
    length: float = 0
    uncorrected_length: float | None = None


def line_of_width(
    substrate: Substrate, name: str, role: str, impedance: float, width: float, hertz: float
) -> Line:
    derived = (
        substrate.effective_permittivity(width),
        substrate.wavelength(width, hertz),
        substrate.impedance(width),
    )
    return Line(name, role, impedance, width, *derived)


def _line(substrate: Substrate, name: str, role: str, impedance: float, hertz: float) -> Line:
    width = substrate.width(impedance)
    if width < substrate.min_width:
        raise UnrealisableError(
            f"{name} needs {impedance:.4g} ohm, a strip {width:.3g} mm wide, under the "
            f"fabrication limit of {substrate.min_width:g} mm: lower its impedance (--z-high), or "
            "take a greater --height, a lower --er or a smaller --min-width"
        )
    if width > 100 * substrate.height:
        raise UnrealisableError(
            f"{name} needs {impedance:.4g} ohm, a strip over 100 times as wide as the substrate "
            "is high: raise its impedance (--z-low)"
        )
    return line_of_width(substrate, name, role, impedance, width, hertz)


def _angle(name: str, sine: float, cure: str) -> float:
    if not 0 < sine <= 1:
        raise UnrealisableError(
            f"{name} has no length, as it needs the arcsine of {sine:.4g}: {cure}"
        )
    return math.asin(sine)


def stepped_impedance(
    ladder: Ladder, substrate: Substrate, hertz: float, z_high: float, z_low: float
) -> list[Line]:
    """Lengths by 5.5, then corrected for parasitics by 5.6 in pairs from each end inward."""
    parts, ports = ladder.elements, (float(ladder.rs or 0), float(ladder.rl or 0))
    if not z_low < min(ports) <= max(ports) < z_high:
        raise InputError(
            f"the terminations must lie between --z-low ({z_low:g}) and --z-high ({z_high:g})"
        )
    sines = [
        math.tau * hertz * float(p.value) * (1 / z_high if p.kind == "L" else z_low) for p in parts
    ]
    cures = ["raise --z-high" if part.kind == "L" else "lower --z-low" for part in parts]
    plain = [_angle(p.name, sine, cure) for p, sine, cure in zip(parts, sines, cures, strict=True)]
    angles, last = plain.copy(), len(parts) - 1
    pairs = [
        pair for k in range(0, last // 2, 2) for pair in ((k, k + 1), (last - k, last - k - 1))
    ]
    pairs += [(last // 2, last // 2 + 1)] * (len(parts) % 4 == 2)
    for pair in (p for p in pairs if len(parts) % 2 == 0 or last // 2 not in p):
        for _ in range(200):
            for own, other in (pair, pair[::-1]):
                neighbours = 1 if own in (0, last) else 2
                parasitic = neighbours * z_low / z_high * math.tan(angles[other] / 2)
                angles[own] = _angle(
                    parts[own].name,
                    sines[own] - parasitic,
                    "move --z-high and --z-low further apart",
                )
    lines = []
    for part, angle, first in zip(parts, angles, plain, strict=True):
        line = _line(substrate, part.name, "line", z_high if part.kind == "L" else z_low, hertz)
        per_radian = line.wavelength / math.tau
        lines.append(
            replace(line, length=angle * per_radian, uncorrected_length=first * per_radian)
        )
    return _with_ports(lines, substrate, ports, hertz)


def shorted_stubs(
    g: list[float], substrate: Substrate, hertz: float, fraction: float, z0: float
) -> list[Line]:
    """5.7 with h = 2, for g_1 to g_(N+1) and the fractional bandwidth: all quarter waves."""
    order = len(g) - 1
    if order < 3 or not fraction < 2:
        raise UnrealisableError(
            "a stub filter needs order 3 or more, and a bandwidth under twice its centre"
        )
    tangent = math.tan(math.pi / 2 * (1 - fraction / 2))
    couplings = [2 * g[0] / math.sqrt(a * b) for a, b in pairwise(g[:-1])]
    couplings[0], couplings[-1] = math.sqrt(2 * g[0] / g[1]), math.sqrt(2 * g[0] * g[-1] / g[-3])
    excess = [
        0,
        *(math.hypot(j, g[0] * tangent) - j for j in couplings),
        (g[-2] * g[-1] - g[0]) * tangent,
    ]
    lines = []
    for k, (before, after) in enumerate(pairwise(excess), start=1):
        if before + after <= 0:
            raise UnrealisableError(
                f"stub S{k} would have a negative admittance: take equal terminations"
            )
        lines.append(_line(substrate, f"S{k}", "stub", z0 / (before + after), hertz))
        lines += [_line(substrate, f"T{k}", "line", z0 / j, hertz) for j in couplings[k - 1 : k]]
    return _with_ports(
        [replace(each, length=each.wavelength / 4) for each in lines], substrate, (z0, z0), hertz
    )


def _with_ports(
    lines: list[Line], substrate: Substrate, ports: tuple[float, float], hertz: float
) -> list[Line]:
    source, load = (
        _line(substrate, n, "port", z, hertz)
        for n, z in zip(("source", "load"), ports, strict=True)
    )
    return [source, *lines, load]
