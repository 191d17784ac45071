"""The synthesis of an immittance, told as a report and as a derivation."""

from symfilter.derivation.one_port.network import network_items
from symfilter.derivation.one_port.proof_steps import function_items, proof_items
from symfilter.derivation.one_port.removal_steps import removal_items
from symfilter.derivation.one_port.story import Story
from symfilter.designer.one_port import OnePort
from symfilter.notation.steps import Figure, Prose, Stage


def report(result: OnePort, working_digits: int) -> list[Stage]:
    story = Story(result, working_digits)
    return story.finished(
        [
            Stage("The function", function_items(story)),
            Stage("The network", [*network_items(story)]),
        ]
    )


def derivation_of(result: OnePort, working_digits: int, is_brief: bool) -> list[Stage]:
    story = Story(result, working_digits)
    lead = Prose("Nothing is left. [[elements]] lists the parts, and [[network]] shows them.")
    figure = Figure("network", f"The network, whose {result.kind} is [[immittance]].", result)
    return story.finished(
        [
            Stage("The function", function_items(story)),
            Stage("The positive-real test", [*proof_items(story)]),
            Stage("Removals", [i for i in removal_items(story) if not (is_brief and i.detail)]),
            Stage("The network", [lead, *network_items(story), figure]),
        ]
    )
