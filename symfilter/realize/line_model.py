"""Microstrip filters on scikit-rf's line model, and their tuning.

The lines are lossless and dispersive, and joined ideally. This is no full-wave simulation: steps,
junctions, vias and radiation are left out.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from symfilter.errors import SymfilterError
from symfilter.realize.microstrip import Line, Substrate, line_of_width

try:
    import numpy as np
    import skrf
    from scipy import optimize
except ImportError:
    raise SymfilterError(
        "microstrip needs scikit-rf and SciPy: install symfilter with its extra, as in pip "
        "install '.[microwave]'"
    ) from None

_WIDEST = (
    10  # times the height, which keeps the model valid and the strip far from resonating across
)
_SHORTEST = 0.25  # of the length as designed


class LineModel:
    def __init__(self, substrate: Substrate, hertz: Any) -> None:
        self._substrate, self.hertz = substrate, np.asarray(hertz, float)
        self._media: dict[float, tuple[Any, Any]] = {}

    def medium(self, width: float) -> tuple[Any, Any]:
        """The impedance, and the phase constant in radians per millimetre."""
        if width not in self._media:
            board = self._substrate
            with warnings.catch_warnings(action="ignore"):
                line = skrf.media.MLine(
                    skrf.Frequency.from_f(self.hertz, unit="Hz"),
                    w=width / 1e3,
                    h=board.height / 1e3,
                    t=board.thickness / 1e3 or None,
                    ep_r=max(board.er, 1 + 1e-9),
                    tand=0,
                    rough=0,
                    diel="frequencyinvariant",
                )
            self._media[width] = line.z0_characteristic.real, line.gamma.imag / 1e3
        return self._media[width]

    def chain(self, lines: Sequence[Line]) -> tuple[Any, Any, Any, Any]:
        """The chain matrix (A, B, C, D) at each frequency."""
        a, b, c, d = (np.full(len(self.hertz), x, complex) for x in (1, 0, 0, 1))
        for line in lines[1:-1]:
            impedance, beta = self.medium(line.width)
            cos, sin = np.cos(beta * line.length), np.sin(beta * line.length)
            if line.role == "stub":
                admittance = cos / (1j * impedance * sin)
                a, c = a + b * admittance, c + d * admittance
            else:
                z, y = 1j * impedance * sin, 1j * sin / impedance
                a, b, c, d = a * cos + b * y, a * z + b * cos, c * cos + d * y, c * z + d * cos
        return a, b, c, d

    def loss(self, lines: Sequence[Line]) -> Any:
        """The insertion loss in dB between the ports."""
        a, b, c, d = self.chain(lines)
        source, load = lines[0].impedance, lines[-1].impedance
        return 20 * np.log10(
            abs(a * load + b + source * (c * load + d)) / (2 * np.sqrt(source * load))
        )


def worst_losses(
    lines: Sequence[Line],
    substrate: Substrate,
    passband: tuple[float, float],
    stops: Sequence[float],
) -> tuple[float, float]:
    """The greatest loss in the pass band, and the least at the stop-band edges."""
    passing = LineModel(substrate, np.linspace(*passband, 2001)).loss(lines)
    return float(passing.max()), float(LineModel(substrate, stops).loss(lines).min())


def tuned(
    lines: Sequence[Line],
    substrate: Substrate,
    hertz: float,
    passband: tuple[float, float],
    stops: Sequence[float],
    amax: float,
) -> list[Line]:
    """The most loss at the stop-band edges that keeps the pass band within `amax`."""
    inner = lines[1:-1]
    grid = (
        passband[0] + np.diff(passband) * (1 - np.cos(np.linspace(0, np.pi, 25 * len(inner)))) / 2
    )
    every = np.unique([*grid, *stops])
    model, stopping = LineModel(substrate, every), np.isin(every, stops)
    start = np.log([size for line in inner for size in (line.width, line.length)])
    widths = (
        np.log(substrate.min_width),
        np.log(max(_WIDEST * substrate.height, *(line.width for line in inner))),
    )
    bounds = [
        b
        for line in inner
        for b in (widths, (np.log(_SHORTEST * line.length), np.log(1.5 * line.length)))
    ]
    limit = 0.995 * amax  # a margin for the peaks between the points of the grid

    def built(point: Any) -> list[Line]:
        sizes = np.exp(point).reshape(-1, 2)
        changed = (
            replace(old, width=w, length=length)
            for old, (w, length) in zip(inner, sizes, strict=True)
        )
        return [lines[0], *changed, lines[-1]]

    def excess(point: Any) -> Any:
        return np.maximum(model.loss(built(point))[~stopping] - 0.9 * limit, 0)

    def margins(point: Any) -> Any:
        """The last variable is the stop-band loss, in tens of dB, that is being raised."""
        loss = model.loss(built(point[:-1]))
        return np.where(stopping, loss / 10 - point[-1], limit - loss)

    feasible = optimize.least_squares(excess, start, bounds=np.transpose(bounds), max_nfev=40).x
    with warnings.catch_warnings(action="ignore"):
        best = optimize.minimize(
            lambda point: -point[-1],
            [*feasible, 0],
            method="SLSQP",
            bounds=[*bounds, (None, None)],
            constraints={"type": "ineq", "fun": margins},
            options={"maxiter": 60, "ftol": 1e-5},
        ).x[:-1]

    def merit(point: Any) -> tuple[float, float]:
        worst, stop = worst_losses(built(point), substrate, passband, stops)
        return (-max(worst, amax), stop) if np.isfinite(worst + stop) else (-np.inf, 0)

    source, *chosen, load = built(max((start, feasible, best), key=merit))
    redone = (
        replace(
            line_of_width(
                substrate,
                c.name,
                c.role,
                c.impedance,
                max(float(c.width), substrate.min_width),
                hertz,
            ),
            length=float(c.length),
        )
        for c in chosen
    )
    return [source, *redone, load]
