"""What the text and LaTeX writers share: the parts of prose, and the level of detail."""

import re
from collections.abc import Callable, Sequence

from symfilter.algebra.steps import Stage, Verbatim

_MARKUP = re.compile(r"`([^`]*)`|\[\[([^\]]*)\]\]")
_BARE_SYMBOL = re.compile(rf"{_MARKUP.pattern}|\b[A-Z]_[A-Za-z0-9]+")  # A_max in a note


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


def brief(stages: Sequence[Stage]) -> list[Stage]:
    return [Stage(s.title, [item for item in s.items if not item.detail]) for s in stages]
