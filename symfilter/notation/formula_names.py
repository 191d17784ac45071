"""The names in a formula: how they are written, which are functions, and what they range over."""

import re
from collections.abc import Collection, Sequence

from symfilter.errors import InputError
from symfilter.notation.latex_tokens import (
    CLOSERS,
    OPENERS,
    UNSURE,
    Stream,
    is_number,
    nesting,
    words_of,
)
from symfilter.notation.spellings import ACCENTS, GREEK

_MARKED = r"(?:(?:hat|tilde|bar) )?(?:{})(?:_.*?)?['*¯]*"
_POSITIVE = re.compile(
    _MARKED.format("[RLCQTf]|omega|Omega|tau|epsilon|zeta") + r"|A_(?:max|min)|H_[0cs]|Z_0|lambda"
)
_COMPLEX = re.compile(_MARKED.format("[sz]") + r"|[ZY](?:_(?!0$).*)?'*|p_.*|H|Gamma(?:_.*)?|vec .*")


_NEED_BRACKETS = {"+", "-", r"\pm", r"\frac", "/"}


def is_positive(name: str) -> bool:
    return bool(_POSITIVE.fullmatch(name))


def is_complex(name: str) -> bool:
    return bool(_COMPLEX.fullmatch(name))


def applied(name: str) -> str:
    """The name of a `Call` of a function that is not built in."""
    return name + "()"


def subscript(tokens: Sequence[str]) -> str:
    words = (words_of(t) or t.removeprefix(r"\unit") for t in tokens)
    return re.sub(r"[\\{}(). ]", "", "".join(words))


def _letter(token: str) -> str | None:
    if token[1:] in GREEK and token[0] == "\\":
        return token[1:]
    if token.startswith(r"\operatorname{"):
        return token[14:-1]
    if token.startswith(r"\undefined{"):
        return "\\" + token[11:-1]
    return token if len(token) == 1 and token.isalpha() else None


def _stem(stream: Stream, doubts: set[str]) -> str | None:
    token = stream.peek()
    words = words_of(token)
    if words is not None and re.fullmatch(r"[^\W\d][\w. -]{0,40}", words):
        doubts |= {UNSURE} if len(words) > 1 else set()  # it may be a remark, or a unit
        return words_of(stream.pop())
    if token[1:] in ACCENTS:
        stream.pop()
        marked = stream.argument()
        inner = Stream(marked)
        name = name_from(inner, doubts)
        if name and not inner and not (token == r"\bar" and is_complex(name)):
            return f"{token[1:]} {name}"
        if token != r"\bar":
            doubts.add(UNSURE)
            return f"{token[1:]} {subscript(marked)}"
        stream.push([token, "{", *marked, "}"])
        return None
    if (name := _letter(token)) is None:
        return None
    stream.pop()
    if name == "Delta" and _letter(stream.peek()):
        return f"Delta {_letter(stream.pop())}"
    is_numbered = len(name) == 1 and name.isupper() and re.fullmatch(r"\d\d?", stream.peek())
    return f"{name}_{stream.pop()}" if is_numbered and stream.peek(1) != "^" else name


def _superscript_label(stream: Stream) -> str | None:
    """Such as ′, + or (1), where it is no power."""
    tokens = [stream.peek(k) for k in range(1, 7)]
    if tokens[0] == "{" and "}" in tokens:
        label = tokens[1 : tokens.index("}")]
    else:
        label = tokens[:1] if not is_number(tokens[1]) or tokens[0] != "-" else []
    is_word = len(label) == 1 and words_of(label[0])
    is_count = len(label) == 3 and label[::2] == ["(", ")"] and tokens[0] == "{"
    is_marks = (
        label and set(label) <= {"'", "+", "-"} and (tokens[0] != "-" or not _letter(tokens[1]))
    )
    if not (is_word or is_count or is_marks or label == [r"\pm"]):
        return None
    stream.pop()
    stream.argument()
    return "^" * ("'" not in label) + subscript(label)


