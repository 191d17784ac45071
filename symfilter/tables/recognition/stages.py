"""Rows that list poles or stages. The numbers show which quantities stand in which order."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import pairwise, product

from symfilter.tables.kinds.kind import Slot, Template
from symfilter.tables.kinds.quantities import QUANTITIES
from symfilter.tables.reading.tokens import Break
from symfilter.tables.recognition.alignment import Piece, Row, chains, may_fill
from symfilter.tables.recognition.strips import Window, is_tight

Poles = Sequence[Mapping[str, Slot]]
Pattern = tuple[str, ...]  # the quantities of one pole; "" is a column of something else
# Some quantities are equal, above all Butterworth's. These are the sets that go together.
_DIALECTS = ((), ("a", "b"), ("2sigma", "omega0^2"), ("c1", "c2"))


def patterns(window: Window, filters: Mapping[int, Poles], may_be_rough: bool) -> list[Pattern]:
    seen: dict[Pattern, float] = defaultdict(float)
    tokens = window.strip.tokens
    for order, poles in filters.items():
        for pole in poles[order % 2 :]:
            found: dict[int, dict[str, float]] = defaultdict(dict)
            for name, slot in pole.items():
                for position, weight in window.near(slot.size):
                    token = tokens[position]
                    is_right = is_tight(token, weight) or (may_be_rough and weight > 1.6)
                    if is_right and may_fill(token, slot):
                        found[position][name] = weight
            telling = [k for k, names in found.items() if max(names.values()) > 1.5]
            close = {k + step for k in telling for step in range(-4, 5)}
            found = {k: names for k, names in found.items() if k in close}
            for pattern, weight in set(_read(window, found)):
                seen[pattern] += weight
    ranked = sorted(seen, key=lambda p: (-round(seen[p]), [[*QUANTITIES].index(q) for q in p if q]))
    best = [pattern for pattern in ranked[:5] if seen[pattern] > seen[ranked[0]] / 3]
    # In a, 1, a, 1 the numerals alone do not tell which comes first.
    return list(
        dict.fromkeys([*best, *(pattern[::-1] for pattern in best[:3] if len(pattern) == 2)])
    )


def _read(
    window: Window, found: Mapping[int, Mapping[str, float]]
) -> Iterator[tuple[Pattern, float]]:
    """The patterns that neighbouring numerals of one pole make, within lines and across them."""
    strip, groups = window.strip, set[tuple[int, ...]]()
    for barrier in (Break.ROW, Break.PROSE):
        group: tuple[int, ...] = ()
        for position in sorted(found):
            apart = not group or position - group[-1] > 3
            apart = apart or max(strip.gaps[group[-1] + 1 : position + 1]) >= barrier
            if apart or any(found[position].keys() == found[k].keys() for k in group):
                groups.add(group)
                group = ()
            group += (position,)
        groups.add(group)
    for group, dialect in product((each for each in groups if len(each) > 1), _DIALECTS):
        names, weights = list[str](), []
        for before, position in pairwise([group[0], *group]):
            name = next(
                (n for n in (*dialect, *QUANTITIES) if n in found[position] and n not in names), ""
            )
            names += [""] * strip.solids_between(before, position) + [name]
            weights.append(found[position].get(name, 0))
        if max(weights) > 1.5 and names[-1] and {*dialect} <= {*names}:
            yield tuple(names), sum(weights)


def slots_of(pole: Mapping[str, Slot], pattern: Pattern) -> tuple[Slot, ...]:
    return tuple(pole[name] if name else Slot("", math.nan, optional=True) for name in pattern)


def pole_by_pole(window: Window, filters: Mapping[int, Poles], pattern: Pattern) -> list[Row]:
    """Each pole is found by itself, since tables list them in any order."""
    found = [
        (order, piece)
        for order, poles in filters.items()
        for pole in poles
        for piece in chains(window, slots_of(pole, pattern), 1.6)
    ]
    # One pole's real part may be another's imaginary part, and only the sign tells.
    signs = Counter(_sign(piece, "re") for _, piece in found)
    if signs[-1] > 1.5 * signs[1]:
        found = [(order, piece) for order, piece in found if _sign(piece, "re") <= 0]
    best: dict[int, float] = defaultdict(float)
    for _, piece in found:
        for token, _ in piece.anchors:
            best[token.index] = max(best[token.index], piece.score)
    by_order = defaultdict(list)
    for order, piece in found:
        if all(piece.score > best[token.index] - 1.2 for token, _ in piece.anchors):
            by_order[order].append(piece)
    rows = []
    for order, pieces in by_order.items():
        for group in _filters(_tiling(pieces), len(pattern)):
            lacking = {*range(order % 2, (order + 1) // 2)} - set(map(pole_of, group))
            score = sum(piece.score - 0.3 - 0.15 * pattern.count("") for piece in group)
            score += 0.3 * (_is_edge(group[0], -1) + _is_edge(group[-1], 1) - 2)
            rows.append(Row(order, group, score - 1.5 * len(lacking)))
    return rows


def pole_of(piece: Piece) -> int | None:
    return next(slot.pole for slot in piece.slots if slot.quantity)


def identity(piece: Piece) -> tuple[int | None, bool]:
    """A pole may stand twice in one row, as long as its conjugate has the other sign."""
    return pole_of(piece), _sign(piece, "im") < 0


def _sign(piece: Piece, quantity: str) -> int:
    return next(
        (_sign_of(piece, j) for j in piece.placed if piece.slots[j].quantity == quantity), 0
    )


def _sign_of(piece: Piece, slot: int) -> int:
    numeral = piece.token(slot).numeral
    return (numeral.rough > 0) - (numeral.rough < 0) if numeral else 0


def _is_edge(piece: Piece, side: int) -> bool:
    """Whether a line, a bracket or a whole number ends the row here."""
    strip, beyond = piece.strip, piece.start - 1 if side < 0 else piece.end + 1
    if not 0 <= beyond < len(strip.tokens):
        return True
    return bool(strip.gap_into(beyond, side)) or not strip.tokens[beyond].is_solid


def _tiling(pieces: list[Piece]) -> list[Piece]:
    """The best of them that do not overlap."""
    pieces = sorted(pieces, key=lambda piece: piece.end)
    totals, previous = [0.0], []
    for k, piece in enumerate(pieces):
        m = k
        while m and pieces[m - 1].end >= piece.start:
            m -= 1
        previous.append(m)
        totals.append(max(totals[k], totals[m] + piece.score))
    chosen, k = [], len(pieces)
    while k:
        taken = totals[k] > totals[k - 1]
        chosen += [pieces[k - 1]] * taken
        k = previous[k - 1] if taken else k - 1
    return chosen[::-1]


def _distance(before: Piece, piece: Piece, width: int) -> float:
    """In poles passed over. Other tables may stand beside this one."""
    strip = piece.strip
    along = (piece.start - before.end - 1 + strip.solids_between(before.end, piece.start)) / 2
    along = along / width + (strip.costs[piece.start] - strip.costs[before.end]) / 3
    upper, lower = (strip.tokens[each.start] for each in (before, piece))
    beneath = upper.row < lower.row and not strip.is_column
    return min(along, 0.9 * (lower.row - upper.row)) if beneath else along


def _filters(pieces: list[Piece], width: int) -> Iterator[list[Piece]]:
    """Cut at the widest gaps until no pole repeats."""
    gaps = [_distance(*pair, width) for pair in pairwise(pieces)]
    pending = [(0, len(pieces))]
    while pending:
        start, stop = pending.pop()
        widest = max(gaps[start : stop - 1], default=0)
        if stop - start > 1 and (
            widest > 2.9 or max(Counter(map(identity, pieces[start:stop])).values()) > 1
        ):
            cuts = [k + 1 for k in range(start, stop - 1) if gaps[k] >= min(widest, 2.91) - 1e-9]
            pending += pairwise([start, *cuts, stop])
        else:
            yield pieces[start:stop]


def one_quantity(order: int, poles: Poles, name: str) -> list[Template]:
    """A list of one quantity, up or down, with the real pole at either end or left out."""
    slots = [pole[name] for pole in poles]
    real = [slot._replace(optional=order > 1 or slot.optional) for slot in slots[: order % 2]]
    pairs = slots[order % 2 :]
    lists = (real + pairs, pairs + real, real + pairs[::-1], pairs[::-1] + real)
    return [Template(each, name) for each in dict.fromkeys(map(tuple, lists))]


def one_by_one(window: Window, filters: Mapping[int, Poles], name: str) -> Iterator[Row]:
    for order, poles in filters.items():
        tops = [near[0][1] for pole in poles if (near := window.near(pole[name].size))]
        is_constant = order > 3 and poles[-1][name].size == poles[-2][name].size
        if not is_constant and sum(tops) + len(tops) - order // 2 >= 1.5 and max(tops) > 1:
            for template in one_quantity(order, poles, name):
                yield from (Row(order, [p], p.score) for p in chains(window, template.slots, 1.5))


def lists_conjugates(rows: Sequence[Row]) -> bool:
    """One minus sign may be a slip, or a real part that is near some imaginary one."""
    signs = Counter(
        _sign_of(piece, j)
        for row in rows
        for piece in row.pieces
        for j, weight in piece.weights.items()
        if piece.slots[j].quantity == "im" and is_tight(piece.token(j), weight)
    )
    return 4 * signs[-1] > signs[1]


def in_sequence(order: int, poles: Poles, pattern: Pattern, conjugates: bool) -> list[Template]:
    """All of a filter's poles in one list, in the orders that most tables have."""
    each = [slots_of(pole, pattern) for pole in poles]
    real, pairs = each[: order % 2], each[order % 2 :]
    listed = [slots * (1 + conjugates) for slots in pairs]
    ways = {
        "up from the real pole": real + listed,
        "down to the real pole": listed[::-1] + real,
        "up to the real pole": listed + real,
        "down from the real pole": real + listed[::-1],
    }
    ways |= {"mirrored": pairs[::-1] + real + pairs} if conjugates else {}
    return [Template(tuple(s for slots in way for s in slots), form) for form, way in ways.items()]


