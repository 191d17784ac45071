"""Which tokens of a formula in LaTeX are units, and not symbols."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from symfilter.notation.dimensions import unit_named
from symfilter.notation.latex_tokens import CLOSERS, DOUBT, SPACES, is_number, subscripted, words_of
from symfilter.notation.spellings import GREEK, RELATIONS

_IN_LATIN = {"мк": "u", "Гц": "Hz", "Гн": "H", "Ом": "Ω", "дБ": "dB", "рад": "rad", "Вт": "W"}
_IN_LATIN |= dict(zip("ФВАскМГмнп", "FVAskMGmnp", strict=True))
_CYRILLIC = re.compile("|".join(_IN_LATIN))
# Set in italics, these could hardly be products of symbols.
_UNMISTAKABLE = re.compile(r"(?i).?(?:hz|ohms?)|db.*|rad.*|deg|%|.?sec")
_USUAL = re.compile(r"[kKMm]Ω|[pnum][FHs]|[umk]?[VAW]|[ΩFHs]|[umc]m|[kKMnpum]|V/[um]?s")
_LONGEST = 14  # tokens


@lru_cache(maxsize=4096)
def _spelling(*tokens: str) -> str:
    text = "".join(words_of(token) or token for token in tokens if token not in SPACES)
    text = re.sub(r"\\frac\{([^{}]+)\}\{([^{}]+)\}", r"\1/\2", text.replace(" ", ""))
    for written, plain in {r"\Omega": "Ω", r"\mu": "u", r"\%": "%", r"\sec": "s"}.items():
        text = text.replace(written, plain)
    if not re.fullmatch(r"(?:[^{}]|\{[^{}]*\})*", text):
        return ""
    text = re.sub(r"[{}]", "", text)
    text = _CYRILLIC.sub(lambda found: _IN_LATIN[found[0]], text)
    text = re.sub(r"^\^?\\degree$|^\^\\circ$", "deg", text)
    text = re.sub(r"(?:\\cdot|\.)?s\^-1$", "/s", text) if text.startswith("rad") else text
    return text[1:-1] if text[:1] + text[-1:] == "[]" else text


def with_units(
    tokens: Sequence[str], letters: bool, spaced: bool, taken: Collection[str] = ()
) -> list[str]:
    r"""With each unit as one token, `\unit{kHz}`, and no spaces.

    Letters in italics are a unit only if `letters`, after a number, on a side that has no symbols,
    and if nothing else uses them. A single one must not be `taken`, and with `spaced` must stand
    apart.
    """
    runs = _runs(tokens, letters, spaced)
    runs = {k: run for k, run in runs.items() if tokens[k] not in taken or len(run[1]) > 1}
    doubted: set[int] = set()
    while True:
        inside = {k for start, (end, _, _) in runs.items() for k in range(start, end)}
        symbols = _symbols(tokens, inside)
        mistaken = [
            start
            for start, (end, _, is_sure) in runs.items()
            if not is_sure and _is_among_symbols(tokens, start, end, symbols)
        ]
        if not mistaken:
            break
        for start in mistaken:
            doubted |= {start} if len(runs.pop(start)[1]) > 1 else set()
    found = []
    for k, token in enumerate(tokens):
        if k in runs:
            end, text, _ = runs[k]
            is_last = text in tuple("ΩVAFHW") and not {*tokens[end:]} - {*SPACES}
            may_be_a_symbol = token.lstrip("\\").isalpha() and len(text) == 1 and not is_last
            found += [rf"\unit{{{runs[k][1]}}}", *[DOUBT] * may_be_a_symbol]
        elif k not in inside and token not in SPACES:
            found += [token, *[DOUBT] * (k in doubted)]
    return found


def _runs(tokens: Sequence[str], letters: bool, spaced: bool) -> dict[int, tuple[int, str, bool]]:
    """For each start: the end, the unit, and whether it can be nothing else."""
    runs, before, done, last = {}, "", 0, ""
    labels = subscripted(tokens)
    for start, token in enumerate(tokens):
        follows_a_value = is_number(before) or before in (*CLOSERS, r"\pi", r"\rvert", "j")
        follows_a_value |= (
            start >= done > 0 and not {*tokens[done:start]} - {*SPACES} and last == "deg"
        )
        is_marked = words_of(token) is not None or token in ("^", r"\degree", r"\%", "[")
        is_per = token == r"\frac" and any(map(words_of, tokens[start : start + 8]))
        may_begin = (
            follows_a_value
            or (is_per and before == r"\cdot")
            or (is_marked and before.lstrip("\\").isalpha())
        )
        if start >= done and token not in SPACES and may_begin and start not in labels:
            for end in range(min(start + _LONGEST, len(tokens)), start, -1):
                text, after = _spelling(*tokens[start:end]), "".join(tokens[end : end + 1])
                text = "deg" if text == "^o" and is_number(before) else text
                if not text or not unit_named(text) or _goes_on(after, text):
                    continue
                is_upright = any(words_of(each) for each in tokens[start:end])
                rest = next((each for each in tokens[end:] if each not in SPACES), "=")
                closes = (
                    rest in RELATIONS and text in tuple("ΩVAFHW") and tokens[start - 1] in SPACES
                )
                is_sure = bool(_UNMISTAKABLE.fullmatch(text)) or (
                    is_upright and (len(text) > 1 or closes)
                )
                is_apart = is_upright or tokens[start - 1] == "~" or len(text) > 1 or not spaced
                is_multiple = before in ("2", "4") and text in tuple("knpum")
                is_usual = letters and _USUAL.fullmatch(text) and is_apart and not is_multiple
                if is_sure or (follows_a_value and (is_usual or is_upright or token == "[")):
                    runs[start], done, last = (end, text, is_sure), end, text
                break
        before = before if token in SPACES else token
    return runs


def _goes_on(after: str, text: str) -> bool:
    is_name = (
        after in ("_", "'", "(", "^") or is_number(after) or (len(after) == 1 and after.isalpha())
    )
    return is_name and text not in ("deg", "%")


def _symbols(tokens: Sequence[str], units: set[int]) -> set[int]:
    labels = subscripted(tokens)
    return {
        k
        for k, token in enumerate(tokens)
        if ((len(token) == 1 and token.isalpha()) or token[1:] in GREEK)
        and token not in ("j", "e", r"\pi")
        and k not in units
        and k not in labels
    }


def _is_among_symbols(tokens: Sequence[str], start: int, end: int, symbols: set[int]) -> bool:
    relations = [-1, *(k for k, token in enumerate(tokens) if token in RELATIONS), len(tokens)]
    low, high = max(k for k in relations if k < start), min(k for k in relations if k >= end)
    if any(low < k < high for k in symbols):
        return True
    bare = {tokens[k] for k in symbols if "_" not in tokens[k + 1 : k + 2]}
    return end - start == 1 and tokens[start] in bare


def is_a_unit(tokens: Sequence[str]) -> bool:
    """Whether, after a number, they would be one."""
    _, *rest = with_units(["1", "~", *tokens], letters=True, spaced=True)
    return len(rest) == 1 and rest[0].startswith(r"\unit{")
