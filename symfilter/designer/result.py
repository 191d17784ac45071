"""The result of a design: a transfer function, and the circuits that have it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

from symfilter.algebra.precision import bits_for
from symfilter.algebra.real import ONE
from symfilter.cached import cached_property
from symfilter.designer.hardware import LADDER_BASED, Microstrip, microstrip_of
from symfilter.designer.normalisation import normalised
from symfilter.designer.responses import confirm_response
from symfilter.designer.selection import about_half_power, select
from symfilter.designer.specification import Specification
from symfilter.designer.transfer_function import TransferFunction
from symfilter.errors import InputError, UnrealisableError
from symfilter.families.approximation import Approximation
from symfilter.families.family import Goal
from symfilter.realize.active import Cascade, sallen_key
from symfilter.realize.bands import Band
from symfilter.realize.tolerances import Rounded, round_to_series, sensitivities
from symfilter.synthesis.circuit import Ladder
from symfilter.synthesis.ladder import Synthesis, all_syntheses, synthesise
from symfilter.synthesis.prototype import Prototype
from symfilter.synthesis.reanalysis import reanalyse


def _remarks(approximation: Approximation, goal: Goal) -> tuple[str, ...]:
    remarks = approximation.family.remarks(approximation)
    where = approximation.least_beyond(goal.stop_edge).frequency if goal.stop_edge else None
    if goal.stop_edge and (where is None or where != goal.stop_edge):
        place = "infinity" if where is None else f"Omega = {where.decimal(10)}"
        remarks.append(f"The stop band is worst at {place}, not at its edge; A_min is taken there.")
    return tuple(remarks)


@dataclass(frozen=True, eq=False, repr=False)
class Filter(TransferFunction):
    synthesis: Synthesis | None
    adjustments: tuple[str, ...]

    @classmethod
    def meeting(cls, specification: Specification) -> Self:
        if specification.is_half_power:
            specification = about_half_power(specification)
        selection = select(specification)
        approximation, goal = selection.approximation, specification.goal
        stop_edge = goal.stop_edge
        if stop_edge is None and goal.stop_loss is not None:
            stop_edge = approximation.frequency_of(goal.stop_loss)
        prototype = normalised(Prototype.of(approximation), specification.normalize, stop_edge)
        band = specification.band or Band("lowpass", "rad/s", 1 / prototype.reference)
        synthesis = None
        if specification.realize in LADDER_BASED:
            synthesis = synthesise(
                prototype, selection.ends, specification.first, specification.zeros
            )
        notes = specification.notes + selection.notes + _remarks(approximation, goal)
        if specification.band and specification.normalize != "edge":
            notes += (
                "The circuit has its A_max edge at the given pass-band edge. The scale "
                f"'{specification.normalize}' applies to the prototype's poles and polynomials.",
            )
        design = cls(specification, prototype, band, synthesis, notes)
        # Hardware that cannot be built is refused here, not when it is first shown.
        _ = (
            synthesis and synthesis.zero_order,
            design.microstrip,
            specification.sensitivity and design.sensitivities,
        )
        return design

    def __repr__(self) -> str:
        return f"<{self.specification.family.title} {self.band.kind} design of order {self.order}>"

    @property
    def notes(self) -> tuple[str, ...]:
        """What was changed and why, and any warnings."""
        return (*self.adjustments, *(self.cascade.warnings if self.cascade else ()))

    def _check(self, synthesis: Synthesis) -> int:
        unit, bits = self.prototype.unit, bits_for(self.digits)
        return reanalyse(synthesis.ladder, self.approximation, unit, bits)

    def _built(self, synthesis: Synthesis) -> Ladder:
        if self.specification.band is None:  # the prototype has just been analysed in full
            return synthesis.ladder
        ladder = self.band.transformed(synthesis.ladder, self.prototype.reference)
        confirm_response(ladder, self.prototype, self.band, ONE, self.digits)
        return ladder

    @cached_property
    def cascade(self) -> Cascade | None:
        if self.specification.realize != "sallen-key":
            return None
        hardware = self.specification.hardware
        at_dc = self.specification.gain / (1 + self.approximation.dc_loss).sqrt()
        cascade = sallen_key(self.transfer, hardware.resistor, hardware.capacitor, self.digits)
        confirm_response(cascade, self.prototype, self.band, at_dc, self.digits)
        return cascade

    @cached_property
    def microstrip(self) -> Microstrip | None:
        hardware, goal = self.specification.hardware, self.specification.goal
        if hardware.substrate is None or self.synthesis is None or self.ladder is None:
            return None
        return microstrip_of(hardware, self.band, goal, self.synthesis, self.ladder)

    @cached_property
    def rounded(self) -> Rounded | None:
        series, goal = self.specification.hardware.e_series, self.specification.goal
        return (
            round_to_series(self.cascade or self.ladder, series, self.band, goal, self.order)
            if series
            else None
        )

    @property
    def circuit(self) -> Any:
        """The lumped circuit as it would be built: rounded, if that was asked for."""
        return self.rounded.circuit if self.rounded else self.cascade or self.ladder

    @cached_property
    def sensitivities(self) -> tuple[list[float], dict[str, list[float]]]:
        """The band edges in rad/s, and for each part the change of gain there in dB for 1%."""
        if self.circuit is None:
            raise InputError("sensitivities need a circuit: leave out --realize none")
        return sensitivities(self.circuit, self.band, self.specification.goal, self.order)

    @cached_property
    def reanalysed_digits(self) -> int:
        """The digits to which the ladder, analysed back, encloses H(s)H(-s)."""
        return self._check(self.synthesis) if self.synthesis else 0

    @cached_property
    def ladder(self) -> Ladder | None:
        """The circuit in henry and farad. It exists only once it has passed re-analysis."""
        return self._built(self.synthesis) if self.synthesis and self.reanalysed_digits else None

    def _syntheses(self) -> Iterator[Synthesis]:
        if self.synthesis is None:
            raise InputError("this design has no ladder: leave out --realize")
        return all_syntheses(self.prototype, self.synthesis.ends)

    def ladders(self) -> Iterator[Ladder]:
        """Every distinct ladder for this response and these terminations, each re-analysed."""
        for synthesis in self._syntheses():
            try:
                self._check(synthesis)
            except UnrealisableError:  # these reflection zeros would need a negative element
                continue
            yield self._built(synthesis)
