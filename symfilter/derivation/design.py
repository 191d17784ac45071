"""The whole derivation of a design, stage by stage."""

from dataclasses import replace

from symfilter.algebra.steps import Stage
from symfilter.derivation import approximation, transfer
from symfilter.derivation.hardware import band_stage, hardware_stages
from symfilter.derivation.ladder import ladder_stages
from symfilter.designer.result import Filter


def derivation_of(design: Filter) -> list[Stage]:
    stages = [
        approximation.specification_stage(design),
        approximation.order_stage(design),
        approximation.characteristic_stage(design),
        approximation.ripple_stage(design),
        transfer.squared_stage(design),
        transfer.poles_stage(design),
        transfer.hurwitz_stage(design),
    ]
    if design.specification.band:
        # The substitution is what the band's stage derives, so even a brief account keeps it.
        stage = band_stage(design)
        stages.append(Stage(stage.title, [replace(item, detail=False) for item in stage.items]))
    if design.synthesis is not None:
        stages += ladder_stages(design, design.synthesis)
    return stages + hardware_stages(design)