def name_from(stream: Stream, doubts: set[str]) -> str | None:
    """The name that begins the stream, with its accents, subscript and primes."""
    name = _stem(stream, doubts)
    if name is None:
        return None
    marks, power = "", list[str]()
    while True:
        if stream.take("'"):
            marks += "'"
        elif stream.take("_"):
            name += "_" + subscript(
                [stream.pop()] if stream.peek().isdigit() else stream.argument()
            )
        elif stream.peek() != "^" or power:
            break
        elif (label := _superscript_label(stream)) is not None:
            marks += label
        else:  # a subscript may follow the power
            stream.pop()
            is_grouped = stream.peek() == "{"
            power = ["^", *(["{", *stream.argument(), "}"] if is_grouped else [stream.pop()])]
    stream.push(power)
    return name + marks


def bracketed_names(tokens: Sequence[str]) -> tuple[dict[str, list[list[str]]], set[str]]:
    """The names before a bracket, with what each such bracket holds; and those that stand alone."""
    stream, before, alone = Stream(tokens), dict[str, list[list[str]]](), set[str]()
    try:
        while stream:
            if (name := name_from(stream, set())) is None:
                stream.pop()
                continue
            ahead = 0
            if stream.peek() == "^":
                ahead = 2 + (_group_length(stream, 1) - 1 if stream.peek(1) == "{" else 0)
            if stream.peek(ahead) not in ("(", "[", r"\{", *"{" * (name[0] == "\\")):
                alone.add(name)
                continue
            length = _group_length(stream, ahead)
            inside = [stream.peek(k) for k in range(ahead + 1, ahead + length - 1)]
            # A power is another reason to bracket a product.
            is_raised = (
                stream.peek(ahead + length) == "^" and sum(map(bool, map(_letter, inside))) > 1
            )
            before.setdefault(name, []).append([*inside, *["/"] * (is_raised and inside[0] != "j")])
    except InputError:
        pass  # the reader will name the fault
    return before, alone


def _group_length(stream: Stream, start: int) -> int:
    depth = length = 0
    while token := stream.peek(start + length):
        depth, length = depth + (token in OPENERS) - (token in CLOSERS), length + 1
        if not depth:
            break
    return length


def functions_in(tokens: Sequence[str], declared: Collection[str]) -> tuple[set[str], set[str]]:
    """The names that are functions here, and among all names before a bracket the doubtful ones.

    No one brackets a single factor, so that marks a function, unless the name also stands alone.
    """
    before, alone = bracketed_names(tokens)
    functions, doubtful = set(), set()
    for name, brackets in before.items():
        levels = [[t for t, depth in nesting(each) if not depth] for each in brackets]
        is_simple = any(not _NEED_BRACKETS & {*each[1:], *{*each[:1]} - {"-"}} for each in levels)
        is_signal = all(each in (["t"], ["n"], ["k"]) for each in brackets)
        is_operator = rf"\operatorname{{{name}}}" in tokens or name.startswith("mathcal ")
        of_frequency = any(
            {"s", "j", "f", "l", r"\omega", r"\theta"} & {*each} for each in brackets
        )
        if name == "Gamma" and name not in declared and not of_frequency:
            continue  # Euler's, and no reflection coefficient
        if name in ("j", "pi") or (name in ("s", "i", "e", "omega") and not is_signal):
            continue
        if any("," in each for each in levels) or is_operator or name[0] == "\\":
            functions.add(name)
        elif name in alone and not (is_simple and name in ("H", "G") and name in declared):
            doubtful |= {name} if is_simple or name in declared else set()
        elif is_simple or name in declared or name in tuple("fghHF"):
            functions.add(name)
            doubtful |= set() if name in declared else {name}
        elif any(each[0] in ("n", "k", "t", r"\frac") for each in levels if each):
            doubtful.add(name)
    return functions, doubtful
