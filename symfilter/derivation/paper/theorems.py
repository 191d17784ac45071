"""Theorems, lemmas and proofs, from text and equations."""

from symfilter.notation.steps import Item, Prose, Statement


def _stated(kind: str, key: str, parts: tuple[str | Item, ...]) -> Statement:
    return Statement(kind, key, [Prose(x) if isinstance(x, str) else x for x in parts])


def theorem(key: str, *parts: str | Item) -> Statement:
    return _stated("Theorem", key, parts)


def lemma(key: str, *parts: str | Item) -> Statement:
    return _stated("Lemma", key, parts)


def proof(*parts: str | Item) -> Statement:
    return _stated("Proof", "", parts)


def paragraph(text: str) -> Prose:
    return Prose(text, paragraph=True)
