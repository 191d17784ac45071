"""What the text and LaTeX writers share: the parts of prose, and the level of detail."""

import re
from collections.abc import Callable, Sequence

from symfilter.algebra.steps import Stage, Verbatim

_MARKUP = re.compile(r"`([^`]*)`|\[\[([^\]]*)\]\]")


def marked_up(
    text: str,
    words: Callable[[str], str],
    formula: Callable[[str], str],
    reference: Callable[[str], str],
) -> str:
    parts = [text] if isinstance(text, Verbatim) else _MARKUP.split(text)
    writers = (words, formula, reference)
    return "".join(writers[k % 3](part) for k, part in enumerate(parts) if part)


def brief(stages: Sequence[Stage]) -> list[Stage]:
    return [Stage(s.title, [item for item in s.items if not item.detail]) for s in stages]
