"""schemdraw's symbols, as outlines in points."""

import importlib.util
import os
import sys
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from symfilter.errors import SymfilterError
from symfilter.render.schematics.sheet import AMPLIFIER_HEIGHT, PART_LENGTH

_COPY = "_symfilter_schemdraw"
# The module, the element, and the points to one of its units.
_ELEMENTS = {
    "R": ("twoterm", "ResistorIEEE", PART_LENGTH - 2),
    "L": ("twoterm", "Inductor", PART_LENGTH),
    "C": ("twoterm", "Capacitor", 30),
    "V": ("sources", "SourceSin", 18),
    "I": ("sources", "SourceI", 18),
    "ground": ("oneterm", "Ground", 19),
    "amplifier": ("opamp", "Opamp", AMPLIFIER_HEIGHT / 2.5),
}


def _elements(module: str) -> Any:
    """From a copy of schemdraw that is ours alone, and lacks its matplotlib back end.

    A plain import loads pyplot and makes it choose a GUI. It would also add our elements to any
    drawing that the caller has open.
    """
    if _COPY not in sys.modules:
        installed = importlib.util.find_spec("schemdraw")
        if installed is None or installed.origin is None:
            raise SymfilterError("schemdraw was not found: pip install schemdraw")
        root = os.path.dirname(installed.origin)
        modules: dict[str, Any] = {f"{_COPY}.backends.mpl": None}
        for name, folder in ((_COPY, root), (f"{_COPY}.elements", os.path.join(root, "elements"))):
            modules[name] = ModuleType(name)
            modules[name].__path__ = [folder]
        sys.modules.update(modules)
    return importlib.import_module(f"{_COPY}.elements.{module}")


@cache
def outline(kind: str) -> Path:
    """A part or an op-amp runs from the origin to the right, and a ground hangs from it."""
    module, name, scale = _ELEMENTS[kind]
    segments = getattr(_elements(module), name)().segments
    whole = Path.make_compound_path(*map(_path, segments))
    return whole.transformed(Affine2D().scale(scale))


def _path(segment: Any) -> Path:
    if hasattr(segment, "radius"):
        return Path.circle(segment.center, segment.radius)
    if hasattr(segment, "theta1"):
        ellipse = Affine2D().scale(segment.width / 2, segment.height / 2).translate(*segment.center)
        return Path.arc(segment.theta1, segment.theta2).transformed(ellipse)
    points = np.array(segment.path, dtype=float)
    if segment.arrow:
        barb = np.array([segment.arrowlength, segment.arrowwidth])
        points = np.vstack([points, points[-1] - barb, points[-1], points[-1] - barb * (1, -1)])
    is_gap = np.isnan(points[:, 0])  # where the pen lifts
    codes = np.where([True, *is_gap[:-1]], Path.MOVETO, Path.LINETO)
    return Path(points[~is_gap], codes[~is_gap])
