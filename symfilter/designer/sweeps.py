"""Frequency sweeps and S-parameters, for simulators. These numbers are approximate."""

import math
from typing import Any

from flint import acb

from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real import ONE
from symfilter.designer.result import Filter
from symfilter.errors import InputError
from symfilter.realize.bands import Band

Row = tuple[float, list[complex]]  # hertz; S11, S21, S12, S22


def _hertz(band: Band, value: Any) -> float:
    return float(band.angular(ONE)) * float(value) / math.tau


def sweep_range(design: Filter) -> tuple[float, float]:
    reach = 2 * (design.specification.goal.stop_edge or 2 * ONE)
    low, high = (_hertz(design.band, end) for end in design.band.extent(reach))
    return low or high / 1000, high


def s_parameters(design: Filter) -> tuple[tuple[float, float], list[Row]]:
    """The reference resistances, and a sweep that includes the band edges."""
    if design.ladder is None:
        raise InputError(
            "Touchstone is for passive circuits: take --realize ladder, stepped or stubs"
        )
    low, high = sweep_range(design)
    omegas = filter(None, (ONE, design.specification.goal.stop_edge))
    edges = [_hertz(design.band, f) for omega in omegas for f in design.band.frequencies(omega)]
    grid = sorted(
        {
            float(f"{f:.12g}")
            for f in (*edges, *(low + (high - low) * k / 1000 for k in range(1001)))
        }
    )
    with WorkingPrecision(128 + 4 * design.order):
        if design.microstrip:
            from symfilter.realize.line_model import LineModel

            lines = design.microstrip.final
            ports = lines[0].impedance, lines[-1].impedance
            matrices = zip(*LineModel(design.microstrip.substrate, grid).chain(lines), strict=True)
            chains = [[acb(complex(x)) for x in matrix] for matrix in matrices]
        else:
            ladder = design.circuit
            resistor = float(ladder.rs or ladder.rl)  # stands in for an ideal end
            ports = float(ladder.rs or 0) or resistor, float(ladder.rl or 0) or resistor
            chains = [ladder.chain(acb(0, math.tau * f)) for f in grid]
        return ports, [
            (f, _scattering(chain, *ports)) for f, chain in zip(grid, chains, strict=True)
        ]


def _scattering(chain: Any, first: float, second: float) -> list[complex]:
    a, b, c, d = (x.mid() for x in chain)
    a, c, d = a * second, c * first * second, d * first
    total = a + b + c + d
    through = 2 * math.sqrt(first * second) / total
    return [
        complex(x.mid())
        for x in ((a + b - c - d) / total, through, through, (b - a - c + d) / total)
    ]
