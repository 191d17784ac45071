"""Turns the figures of a derivation into LaTeX or inline SVG, and a circuit into a picture file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from symfilter.designer.result import Filter
from symfilter.errors import InputError
from symfilter.notation.numbers import read_choice
from symfilter.notation.steps import Figure, Item, Stage
from symfilter.realize.active import Cascade
from symfilter.render import plots
from symfilter.render.layout import layout_sheets
from symfilter.render.picture_files import UNDATED, inline_svg
from symfilter.render.schematics.cascade_sheets import cascade_sheets
from symfilter.render.schematics.circuitikz import latex_pictures
from symfilter.render.schematics.ladder_sheets import ladder_sheets
from symfilter.render.schematics.sheet import Sheet


def _one_port_sheets(result: Any) -> list[Sheet]:
    from symfilter.render.schematics.one_port_sheets import one_port_sheets  # loads SymPy

    return one_port_sheets(result)


def _pole_plot(name: str, subject: Any, form: str) -> bytes:
    from symfilter.render import pole_plots  # loads SymPy

    return bytes(getattr(pole_plots, name)(subject, form))


_SHEETS: dict[str, Callable[[Any], list[Sheet]]] = {
    "schematic": ladder_sheets,
    "network": _one_port_sheets,
    "cascade": cascade_sheets,
    "layout": layout_sheets,
}
_PLOTS: dict[str, Callable[[Any, str], bytes]] = {
    "plots": plots.design_plot,
    "locus": partial(_pole_plot, "locus_plot"),
    "runge": partial(_pole_plot, "runge_plot"),
}


def is_plot(item: Item) -> bool:
    return isinstance(item, Figure) and item.key in _PLOTS


def without_plots(stages: Sequence[Stage]) -> list[Stage]:
    return [replace(s, items=[item for item in s.items if not is_plot(item)]) for s in stages]


def plot_file(figure: Figure) -> bytes:
    return _PLOTS[figure.key](figure.subject, "pdf")


def figure_bodies(figure: Figure, stem: str) -> list[str]:
    """The pieces of the figure, between which a page may break."""
    if is_plot(figure):
        return [rf"\includegraphics[width=\linewidth]{{{stem}-{figure.key}.pdf}}"]
    return latex_pictures(_SHEETS[figure.key](figure.subject))


def figure_svgs(figure: Figure) -> list[str]:
    """The same pieces as `<svg>` elements for an HTML page. They need no font and no other file."""
    if is_plot(figure):
        return [inline_svg(_PLOTS[figure.key](figure.subject, "svg"))]
    from symfilter.render.schematics.painting import painted_apart

    return list(map(inline_svg, painted_apart(_SHEETS[figure.key](figure.subject), "svg")))


def schematic_file(design: Filter, form: str) -> bytes:
    """The microstrip layout, or else the circuit as it would be built, as svg, png or pdf."""
    if design.microstrip:
        sheets = layout_sheets(design.microstrip)
    elif design.circuit is None:
        raise InputError("a schematic needs a circuit: leave out --realize none")
    elif isinstance(design.circuit, Cascade):
        sheets = cascade_sheets(design.circuit)
    else:
        sheets = ladder_sheets(design.circuit)
    return _picture(sheets, form)


def one_port_schematic(result: Any, form: str) -> bytes:
    return _picture(_one_port_sheets(result), form)


def _picture(sheets: list[Sheet], form: str) -> bytes:
    from symfilter.render.schematics.painting import painted

    return painted(sheets, read_choice(form, "a schematic's format", tuple(UNDATED)))
