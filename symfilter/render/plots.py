"""Plots as PNG, SVG or PDF. matplotlib is loaded only to draw, and never its pyplot."""

import io
import logging
import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from symfilter.designer.curves import Curves, curves_of
from symfilter.designer.family_comparison import Entry, discrimination, forbidden_ranges, nomograph
from symfilter.designer.result import Filter
from symfilter.designer.transients import transient, until_settled
from symfilter.errors import InputError
from symfilter.notation.numbers import read_choice
from symfilter.render.picture_files import DRAWING, UNDATED
from symfilter.render.schematics.lettering import with_prefix

_WIDTH = 455 / 72.27  # inches: a usual line, at which the 10 pt type is \small beside 11 pt text
_STYLE: dict[Any, Any] = {
    "font.family": ["cmr10", "DejaVu Serif"],
    "font.size": 10,
    "mathtext.fontset": "cm",
    "axes.formatter.use_mathtext": True,  # cmr10 has no minus sign
    "axes.titlesize": 10,
    "axes.linewidth": 0.5,
    "xtick.major.width": 0.5,
    "ytick.major.width": 0.5,
    "grid.linewidth": 0.5,
    "legend.fontsize": 8,
    "legend.fancybox": False,
    "patch.linewidth": 0.5,
    "svg.fonttype": "path",
    "svg.hashsalt": "symfilter",
    "pdf.fonttype": 42,
}
_MASK = {"color": "0.85", "linewidth": 0}
_DIGITS = re.compile(r"^\$(?:\\mathdefault\{)?([\d.]+)\}?\$$")
Panel = Callable[[Any], None]


def picture_format(path: str | Path) -> str:
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in UNDATED:
        raise InputError(
            f"a picture's name must end in .png, .svg or .pdf, and {Path(path).name} does not"
        )
    return suffix


@contextmanager
def _house_style() -> Iterator[None]:
    """Built on matplotlib's defaults, so that a user's settings change nothing, and then undone."""
    from matplotlib import style

    # fontTools complains of the dates in the Computer Modern files whenever it embeds them.
    dates, silence = logging.getLogger("fontTools.ttLib.tables._h_e_a_d"), logging.Filter("none")
    with DRAWING, style.context(["default", _STYLE]):
        dates.addFilter(silence)
        try:
            yield
        finally:
            dates.removeFilter(silence)