def whole_filters(
    window: Window, filters: Mapping[int, Poles], pattern: Pattern, rows: Sequence[Row]
) -> list[Row]:
    """Where poles follow in sequence, one alignment also places the plain and the faulty ones."""
    steps = Counter(
        "up" if (pole_of(a) or 0) < (pole_of(b) or 0) else "down"
        for row in rows
        for a, b in pairwise(row.pieces)
        if pole_of(a) != pole_of(b)
    )
    rare = tuple(way for way in ("up", "down") if 4 * steps[way] < steps.total())
    conjugates, inside = lists_conjugates(rows), set(window.positions)
    near: dict[int, set[int]] = defaultdict(set)
    for row in (each for each in rows if each.score > 0 and each.order > 1):
        reach = (row.order + 1 - len(row.pieces)) * len(pattern) // (2 - conjugates) + 6
        near[row.order].update(range(row.start - reach, row.end + reach))
    found: dict[str, list[Row]] = defaultdict(list)
    for order, positions in sorted(near.items()):
        aligned = cache(
            partial(chains, Window(window.strip, sorted(positions & inside)), least=1.6)
        )
        for slots, form in in_sequence(order, filters[order], pattern, conjugates):
            for piece in () if form.startswith(rare) else aligned(slots):
                edges = _is_edge(piece, -1) + _is_edge(piece, 1) - 2
                found[form].append(Row(order, [piece], piece.score + 0.3 * edges, is_sequence=True))
    return max(
        found.values(), key=lambda each: round(sum(row.score for row in each), 3), default=[]
    )
