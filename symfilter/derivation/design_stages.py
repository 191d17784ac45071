"""The whole derivation of a design, stage by stage."""

from dataclasses import replace

from symfilter.derivation import approximation_steps, transfer_steps
from symfilter.derivation.circuit_steps import band_stage, hardware_stages
from symfilter.derivation.ladder_steps import ladder_stages
from symfilter.derivation.narration import Narration
from symfilter.derivation.prefixes import with_prefixes
from symfilter.designer.result import Filter
from symfilter.notation.steps import Item, Stage, Table
from symfilter.notation.telling import completed, told


def derivation_of(
    design: Filter, is_brief: bool, working_digits: int, lists_definitions: bool
) -> list[Stage]:
    story = Narration.of(design, is_brief)
    stages = [
        approximation_steps.specification_stage(story, working_digits),
        *approximation_steps.order_stages(design),
        approximation_steps.characteristic_stage(story),
        *approximation_steps.ripple_stages(story),
        transfer_steps.squared_stage(story),
        transfer_steps.poles_stage(story),
        transfer_steps.hurwitz_stage(story),
    ]
    if design.specification.band:
        # The substitution is what the band's stage derives, so even a brief account keeps it.
        stage = band_stage(design, story.forms)
        stages.append(Stage(stage.title, [replace(item, detail=False) for item in stage.items]))
    if design.synthesis is not None:
        stages += ladder_stages(story)
    stages += hardware_stages(design)
    stages = [
        Stage(s.title, [_with_fractions(story, i) for i in s.items if not (is_brief and i.detail)])
        for s in stages
    ]
    stages = completed(stages, story.chain)
    story.chain.check()
    if lists_definitions and (definitions := story.forms.definitions):
        stages.append(Stage("All definitions", told(story.chain, definitions)))
    return with_prefixes(design, stages)


def _with_fractions(story: Narration, item: Item) -> Item:
    """So that a table has 1, where it is proved, and not 1.00000."""
    if not isinstance(item, Table):
        return item
    return replace(item, rows=[list(map(story.proved, row)) for row in item.rows])
