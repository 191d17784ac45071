"""Gathers the marks on a cleaned sheet into strips: words, or words that stand close."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import cv2
import numpy as np

from symfilter.tables.reading.ocr.cleaning import TYPE, Sheet, marks_of

_REACH = 0.3 * TYPE  # of a letter, to each side


class Strip(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int
    middle: float  # the height of its line
    glyphs: list[tuple[int, int]]  # the left and right of each mark as tall as a digit
    inner_dots: list[float]  # how far below the middle each lies

    def pixels(self, sheet: Sheet) -> np.ndarray:
        """With a margin of paper, and without the neighbours that would show in it."""
        top, bottom = max(0, self.top - 2), self.bottom + 2
        inside = sheet.grey[top:bottom, max(0, self.left - 5) : self.right + 5]
        above = max(3, round(top - self.middle + 0.8 * TYPE))
        below = max(3, round(self.middle + 0.8 * TYPE - bottom))
        return np.pad(inside, ((above, below), (5, 5)), constant_values=255)


def strips_of(sheet: Sheet) -> list[Strip]:
    marks = marks_of(sheet.ink)
    _, _, width, height, area = marks.T
    is_sliver = (height < TYPE / 4) & (width > 2 * TYPE)  # what is left of a rule
    marks = marks[(area >= 5) & (height < 2.5 * TYPE) & ~is_sliver]
    smear, anchors = np.zeros_like(sheet.ink), []
    for left, top, width, height, _ in marks.tolist():
        # Only the waists of letters join, so that close lines stay apart. A point has much room
        # beside it in type of fixed width, and must reach up to its digits.
        is_small = height < 0.35 * TYPE
        reach = round(_REACH * (1.5 if is_small else 1))
        upper = round(top - 0.3 * TYPE if is_small else top + 0.2 * height)
        lower = round(top + (0.5 if is_small else 0.8) * height)
        cv2.rectangle(smear, (left - reach, upper), (left + width + reach, lower), (1,), -1)
        anchors.append((lower, left))
    labels, groups = cv2.connectedComponents(smear)[1], defaultdict(list)
    for (y, x), mark in zip(anchors, marks, strict=True):
        groups[labels[min(y, len(labels) - 1), x]].append(mark)
    return [strip for group in groups.values() if (strip := _strip(np.array(group)))]


def _strip(marks: np.ndarray) -> Strip | None:
    marks = marks[np.argsort(marks[:, 0], kind="stable")]
    left, top, width, height, _ = marks.T
    right, bottom, centre = left + width, top + height, top + height / 2
    is_letter = height >= 0.4 * TYPE
    if not is_letter.any() or bottom.max() - top.min() > 4 * TYPE:
        return None
    is_tall = height >= 0.7 * height.max()
    middle = float(np.median(centre[is_tall]))
    glyphs: list[tuple[int, int]] = []
    for start, end in zip(left[is_tall].tolist(), right[is_tall].tolist(), strict=True):
        if glyphs and (start + end) / 2 < glyphs[-1][1]:  # a piece of a broken one
            continue
        glyphs.append((start, end))
    is_inside = (left > left[is_letter].min()) & (right < right[is_letter].max())
    is_dot = np.maximum(width, height) < 0.35 * TYPE
    # Dust beside a word would be read as a point or a sign. A leading point is on the line.
    is_beside = is_dot & ~is_inside & (abs(centre - middle - 0.4 * TYPE) > 0.2 * TYPE)
    kept = ~is_beside & (is_letter | (abs(centre - middle) < 0.8 * TYPE))
    return Strip(
        int(left[kept].min()),
        int(top[kept].min()),
        int(right[kept].max()),
        int(bottom[kept].max()),
        middle,
        glyphs,
        (centre[is_dot & is_inside] - middle).tolist(),
    )
