"""Weighs what the words say of a document's numerals against what the numbers showed."""

from collections import defaultdict

from symfilter.options import VerifyOptions
from symfilter.tables.assembly.formula_series import readings_of_formulas
from symfilter.tables.assembly.headed import readings_under_headings
from symfilter.tables.assembly.identification import Identifier
from symfilter.tables.assembly.joining import Table, joined
from symfilter.tables.assembly.real_units import RealUnits
from symfilter.tables.assembly.rivals import Rivals
from symfilter.tables.assembly.scaled_rows import is_in_real_units
from symfilter.tables.assembly.stage_frequencies import find_cutoffs
from symfilter.tables.claims import Record
from symfilter.tables.kinds import Poles
from symfilter.tables.models import Models
from symfilter.tables.reading.tokens import Document
from symfilter.tables.recognition.catalogue_rows import catalogue_grids
from symfilter.tables.recognition.credibility import Credibility
from symfilter.tables.recognition.placing import records_of
from symfilter.tables.recognition.search import Search
from symfilter.tables.words.captions import Captions
from symfilter.tables.words.formula_claims import formula_groups
from symfilter.tables.words.grids import Grid, grids_in
from symfilter.tables.words.parts import lists_of_parts
from symfilter.tables.words.records import GridReader


def tables_in(
    document: Document, captions: Captions, options: VerifyOptions, models: Models
) -> list[Table]:
    grids = _grids(document, captions, models)
    groups = _groups(document, grids)
    headed = {c.token.index: c.quantity for g in groups for r in g for c in r.claims}
    credibility = Credibility(document, captions, headed, models)
    runs = Search(document, captions, credibility, models).runs()
    rivals = Rivals(records_of(runs, credibility, models))

    identifier = Identifier(options, captions.defaults, models)
    real_units = RealUnits(document, captions, models)
    tables, scaled = list[Table](), list[Table]()
    for group in [*groups, *formula_groups(document, captions, set(headed))]:
        prototypes, circuits = _tables_of(group, rivals, identifier, real_units, captions)
        tables += prototypes
        scaled += circuits
    header_of = {token.row: grid.header for grid in grids for token in grid.tokens}
    tables += [Table(kind, records) for kind, records in rivals.remaining(header_of)]

    judged = (record for table in tables if table.kind for record in table.records)
    claimed = {token.index for record in judged for token in record.tokens}
    scaled += real_units.of_lists(lists_of_parts(document, grids, real_units.taken), claimed)
    real_units.add_preferred_values(scaled)
    tables = joined(_without_what_others_took(tables, rivals, real_units) + scaled)
    for table in (each for each in tables if each.kind and issubclass(each.kind, Poles)):
        find_cutoffs(table.records, captions, models)
    return tables


def _groups(document: Document, grids: list[Grid]) -> list[list[Record]]:
    """The records that share their headings and their words."""
    groups: dict[object, list[Record]] = defaultdict(list)
    for grid in grids:
        for record in GridReader(grid, document).records():
            groups[grid.header, record.said, record.block].append(record)
    return list(groups.values())


def _tables_of(
    group: list[Record],
    rivals: Rivals,
    identifier: Identifier,
    real_units: RealUnits,
    captions: Captions,
) -> tuple[list[Table], list[Table]]:
    """Those of prototypes, and those in real units."""
    if any(map(is_in_real_units, group)):
        # Whatever they are, they are not the prototypes that their digits may spell.
        rivals.give_up(token for record in group for token in record.tokens)
        return [], real_units.of_rows(group)
    if group[0].header:
        found, tried = readings_under_headings(group, rivals, identifier)
        if not found and not any(map(rivals.of, group)):
            scaled = real_units.of_rows(group)
            return [] if scaled else [Table(None, group, tried)], scaled
    else:
        found = readings_of_formulas(group, rivals, identifier, captions)
    by_reading = defaultdict(list)
    for record in (each for each in group if each in found):
        record.series = found[record].series
        by_reading[found[record]].append(record)
        rivals.yield_to(record)
    return [Table(reading.kind, records) for reading, records in by_reading.items()], []


def _without_what_others_took(
    tables: list[Table], rivals: Rivals, real_units: RealUnits
) -> list[Table]:
    kept = [t for t in tables if t.kind or t.records[0].first.index not in real_units.taken]
    for record in (record for table in kept for record in table.records):
        record.stray = [
            claim
            for claim in record.stray
            if not rivals.is_claimed(claim.token) and claim.token.index not in real_units.taken
        ]
    return kept


def _grids(document: Document, captions: Captions, models: Models) -> list[Grid]:
    """Under headings, or under those that the rows of a catalogue imply."""
    headed = list(grids_in(document, captions))
    implied = list(catalogue_grids(document, captions, headed, models))
    rows = {token.row for grid in implied for token in grid.tokens}
    return [grid for grid in headed if rows.isdisjoint(t.row for t in grid.tokens)] + implied
