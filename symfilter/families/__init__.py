"""The approximation families. A new one is one file here and one entry below."""

from symfilter.families.bessel import Bessel
from symfilter.families.butterworth import Butterworth
from symfilter.families.chebyshev import Chebyshev
from symfilter.families.custom import Custom
from symfilter.families.elliptic import Elliptic
from symfilter.families.family import Family
from symfilter.families.gaussian import Gaussian
from symfilter.families.inverse import InverseChebyshev, InversePascal
from symfilter.families.legendre import Legendre
from symfilter.families.linear_phase import LinearPhase
from symfilter.families.linkwitz_riley import LinkwitzRiley
from symfilter.families.modified_chebyshev import ModifiedChebyshev
from symfilter.families.pascal import Pascal
from symfilter.notation.numbers import read_choice

FAMILIES: dict[str, Family] = {
    family.name: family
    for family in (
        Pascal(),
        Butterworth(),
        Chebyshev(),
        Bessel(),
        Legendre(),
        InverseChebyshev(),
        InversePascal(),
        Elliptic(),
        ModifiedChebyshev(),
        Gaussian(),
        LinearPhase(),
        LinkwitzRiley(),
        Custom(),
    )
}
# Those that a name alone defines.
STANDARD = {name: family for name, family in FAMILIES.items() if not family.needs_definition}
_USUAL_NAMES = {alias: name for name, family in FAMILIES.items() for alias in family.aliases}
CATALOGUED_BY_ANGLE = Elliptic.name


def family_named(name: object) -> Family:
    usual = _USUAL_NAMES.get(str(name).strip().lower().replace("_", "-"), name)
    return FAMILIES[read_choice(usual, "family", FAMILIES)]
