"""What headings and captions mean."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from symfilter.families import FAMILIES
from symfilter.verifier.reading.cells import Numeral, plain, read_numeral

_CHEBYSHEV = r"t?s?[cč]h?[eé]b[yiu]\w*"
# Longer names come first. Those that symfilter lacks are here so that their rows go unchecked.
_FAMILY_NAMES = {
    "inverse-chebyshev": rf"inv\w*\.?[- ]?{_CHEBYSHEV}|cheby?2|"
    rf"{_CHEBYSHEV}[- ]*\(?(type[- ]*(ii|2)|ii|inverse)\b",
    "inverse-pascal": r"inv\w*\.?[- ]?pascal",
    "chebyshev": _CHEBYSHEV,
    "pascal": "pascal",
    "butterworth": r"butter\w*",
    "bessel": r"bessel|thomson|maximally[- ]flat (time[- ]|group[- ])?delay",
    "legendre": r"legendre|papoulis|optimum[- ]l\b",
    "elliptic": r"ellipti\w*|cauer (?!form|ladder|extr|expan|topol)|cauer$|zolotar\w*",
    "transitional": r"transitional( gauss\w*)?",
    "gaussian": r"gauss\w*",
    "linear-phase": r"linear[- ]phase|equiripple (delay|phase)",
    "linkwitz-riley": r"linkwitz\S*",
    "synchronous": r"synchronous\w*|critical\w* damp\w*",
}
_NUMBER = r"\d*[.,]?\d+(?:e-?\d+)?"
_RIPPLE_WORD = r"ripple|a_?\s?max|a_?p\b|r_?p\b|welligkeit|ondulation"
_SUFFIX = r"(?:[0-9]{0,2}|[ikn])"
_ROLES = {
    "order": r"n|(filter)?(order|ordre|orden|ordnung|degree)n?|"
    r"n(o\.?|umber)of(poles|elements)|#poles|npoles|τ[αά]ξη",
    "ripple": r"amax|ap|rp|(passband)?ripple|db|ripplemax",
    "stop": r"(omega|w|f)s(/(omega|w|f)[pc])?",
    "amin": r"amin|as",
    "theta": r"theta",
    "family": r"family|type|filter|filtertype|approximation|response",
    "rl": r"r(l|load|out|2)|load|rl/rs",
    "1/rl": r"1/r(l|load)|gl",
    "1/rs": r"1/r[s5g]?|gs",
    "rs": r"r([s5g1]|source|in)?|source|rs/rl",
    "index": r"i|k|#|no\.?|stage|section|stageno\.?|index|element|name|component",
    "value": r"value|printed",
    "omega_max": r"(omega|w)max",
    "p_max": r"\|?pmax\|?",
    "omega_d": r"(omega|w)d",
    "re": rf"-?(re|real|realpart|sigma){_SUFFIX}|re\(.*\)|realpart.*",
    "im": rf"±?j?(im|imag|imaginary|imagpart|beta){_SUFFIX}|"
    r"im\(.*\)|imaginarypart.*|±?j(omega|w).?",
    "alpha": r"-?alpha[ikn]?",
    "omega": rf"±?(omega|w)(?!0){_SUFFIX}",
    "omega0": rf"(fsf|(omega|w|f)[0onp]){_SUFFIX}|"
    r"(w|omega|f)[0ikn]/(w|omega|f).|(natural|pole)?freq(uency)?",
    "q": rf"qp?{_SUFFIX}|q-?factor|qualityfactor",
    "zeta": rf"zeta{_SUFFIX}|dampingratio",
    "damping": r"1/q|d|2zeta",
    "a": r"a[ikn]?",
    "b": r"b[ikn]?",
    "k": r"ki(=.*)?|fci/fc",
    "constant": r"c|k0|h0|gain|constant|numerator",
    "pole": rf"(poles?(locations?)?|roots?|[ps]){_SUFFIX}",
    "load": r"gn\+1",
    "sum": r"sum|total",
    "list": r"coefficients|elements|(element|g)?values|g|gk|gi",
    "formula": r".*(prototype|transferfunction|polynomial|denominator|factors).*|[hbdeg]n?\(s\)",
}
_ELEMENT = re.compile(r"([lcg])'?(\d{1,3})'?(?:(?:/|,|or)?[lc]'?\2'?)?|([lc])/[lc](\d{1,3})")
_COEFFICIENT = re.compile(r"(a|b|d|alpha)(\d{1,3})|s\^\(?(\d{1,3})\)?")
_UNIT = r"[(\[](db|ohms?|omega|[pnuμm]?[hf]|rad/s|henry|farad|deg|°|%)[)\]]|(?<=\w)(in)?db$"
KEYS = frozenset({"order", "ripple", "family", "rs", "1/rs", "rl", "1/rl", "index"})
STOPS = (
    "theta",
    "stop",
    "amin",
)  # one is the key of a family with finite zeros; the rest are claims


@dataclass(frozen=True)
class Context:
    """What a caption, a label or a heading says of the cells under it."""

    family: str | None = None
    ripple: Numeral | None = None
    order: int | None = None
    source: Numeral | None = None

    def then(self, later: Context) -> Context:
        """With what `later` says on top. A new family starts afresh."""
        fresh = self.family and later.family and later.family != self.family
        said = {name: value for name, value in vars(later).items() if value is not None}
        return replace(Context() if fresh else self, **said)


@dataclass(frozen=True)
class Column:
    label: str
    role: str  # empty where the heading is not understood
    index: int = 0
    letter: str = ""
    context: Context = Context()

    @property
    def name(self) -> str:
        return " ".join(self.label.split())


def families_in(text: str) -> list[str]:
    text, found = text.lower().replace("_", " "), []
    for name, pattern in {
        **_FAMILY_NAMES,
        **{n: n for n in FAMILIES if n not in _FAMILY_NAMES},
    }.items():
        text, count = re.subn(rf"\b(?:{pattern})", " ", text)
        found += [name] * bool(count)
    return found


def context_of(text: str) -> Context:
    text = plain(text[:1000])
    families = families_in(text)
    order = re.findall(
        r"\b(?:n\s*=|order\s*=?)\s*(\d{1,3})\b(?!\s*(?:[-,.]\s*\d|to\b|\.\.))", text, re.I
    )
    source = re.findall(rf"\bR_?s\s*=\s*({_NUMBER}|inf)\b(?!\s*[-/,]\s*\d)", text, re.IGNORECASE)
    return Context(
        families[0] if len(families) == 1 else None,
        _ripple_in(text.lower()),
        int(order[0]) if len(order) == 1 else None,
        read_numeral(source[0]) if len(source) == 1 else None,
    )


def _ripple_in(text: str) -> Numeral | None:
    # 3 dB next to these words is the frequency scale, and 10 dB or more is the stop band.
    scale = r"(?:(?<!\s)-(?!\s)|\s-|\bat |\bto )3(?:[.,]0\d*)?\s?db(?!\W+(?:pass-? ?band )?ripple)|"
    scale += r"(?<![\d.,])3\s?-?db\W*(?:cut|band|freq|point|scale|norm|corner|below)"
    text = re.sub(scale, " ", text)
    ahead = rf"({_NUMBER})\s?-?db\s+(?:of )?(?:pass-? ?band )?ripple"
    behind = rf"(?:{_RIPPLE_WORD})[^\w,;]{{0,4}}(?:of |is )?({_NUMBER})\s?-?(?:db|$|[,;)](?!\d))"
    named = re.findall(ahead, text) or re.findall(behind, text)
    bare = re.findall(rf"(?<![\d.,])({_NUMBER})\s?-?db", text)
    numerals = {n for n in map(read_numeral, named or bare) if n and (named or n.rough < 10)}
    return numerals.pop() if len(numerals) == 1 else None


def column_of(label: str, above: str = "") -> Column:
    """The meaning of a heading, which may also name a family, a ripple or a stage."""
    context = context_of(f"{above} {label}") if len(above + label) > 3 else Context()
    context = replace(context, source=None)
    text = plain(label[:200]).lower()
    for candidate in (text, _without_context(text), plain(above[:200]).lower()):
        squeezed = re.sub(_UNIT, "", re.sub(r"[\s_\"]|(?<=\w)-(?=\w)", "", candidate))
        if found := _ELEMENT.fullmatch(squeezed):
            return Column(
                label, "element", int(found[2] or found[4]), (found[1] or found[3]).upper(), context
            )
        if found := _COEFFICIENT.fullmatch(squeezed):
            return Column(label, "coefficient", int(found[2] or found[3]), found[1] or "s", context)
        for role, pattern in _ROLES.items():
            if squeezed and re.fullmatch(pattern, squeezed):
                return Column(label or above, role, context=context)
    return Column(label, "", context=context)


def _without_context(text: str) -> str:
    for pattern in _FAMILY_NAMES.values():
        text = re.sub(rf"\b(?:{pattern})", " ", text)
    return re.sub(rf"\(?(?:r\s*=\s*)?{_NUMBER}\s?db\)?|(?:stage|section)\s*\d+", " ", text).strip(
        " :,-"
    )
