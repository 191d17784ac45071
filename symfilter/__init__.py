"""Exact and certified derivations of analog filters.

The names in `__all__` are the public interface. Each is imported when first used, so that the
command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # for editors and mypy; a test holds it to the list below
    from symfilter.algebra.real import Real as Real
    from symfilter.api.checks import Check as Check, check as check
    from symfilter.api.comparisons import Comparison as Comparison, compare as compare
    from symfilter.api.designs import (
        Design as Design,
        SymbolicDesign as SymbolicDesign,
        derive as derive,
        design as design,
    )
    from symfilter.api.documents import Derivation as Derivation
    from symfilter.api.mathematics import (
        exact as exact,
        pascal_polynomial as pascal_polynomial,
        second_order as second_order,
    )
    from symfilter.api.pole_studies import (
        Poles as Poles,
        paper as paper,
        poles as poles,
        recognize as recognize,
    )
    from symfilter.api.recipes import build as build
    from symfilter.api.stored import Stored as Stored, load as load
    from symfilter.api.syntheses import Synthesis as Synthesis, synthesize as synthesize
    from symfilter.api.tables import (
        Table as Table,
        Verification as Verification,
        table as table,
        verify as verify,
    )
    from symfilter.errors import (
        InputError as InputError,
        InputWarning as InputWarning,
        PrecisionError as PrecisionError,
        SymfilterError as SymfilterError,
        UnrealisableError as UnrealisableError,
    )
    from symfilter.synthesis.expansion import cauer_expansion as cauer_expansion
    from symfilter.synthesis.factorisation import hurwitz_factor as hurwitz_factor

__version__ = "0.1.0"

_MODULES = {
    "api.designs": ("design", "derive", "Design", "SymbolicDesign"),
    "api.documents": ("Derivation",),
    "api.syntheses": ("synthesize", "Synthesis"),
    "api.checks": ("check", "Check"),
    "api.comparisons": ("compare", "Comparison"),
    "api.pole_studies": ("poles", "Poles", "recognize", "paper"),
    "api.stored": ("load", "Stored"),
    "api.recipes": ("build",),
    "api.tables": ("verify", "table", "Verification", "Table"),
    "api.mathematics": ("exact", "pascal_polynomial", "second_order"),
    "algebra.real": ("Real",),
    "synthesis.factorisation": ("hurwitz_factor",),
    "synthesis.expansion": ("cauer_expansion",),
    "errors": (
        "SymfilterError",
        "InputError",
        "UnrealisableError",
        "PrecisionError",
        "InputWarning",
    ),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}
__all__ = list(_HOMES)


def _imported(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'symfilter' has no attribute {name!r}")
    return getattr(import_module(f"symfilter.{_HOMES[name]}"), name)


if not TYPE_CHECKING:  # or mypy would accept any name
    __getattr__ = _imported


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