def drawn(panels: Sequence[Panel], form: str, columns: int = 2, row_height: float = 2.4) -> bytes:
    from matplotlib.figure import Figure

    columns = min(columns, len(panels))
    rows = -(-len(panels) // columns)
    with _house_style():
        size = (_WIDTH, 3.9 if len(panels) == 1 else row_height * rows)
        figure = Figure(size, layout="constrained")
        for number, panel in enumerate(panels, start=1):
            axes = figure.add_subplot(rows, columns, number)
            axes.grid(color="0.92")
            axes.set_axisbelow(True)
            panel(axes)
            for axis in (axes.xaxis, axes.yaxis):
                _set_digits_as_text(axis)
        saved = io.BytesIO()
        figure.savefig(saved, format=form, dpi=200, metadata=UNDATED[form])
    return saved.getvalue()


def _set_digits_as_text(axis: Any) -> None:
    """They look the same, and parsing each as mathematics would take half the drawing's time."""
    formatter = axis.get_major_formatter()
    as_mathematics = formatter.format_ticks
    formatter.format_ticks = lambda ticks: [_DIGITS.sub(r"\1", t) for t in as_mathematics(ticks)]


def _name_axis(axis: Any, quantity: str, unit: str) -> None:
    """With an SI prefix where the numbers would otherwise be long."""
    reach = max(map(abs, axis.get_view_interval()))
    exponent = 0 if 0.01 < reach < 2000 else 3 * math.floor(math.log10(reach / 2) / 3)
    prefixed = with_prefix(unit, exponent) or rf"10^{{{exponent}}}\,{with_prefix(unit, 0)}"
    axis.set_label_text(f"{quantity} (${prefixed}$)")

    def numeral(value: float, _: int) -> str:
        return f"${round(value / 10.0**exponent, 12) + 0:.13g}$"

    axis.set_major_formatter(numeral)
    # A narrow band has long numerals, so it has room for fewer.
    low, high = axis.get_view_interval()
    axis.get_major_locator().set_params(nbins=6 if reach < 100 * (high - low) else 3)


def _frequency_axis(axes: Any, curves: Curves, low: float, high: float) -> None:
    axes.set_xlim(low, high)
    _name_axis(
        axes.xaxis, "frequency $f$" if curves.unit == "Hz" else r"frequency $\omega$", curves.unit
    )


def _over_frequency(axes: Any, curves: Curves, values: list[float], **style: Any) -> None:
    axes.plot(curves.frequencies, values, linewidth=1.1, **style)
    first, last = curves.frequencies[0], curves.frequencies[-1]
    _frequency_axis(axes, curves, 0 if first < last / 1000 else first, last)


def _attenuation(axes: Any, curves: Curves, top: float | None = None, **style: Any) -> None:
    top = top or (1.6 * curves.amin if curves.amin else min(max(curves.attenuation), 100))
    for span in curves.passbands:
        axes.fill_between(span, curves.amax, top, **_MASK)
    for span in curves.stopbands if curves.amin else ():
        axes.fill_between(span, 0, curves.amin, **_MASK)
    _over_frequency(axes, curves, curves.attenuation, **style)
    axes.set(ylim=(0, top), ylabel="attenuation $A$ (dB)")


def _passband(axes: Any, curves: Curves) -> None:
    _attenuation(axes, curves, 1.5 * curves.amax)
    low, high = curves.passbands[0][0], curves.passbands[-1][1]
    first, last = axes.get_xlim()
    margin = 0.08 * (high - low)
    _frequency_axis(axes, curves, max(first, low - margin), min(last, high + margin))


def _delay(axes: Any, curves: Curves, **style: Any) -> None:
    _over_frequency(axes, curves, curves.delay, **style)
    _name_axis(axes.yaxis, r"group delay $\tau$", "s")


def s_plane(axes: Any) -> None:
    axes.axhline(0, color="0.5", linewidth=0.6)
    axes.axvline(0, color="0.5", linewidth=0.6)
    axes.set(xlabel=r"$\sigma$", ylabel=r"$j\omega$")
    axes.set_aspect("equal", adjustable="datalim")


def _poles(axes: Any, curves: Curves) -> None:
    s_plane(axes)
    for roots, marker in ((curves.poles, "x"), (curves.zeros, "o")):
        axes.plot(
            [z.real for z in roots], [z.imag for z in roots], marker, color="C0", fillstyle="none"
        )


def _transient(axes: Any, design: Filter, kind: str) -> None:
    times = until_settled(design.transfer)
    axes.plot(times, transient(design.transfer, times, kind == "step"), linewidth=1.1)
    axes.set(xlim=(0, times[-1]), ylabel=f"{kind} response" + " (1/s)" * (kind == "impulse"))
    _name_axis(axes.xaxis, "time $t$", "s")


_IN_TIME = ("step", "impulse")
_KINDS: dict[str, Any] = {
    "attenuation": _attenuation,
    "passband": _passband,
    "delay": _delay,
    "poles": _poles,
}


def design_plot(design: Filter, form: str, kind: str = "all") -> bytes:
    kind = read_choice(kind, "plot-kind", ("all", *_KINDS, *_IN_TIME))
    if kind in _IN_TIME:
        return drawn([partial(_transient, design=design, kind=kind)], form)
    curves = curves_of(design)
    panels = _KINDS.values() if kind == "all" else [_KINDS[kind]]
    return drawn([partial(panel, curves=curves) for panel in panels], form)


def comparison_plot(entries: Sequence[Entry], form: str) -> bytes:
    designs = [entry.design for entry in entries if entry.design]
    curves = {
        f"{design.specification.family.title}, $N = {design.order}$": curves_of(design)
        for design in designs
    }

    def each(panel: Any) -> Panel:
        def draw(axes: Any) -> None:
            for label, curve in curves.items():
                panel(axes, curve, label=label) if panel is not _passband else panel(axes, curve)
            if panel is _attenuation:
                axes.legend()

        return draw

    def forbidden(axes: Any) -> None:
        for number, design in enumerate(designs):
            order, ripples, limits = forbidden_ranges(design)
            if max(limits) > 1:
                label = f"{design.specification.family.title}, $N = {order}$"
                axes.fill_between(
                    ripples,
                    [1 / r for r in limits],
                    limits,
                    color=f"C{number}",
                    alpha=0.25,
                    label=label,
                )
                axes.legend()
        axes.set(xlabel=r"$A_{\mathrm{max}}$ (dB)", ylabel="forbidden $R_s/R_L$")

    return drawn([*map(each, (_attenuation, _passband, _delay)), forbidden], form)


def nomograph_plot(entries: Sequence[Entry], form: str) -> bytes:
    def chart(design: Filter) -> Panel:
        def draw(axes: Any) -> None:
            family, goal = design.specification.family, design.specification.goal
            edges, curves = nomograph(family, goal, min(max(design.order + 2, 8), 200))
            for order, curve in curves.items():
                axes.plot(edges, curve, color="C0", linewidth=0.8)
                axes.annotate(f" {order}", (edges[-1], curve[-1]), va="center", fontsize=8)
            if goal.stop_edge and goal.stop_loss:
                axes.plot(
                    float(goal.stop_edge),
                    discrimination(goal.stop_loss, goal.edge_loss),
                    "o",
                    color="C3",
                )
            axes.set(
                title=family.title,
                xlabel=r"$\Omega_s$",
                ylabel=r"$20\,\log(\varepsilon_s/\varepsilon)$ (dB)",
            )
            axes.set_xlim(1, edges[-1] + 0.08 * (edges[-1] - 1))

        return draw

    return drawn([chart(entry.design) for entry in entries if entry.design], form)
