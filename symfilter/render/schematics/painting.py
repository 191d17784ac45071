"""Sheets as SVG, PNG or PDF, with no TeX: schemdraw's symbols, and text as outlines.

Everything is a path with its style spelled out, so matplotlib's settings play no part.
"""

import io
import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backend_bases import get_registered_canvas_class
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from symfilter.render.picture_files import DRAWING, UNDATED
from symfilter.render.schematics.lettering import FONT_SIZE
from symfilter.render.schematics.outlines import outline
from symfilter.render.schematics.sheet import (
    DOT_RADIUS,
    LINE_WIDTH,
    TERMINAL_RADIUS,
    Amplifier,
    Box,
    Item,
    Label,
    Mark,
    Part,
    Point,
    Sheet,
    Strip,
    Wire,
    frames,
)

_MARGIN = 5
_DPI, _MOST_PIXELS = 250, 30_000
_TALLEST_PAGE = 14_400  # pt, as PDF allows
_DASH, _DASH_PITCH = 2.5, 4.6
_VARIABLE = re.compile(r"(\\mathrm\{\w+\}|\\[a-zA-Z]+)|[a-zA-Z]")

_Colour = tuple[float, float, float]
_BLACK, _WHITE, _ORANGE = (0, 0, 0), (1, 1, 1), (0.72, 0.45, 0.2)
# The width of the line, its colour, and the colour inside.
_Pen = tuple[float, _Colour, _Colour | None]
_WIRE: _Pen = (LINE_WIDTH, _BLACK, None)
_SYMBOL: _Pen = (1.5 * LINE_WIDTH, _BLACK, None)
_INK: _Pen = (0, _BLACK, _BLACK)
_HOLLOW: _Pen = (LINE_WIDTH, _BLACK, _WHITE)
_COPPER: _Pen = (0.2, _ORANGE, _ORANGE)  # the line closes the seam between two strips
_Shape = tuple[Path, _Pen]


class _Shapes(Artist):
    def __init__(self, shapes: list[_Shape], to_inches: Affine2D) -> None:
        super().__init__()
        self._shapes, self._to_inches = shapes, to_inches

    def draw(self, renderer: Any) -> None:
        transform = self._to_inches + Affine2D().scale(renderer.points_to_pixels(72))
        style = renderer.new_gc()
        style.set_capstyle("round")
        style.set_snap(False)
        for path, (width, colour, fill) in self._shapes:
            style.set_foreground(colour)
            style.set_linewidth(width)
            renderer.draw_path(style, path, transform, fill)
        style.restore()


def painted(sheets: Sequence[Sheet], form: str) -> bytes:
    """One picture, with the sheets one under another."""
    return _painted(sheets, frames(sheets), form)


def painted_apart(sheets: Sequence[Sheet], form: str) -> list[bytes]:
    return [_painted([s], [frame], form) for s, frame in zip(sheets, frames(sheets), strict=True)]


def _painted(sheets: Sequence[Sheet], boxes: Sequence[Box], form: str) -> bytes:
    with DRAWING:
        shapes, height = [], 0.0
        for sheet, box in zip(sheets, boxes, strict=True):
            shift = Affine2D().translate(_MARGIN - box.left, -height - _MARGIN - box.top)
            for path, pen in (shape for item in sheet.items for shape in _shapes(item)):
                placed = path.transformed(shift)
                placed.should_simplify = False
                shapes.append((placed, pen))
            height += box.height + 2 * _MARGIN
        scale = min(1, _TALLEST_PAGE / height if form == "pdf" else 1) / 72
        size = ((boxes[0].width + 2 * _MARGIN) * scale, height * scale)
        dpi = min(_DPI, _MOST_PIXELS // size[1])
        figure = Figure(size, dpi, facecolor="white", linewidth=0, frameon=True)
        figure.set_layout_engine("none")
        figure.patch.set(sketch_params=None, path_effects=[], edgecolor="white")
        figure.add_artist(_Shapes(shapes, Affine2D().translate(0, height).scale(scale)))
        saved = io.BytesIO()
        canvas = get_registered_canvas_class(form)(figure)
        getattr(canvas, f"print_{form}")(saved, metadata=UNDATED[form])
    return saved.getvalue()


def _shapes(item: Item) -> Iterator[_Shape]:
    match item:
        case Wire(points, dashed):
            yield _dashes(*points) if dashed else Path(points), _WIRE
        case Part():
            yield from _part(item)
        case Amplifier():
            yield from _amplifier(item)
        case Mark("ground", at):
            yield outline("ground").transformed(Affine2D().translate(*at)), _WIRE
        case Mark("terminal", at):
            yield Path.circle(at, TERMINAL_RADIUS), _HOLLOW
        case Mark(_, at):
            yield Path.circle(at, DOT_RADIUS), _INK
        case Strip(box):
            stretch = Affine2D().scale(box.width, box.height).translate(box.left, box.bottom)
            yield Path.unit_rectangle().transformed(stretch), _COPPER
        case Label():
            for line, (x, y) in item.baselines():
                text = _typeset(line)
                left = x - item.alignment * _length(text)
                yield text.transformed(Affine2D().translate(left, y)), _INK


def _length(path: Path) -> float:
    return float(Path(path.vertices).get_extents().x1)


def _dashes(start: Point, end: Point) -> Path:
    starts = [k * _DASH_PITCH for k in range(int(math.dist(start, end) / _DASH_PITCH))]
    dashes = (Path([(x + _DASH_PITCH - _DASH, 0), (x + _DASH_PITCH, 0)]) for x in starts)
    return Path.make_compound_path(*dashes).transformed(_along(start, end))


def _along(start: Point, end: Point) -> Affine2D:
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    return Affine2D().rotate(angle).translate(*start)


def _part(part: Part) -> Iterator[_Shape]:
    symbol, span = outline(part.kind), math.dist(part.start, part.end)
    lead, placed = (span - _length(symbol)) / 2, _along(part.start, part.end)
    for x in (0, span - lead):
        yield Path([(x, 0), (x + lead, 0)]).transformed(placed), _WIRE
    yield symbol.transformed(Affine2D().translate(lead, 0) + placed), _SYMBOL


def _amplifier(amplifier: Amplifier) -> Iterator[_Shape]:
    symbol, (x, y) = outline("amplifier"), amplifier.centre
    back, tip = x - _length(symbol) / 2, x + _length(symbol) / 2
    for pin in amplifier.inputs:
        yield Path([pin, (back, pin[1])]), _WIRE
    yield Path([(tip, y), amplifier.output]), _WIRE
    turn = Affine2D().scale(1, -1 if amplifier.plus_is_upper else 1)
    yield symbol.transformed(turn.translate(back, y)), _SYMBOL


@lru_cache(maxsize=1024)
def _typeset(line: str) -> Path:
    font = FontProperties(family="cmr10", math_fontfamily="cm")
    # Which letters slant is a setting in matplotlib, unless each one says so.
    slanted = _VARIABLE.sub(lambda found: found[1] or rf"\mathit{{{found[0]}}}", line)
    text = TextPath((0, 0), rf"$\mathrm{{{slanted}}}$", FONT_SIZE, font)
    return Path(text.vertices, text.codes)
