"""`verify` and `table`."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from symfilter.options import TableOptions, VerifyOptions, options_from
from symfilter.render import generated, verification
from symfilter.tabulator import GeneratedTable, Plan, generate
from symfilter.verifier.correction import corrected_copy
from symfilter.verifier.reading.source import Readable, Source
from symfilter.verifier.report import TableReport
from symfilter.verifier.tables import verify_source
from symfilter.verifier.verdicts import CellVerdict


@dataclass(frozen=True, eq=False)
class Verification:
    """The verdicts on every table of a file."""

    tables: tuple[TableReport, ...]
    _source: Source = field(repr=False)

    @property
    def cells(self) -> list[CellVerdict]:
        return [cell for table in self.tables for cell in table.cells]

    @property
    def passed(self) -> bool:
        """No cell is wrong, missing or unreadable, and each table has a convention that fits."""
        return all(table.passed for table in self.tables)

    def to_text(self, *, all: bool = False) -> str:
        return verification.verification_text(self.tables, all)

    def to_json(self) -> str:
        return verification.verification_json(self.tables)

    def to_latex(self, *, all: bool = False) -> str:
        return verification.errata_latex(
            f"Errata of {Path(self._source.name).name}", self.tables, all
        )

    def corrected(self) -> bytes:
        """The file with each faulty number rewritten to its printed length."""
        return corrected_copy(self._source, self.cells)

    def __str__(self) -> str:
        return self.to_text()


class Table(GeneratedTable):
    """A generated table: `columns`, and `rows` of text."""

    to_text = __str__ = generated.table_text
    to_csv = generated.table_csv
    to_markdown = _repr_markdown_ = generated.table_markdown
    to_latex = generated.table_latex
    to_json = generated.table_json


def verify(source: Readable, **options: Any) -> Verification:
    """Judge each cell of the tables in a file: a path, bytes, an open file, or several lines.

    The keywords are the options of `symfilter verify`.
    """
    settings = options_from(VerifyOptions, options)
    opened = Source.read(source, settings.encoding)
    return Verification(tuple(verify_source(opened, settings)), opened)


def table(
    kind: str = "ladder",
    *,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> Table:
    """Generate a table. The keywords are the options of `symfilter table`.

    `executor` shares out the grid, and `progress(done, total)` is called after each point.
    """
    plan = Plan.of(options_from(TableOptions, {"kind": kind, **options}))
    return Table(**vars(generate(plan, executor, progress)))
