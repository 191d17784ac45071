"""Turns the figures of a derivation into LaTeX, and into the picture files that it needs."""

from typing import Any

from symfilter.algebra.steps import Figure
from symfilter.render import plots
from symfilter.render.active_schematic import cascade_pictures
from symfilter.render.layout import layout_pictures
from symfilter.render.schematic import ladder_pictures

_SCHEMATICS: dict[str, Any] = {
    "schematic": ladder_pictures,
    "cascade": cascade_pictures,
    "layout": layout_pictures,
}
_PLOTS: dict[str, Any] = {"plots": plots.design_plot, "locus": plots.locus_plot}


def is_plot(figure: Figure) -> bool:
    return figure.key in _PLOTS


def plot_file(figure: Figure) -> bytes:
    return _PLOTS[figure.key](figure.subject, "pdf")


def figure_bodies(figure: Figure, stem: str) -> list[str]:
    """The pieces of the figure, between which a page may break."""
    if is_plot(figure):
        return [rf"\includegraphics[width=\linewidth]{{{stem}-{figure.key}.pdf}}"]
    return _SCHEMATICS[figure.key](figure.subject)
