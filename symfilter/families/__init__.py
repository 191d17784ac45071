"""The approximation families. A new one is one file here and one entry below."""

from symfilter.algebra.reading import read_choice
from symfilter.families.base import Family
from symfilter.families.butterworth import Butterworth
from symfilter.families.chebyshev import Chebyshev
from symfilter.families.pascal import Pascal

FAMILIES: dict[str, Family] = {
    family.name: family for family in (Pascal(), Butterworth(), Chebyshev())
}


def family_named(name: object) -> Family:
    return FAMILIES[read_choice(name, "family", FAMILIES)]
