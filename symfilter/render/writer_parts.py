"""What the text, LaTeX and HTML writers share: the parts of prose, numbers and punctuation."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, zip_longest
from typing import Any

from symfilter.notation.steps import (
    Equation,
    Figure,
    Item,
    Parts,
    Prose,
    Source,
    Stage,
    Statement,
    Table,
    Triangles,
    Verbatim,
    every_item,
)

_MARKUP = re.compile(r"`([^`]*)`|\[\[([^\]]*)\]\]")
_BARE_SYMBOL = re.compile(rf"{_MARKUP.pattern}|\b[A-Z]_[A-Za-z0-9]+")  # A_max in a note
_PART = re.compile(r"\b([LCR])(\d+[a-z]?)\b")
_AFTER_A_COMMA = ("where", "with", "which", "and", "so")
KINDS = {
    Equation: "Equation",
    Table: "Table",
    Triangles: "Figure",
    Figure: "Figure",
    Source: "Source",
}
LEFT_OUT = "a plot that is left out here"
Run = list[tuple[Equation, str]]  # equations in a row, each with the mark that follows it


def marked_up(
    text: str,
    words: Callable[[str], str],
    formula: Callable[[str], str],
    reference: Callable[[str], str],
) -> str:
    if isinstance(text, Verbatim):
        return words(text)
    parts = _MARKUP.split(
        _BARE_SYMBOL.sub(lambda m: m[0] if m[0][0] in "`[" else f"`{m[0]}`", text)
    )
    writers = (words, formula, reference)
    return "".join(writers[k % 3](part) for k, part in enumerate(parts) if part)


def with_subscripts(text: str) -> str:
    """Prose in which the names of parts are formulas, as they are in a schematic."""
    if not isinstance(text, Parts):
        return text
    units = re.sub(r"^(\w?)ohm$", r"\1`Omega`", text)
    return _PART.sub(r"`\1_\2`", units).replace("||", "`parallel`")


def numbers_of(stages: Sequence[Stage]) -> dict[str, tuple[str, int]]:
    """For each key, what kind of thing it is and its number among those."""
    numbers: dict[str, tuple[str, int]] = {}
    counts: Counter[str] = Counter()
    for item in (item for stage in stages for item in every_item(stage.items)):
        if not isinstance(item, Prose) and item.key:
            counter = KINDS.get(type(item), "Statement")
            counts[counter] += 1
            numbers[item.key] = (
                item.kind if isinstance(item, Statement) else counter,
                counts[counter],
            )
    return numbers


def name_of(kind: str, number: int, space: str = " ") -> str:
    """As prose refers to it."""
    return {"Equation": f"({number})", "Source": f"[{number}]"}.get(kind, f"{kind}{space}{number}")


def blocks(items: Sequence[Item], is_narrative: bool) -> Iterator[Any]:
    """The items, with equations gathered into runs. In a narrative they are parts of sentences."""
    groups = [list(group) for _, group in groupby(items, lambda item: isinstance(item, Equation))]
    for group, following in zip_longest(groups, (group[0] for group in groups[1:])):
        if not isinstance(group[0], Equation):
            yield from group
            continue
        word = following.text.split()[0] if isinstance(following, Prose) else "The"
        last = "," if word.rstrip(",") in _AFTER_A_COMMA else "" if word[0].islower() else "."
        marks = [","] * (len(group) - 1) + [last] if is_narrative else [""] * len(group)
        yield list(zip(group, marks, strict=True))
