"""The kinds of table, each with its conventions and its true values."""

from symfilter.verifier.kinds.base import Kind
from symfilter.verifier.kinds.ladders import Ladders
from symfilter.verifier.kinds.pascal import PascalCoefficients, PascalConstants, TermCounts
from symfilter.verifier.kinds.transfer import Denominators, Poles, Stages, TransferFunctions

KINDS: dict[str, type[Kind]] = {
    kind.name: kind
    for kind in (
        *(Ladders, Poles, Stages, Denominators, TransferFunctions),
        *(PascalConstants, PascalCoefficients, TermCounts),
    )
}
