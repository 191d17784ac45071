"""Whether a run of rows is too good for chance, and which of two readings the words favour."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping

import numpy as np

from symfilter.families import STANDARD
from symfilter.tables.claims import Series
from symfilter.tables.kinds import CATALOGUED, Ladders
from symfilter.tables.kinds.quantities import QUANTITIES
from symfilter.tables.models import Models
from symfilter.tables.reading.tokens import Document, Token
from symfilter.tables.recognition.catalogue import Entry, catalogue, is_at_three_db
from symfilter.tables.recognition.runs import Run
from symfilter.tables.words.captions import Captions

# All in digits. There are some 10^5 ways to read a numeral as the start of a row, so a table must
# beat chance by more than that, and by one digit more for each tenfold of numerals.
_LEAST_SURPRISE = 6.3
FAMILY_NAMED, _RIPPLE_NAMED, _LABELLED = 2.5, 1.0, 2.5
_COST_OF_A_RARE_RIPPLE = 2.5
_ELEMENT_NAME = re.compile(r"(?<![A-Za-z])[gLC]\W{0,2}\d+\W{0,5}$")


class Credibility:
    def __init__(
        self, document: Document, captions: Captions, headed: Mapping[int, str], models: Models
    ) -> None:
        """`headed` holds the quantity that a heading gives a numeral."""
        self._captions = captions
        self._headed = headed
        self._models = models
        self.least = _LEAST_SURPRISE + math.log10(len(document.tokens) or 1)

    def words_for(self, series: Series, tokens: list[Token]) -> float:
        rows = [token.row for token in tokens]
        said = self._captions.near(min(rows), max(rows))
        family = STANDARD[series.family]
        # A plain name speaks for its modified family, but a loose one is no rival of its own.
        names = (family.name, *family.also_called * family.has_ripple)
        if {*names}.isdisjoint(said.families):
            return 0
        return FAMILY_NAMED + _RIPPLE_NAMED * said.has_ripple(series.ripple)

    def is_named(self, series: Series, tokens: list[Token]) -> bool:
        """Whether the words give its family, and its ripple if it has one."""
        needed = FAMILY_NAMED + _RIPPLE_NAMED * STANDARD[series.family].has_ripple
        return self.words_for(series, tokens) >= needed

    def accepts(self, run: Run) -> bool:
        series, tokens = run.series, run.tokens
        if run.surprise < self.least - FAMILY_NAMED - _LABELLED:
            return False
        if run.fullness < (0.66 if len(run.rows) == 1 else 0.5):
            return False
        # Two numbers alone may be a sine and a cosine.
        is_tiny = len({token.size for token in tokens if token.worth > 1}) < 3
        is_ladder = run.kind is Ladders and len(tokens) > 2
        if (
            is_tiny
            and not is_ladder
            and self._captions.heading(tokens[0].row).family != series.family
        ):
            return False
        if is_at_three_db(series) and run.tight_share < 1:
            return False  # that scale must not excuse a table that is merely a little off
        is_named = self.is_named(series, tokens)
        if STANDARD[series.family].is_known_by_name_only and not is_named:
            return False
        # Numbers that are only near may be those of another family, or of another ripple.
        if run.tight_share < 0.6:
            return is_named and run.surprise >= self.least + 2 and len(run.rows) > 2
        help_ = self.words_for(series, tokens) + _LABELLED * _is_labelled(run)
        is_fitted = series not in catalogue().rank and not is_named
        if is_fitted and len(run.rows) == 1 and run.form in QUANTITIES:
            return False  # real parts are sines on some scale, and a ripple can be found for any
        return run.surprise + help_ >= self.least + _COST_OF_A_RARE_RIPPLE * is_fitted

    def favour(self, run: Run) -> float:
        """Words choose between readings that share numbers; what is usual settles a tie."""
        words = self.words_for(run.series, run.tokens)
        agreeing = sum(
            self._headed.get(piece.token(j).index) == piece.slots[j].quantity
            for row in run.rows
            for piece in row.pieces
            for j in piece.weights
        )
        rarity = catalogue().rank.get(run.series, 100) / 200 + CATALOGUED.index(run.kind) / 20
        rarity += 2 * is_at_three_db(run.series) + 5 * (not words and self._has_twin(run))
        rarity += 0.2 * run.strip.is_column + 0.2 * (not run.strip.is_firm)
        return words + agreeing / 2 - rarity

    def _has_twin(self, run: Run) -> bool:
        """Up to order 3, a rare family may be a common one under another name."""
        known, order = catalogue(), max(row.order for row in run.rows)
        others = (run.series._replace(family=family) for family in STANDARD if order < 4)
        likelier = [s for s in others if known.rank.get(s, 999) < known.rank.get(run.series, 0)]
        rows = [known.numbers(Entry(run.kind, s, order), self._models) for s in likelier]
        own = known.numbers(Entry(run.kind, run.series, order), self._models)
        return any(len(row) == len(own) and np.allclose(row, own, equal_nan=True) for row in rows)


def _is_labelled(run: Run) -> bool:
    """As in g1 = 0.7654, g2 = 1.8478."""
    before = (t.line.plain[t.cell].text[max(0, t.start - 12) : t.start] for t in run.tokens)
    return run.kind is Ladders and all(map(_ELEMENT_NAME.search, before))
