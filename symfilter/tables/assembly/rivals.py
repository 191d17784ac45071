"""The records that alignment made, as rivals of those that the words make of the same numerals."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from symfilter.tables.assembly.identification import Identifier, Reading
from symfilter.tables.claims import Claim, Header, Record
from symfilter.tables.kinds.kind import Kind
from symfilter.tables.reading.tokens import Token


class Rivals:
    def __init__(self, tables: Sequence[tuple[type[Kind], list[Record]]]) -> None:
        self._tables = tables
        self.readings = {r: Reading(kind, r.series) for kind, records in tables for r in records}
        self._owners = {c.token.index: (r, c) for r in self.readings for c in r.claims}
        self._heirs: dict[Record, Record] = {}  # an aligned record, and the one in its place
        self._yielded: set[int] = set()

    def of(self, record: Record) -> list[Record]:
        """Those that share its numerals, the one that shares most first."""
        owners = Counter(self._owners[t.index][0] for t in record.tokens if t.index in self._owners)
        return [rival for rival, _ in owners.most_common()]

    def is_claimed(self, token: Token) -> bool:
        return token.index in self._owners or token.index in self._yielded

    def agree_with(self, record: Record) -> bool:
        """Whether alignment placed most of its numerals, and each just as the words do."""
        shared = [
            (c, *self._owners[c.token.index])
            for c in record.claims
            if c.token.index in self._owners
        ]
        return 2 * len(shared) > sum(token.worth > 1 for token in record.tokens) and all(
            (rival.key.order, own.quantity, own.index) == (record.key.order, c.quantity, c.index)
            for c, rival, own in shared
        )

    def beaten_by(
        self, record: Record, known: Sequence[Reading], identifier: Identifier, least: float = 0.5
    ) -> Reading | None:
        """A reading under which the words have as many numerals right as alignment has.

        `known` are the readings of the record's neighbours, and `least` the share to be right.
        """
        rivals, own = self.of(record), {token.index for token in record.tokens}
        claims = (claim for rival in rivals for claim in rival.claims)
        theirs = sum(c.weight > 1 and (c.token.index in own or c.pole is None) for c in claims)
        for reading in dict.fromkeys([*known, *(self.readings[rival] for rival in rivals[:2])]):
            if (attempt := identifier.attempt(record, reading)) is None:
                continue
            is_enough = attempt.share() >= least or (theirs < 2 and bool(known))
            if attempt.share(2e-4) == 1 or (
                is_enough and sum(w > 1 for w in attempt.near()) >= theirs
            ):
                return attempt.reading
        return None

    def yield_to(self, record: Record) -> None:
        self._heirs |= dict.fromkeys(self.of(record), record)
        self.give_up((*record.tokens, *record.keys))

    def give_up(self, tokens: Iterable[Token]) -> None:
        self._yielded.update(token.index for token in tokens)

    def remaining(
        self, header_of: Mapping[int, Header]
    ) -> Iterator[tuple[type[Kind], list[Record]]]:
        for kind, records in self._tables:
            by_header = defaultdict(list)
            for record in filter(self._remains, records):
                _put_under(record, header_of.get(record.first.row))
                by_header[record.header].append(record)
            yield from ((kind, each) for each in by_header.values())

    def _remains(self, record: Record) -> bool:
        """What the words left of it goes to the record in its place, if of the same filter."""
        rest = [claim for claim in record.claims if claim.token.index not in self._yielded]
        heir = self._heirs.get(record)
        if len(rest) == len(record.claims):
            return True
        record.claims = rest
        if heir is None:
            return bool(rest) and rest[0].pole is not None
        if (heir.key.order, heir.series) == (record.key.order, record.series):
            is_ladder = any(claim.quantity == "element" for claim in heir.claims)
            heir.claims += [claim for claim in rest if (claim.pole is None) == is_ladder]
        return False


def _put_under(record: Record, header: Header | None) -> None:
    """A row that has slipped still takes its names from the headings, if they are its kind's."""
    inner = (claim for claim in record.claims if claim.quantity not in ("source", "load"))
    if header is None or not all(header.label_of(c.quantity, c.index) for c in inner):
        return

    def named(claim: Claim) -> Claim:
        return replace(claim, column=header.label_of(claim.quantity, claim.index) or claim.column)

    record.header = header
    record.claims = list(map(named, record.claims))
