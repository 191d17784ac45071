"""The kinds of table. Each is defined once, for `table` and for `verify`."""

from collections.abc import Collection

from symfilter.tables.kinds.couplings import Couplings
from symfilter.tables.kinds.kind import Kind
from symfilter.tables.kinds.ladders import Ladders
from symfilter.tables.kinds.pascal_tables import PascalCoefficients, PascalConstants, TermCounts
from symfilter.tables.kinds.transfer_tables import (
    Denominators,
    Gains,
    Poles,
    Qualities,
    Stages,
    TransferFunctions,
)

KINDS: dict[str, type[Kind]] = {
    kind.name: kind
    for kind in (
        *(Ladders, Couplings, Poles, Gains, Stages, Qualities, Denominators, TransferFunctions),
        *(PascalConstants, PascalCoefficients, TermCounts),
    )
}
# The other kinds list some of the same numbers, or numbers too small to tell anything.
CATALOGUED = (Ladders, Denominators, Poles, Couplings, PascalConstants, PascalCoefficients)


def kinds_claiming(quantities: Collection[str], pinned: str | None) -> list[type[Kind]]:
    """The first kind that has such quantities, and its rivals for the same headings."""
    fitting = [k for n, k in KINDS.items() if k.marks & {*quantities} and pinned in (None, n)]
    if Qualities in fitting and fitting[0] is Stages and Stages.marks & {*quantities} == {"q"}:
        return [Qualities]
    return [kind for kind in fitting if kind.marks == fitting[0].marks]
