"""What a verification found."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from symfilter.verifier.verdicts import VERDICTS, CellVerdict


@dataclass(frozen=True)
class Finding:
    """Something about a row or a table rather than one number. A `fault` fails the verification."""

    line: int | None
    message: str
    fault: bool = False


@dataclass(frozen=True)
class TableReport:
    """`convention` is empty where none fits; `nearest` then holds the closest readings."""

    title: str
    line: int
    kind: str
    convention: dict[str, Any]
    cells: tuple[CellVerdict, ...]
    findings: tuple[Finding, ...] = ()
    nearest: tuple[dict[str, Any], ...] = field(default=())

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(cell.verdict for cell in self.cells)
        return {verdict: counted[verdict] for verdict in VERDICTS}

    @property
    def faults(self) -> list[CellVerdict]:
        """The cells that are not correct and could be checked, worst first."""
        off = [cell for cell in self.cells if cell.verdict not in ("correct", "unchecked")]
        return sorted(off, key=lambda cell: (-VERDICTS.index(cell.verdict), -(cell.error or 0)))

    @property
    def passed(self) -> bool:
        broken = any(cell.verdict == "wrong" or cell.claim.is_fault for cell in self.cells)
        return not broken and not any(finding.fault for finding in self.findings)
