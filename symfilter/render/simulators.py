"""SPICE decks, netlists for Lcapy, and Touchstone files."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import count

from symfilter.derivation.design_report import title_of
from symfilter.designer.hardware import Microstrip
from symfilter.designer.result import Filter
from symfilter.designer.sweeps import s_parameters, sweep_range
from symfilter.errors import InputError
from symfilter.realize.active import Cascade
from symfilter.synthesis.circuit import Element, Ladder, Network

SPICE_DIGITS = 17  # a simulator works in doubles


def spice_deck(design: Filter) -> str:
    if design.microstrip:
        cards = _lines(design.microstrip)
    elif design.circuit is None:
        raise InputError("a SPICE deck needs a circuit: leave out --realize none")
    else:
        cards = _cascade(design.circuit) if design.cascade else _ladder(design.circuit)
    rounded = [f"* Values are rounded to {design.rounded.series}."] if design.rounded else []
    low, high = sweep_range(design)
    # Without `noopac`, a loop of inductors or a node between capacitors has no operating point.
    closing = [
        ".options noopac",
        f".ac lin 1001 {low:.9g} {high:.9g}",
        ".print ac vdb(out) vp(out)",
        ".end",
        "",
    ]
    return "\n".join([f"* {title_of(design)}", *rounded, "V1 in 0 DC 0 AC 1", *cards, *closing])


def lcapy_netlist(design: Filter) -> str:
    """The deck's parts between the same nodes, with no source at `in`."""
    if design.microstrip or design.circuit is None:
        raise InputError("a netlist for Lcapy needs --realize ladder or sallen-key")
    cards = _cascade(design.circuit, _nullor) if design.cascade else _ladder(design.circuit)
    netlist = re.sub(r"(?m)^\*", "#", "\n".join([f"* {title_of(design)}", *cards, ""]))
    return re.sub(r"(?m)^Gs 0 (\w+)", r"Gs \1 0", netlist)  # its current flows the other way


def _follower(name: str, plus: str, minus: str, out: str) -> str:
    """An ideal op-amp: a source that holds v(out) = v(out) + v(+) - v(-)."""
    return f"B{name} {out} 0 V=v({out})" + f"+v({plus})-v({minus})".replace("+v(0)", "")


def _nullor(name: str, plus: str, minus: str, out: str) -> str:
    return f"E{name} {out} 0 opamp {plus} {minus} 1e30"


def _card(part: Element, first: str, second: str) -> str:
    return f"{part.name} {first} {second} {part.value.decimal(SPICE_DIGITS)}"


def network_cards(network: Network, start: str, end: str, fresh: Iterator[str]) -> Iterator[str]:
    if isinstance(network, Element):
        yield _card(network, start, end)
        return
    for part in network.parts:
        far = (
            next(fresh) if network.connection == "series" and part is not network.parts[-1] else end
        )
        yield from network_cards(part, start, far, fresh)
        start = far if network.connection == "series" else start


def _ladder(ladder: Ladder) -> Iterator[str]:
    fresh = (f"n{k}" for k in count(1))
    series = [arm for arm in ladder.arms if arm.position == "series"]
    shorted = ladder.rl is not None and not ladder.rl
    last = "short" if shorted else "out"
    node = "in" if ladder.rs is not None and not ladder.rs else next(fresh) if series else last
    if ladder.rs is None:
        yield f"Gs 0 {node} in 0 1"  # 1 A for each volt of V1
    elif ladder.rs:
        yield f"Rs in {node} {ladder.rs.decimal(SPICE_DIGITS)}"
    for arm in ladder.arms:
        far = "0" if arm.position == "shunt" else last if arm is series[-1] else next(fresh)
        yield from network_cards(arm.network, node, far, fresh)
        node = node if arm.position == "shunt" else far
    if shorted:
        yield from (
            "* The output is the current in the short circuit, at 1 V for 1 A.",
            "Vl short 0 0",
            "Hl out 0 Vl 1",
        )
    elif ladder.rl:
        yield f"Rl out 0 {ladder.rl.decimal(SPICE_DIGITS)}"


def _cascade(cascade: Cascade, amplifier: Callable[..., str] = _follower) -> Iterator[str]:
    links = ["in", *(f"s{k}" for k in range(1, len(cascade.stages))), "out"]
    for k, stage in enumerate(cascade.stages, start=1):
        shared = {"0": "0", "in": links[k - 1], "out": links[k]}
        nodes = {n: f"{n}{k}" for _, *ends in stage.parts for n in ends} | shared
        yield f"* Stage {k}: {stage.topology}"
        yield from (_card(part, nodes[a], nodes[b]) for part, a, b in stage.parts)
        for letter, pins in zip("abc", stage.amplifiers, strict=False):
            yield amplifier(f"{k}{letter}", *(nodes[pin] for pin in pins))


def _lines(microstrip: Microstrip) -> Iterator[str]:
    from symfilter.realize.line_model import LineModel

    source, *lines, load = microstrip.final
    model = LineModel(microstrip.substrate, [microstrip.frequency])
    through = [line for line in lines if line.role == "line"]
    yield f"* Approximate: ideal lines that match the line model at {microstrip.frequency:.6g} Hz."
    yield f"Rs in n0 {source.impedance:.12g}"
    node = "n0"
    for line in lines:
        (impedance,), (beta,) = model.medium(line.width)
        far = "0" if line.role == "stub" else "out" if line is through[-1] else f"n{line.name}"
        delay = beta * line.length / (math.tau * microstrip.frequency)
        yield f"T{line.name} {node} 0 {far} 0 Z0={impedance:.12g} TD={delay:.12g}"
        node = node if line.role == "stub" else far
    yield f"Rl out 0 {load.impedance:.12g}"


def touchstone(design: Filter) -> str:
    """Version 1 where the ports are alike; otherwise version 2, which can refer each to its own."""
    (first, second), rows = s_parameters(design)
    data = [
        " ".join([f"{f:.12g}", *(f"{x:.12e}" for s in row for x in (s.real, s.imag))])
        for f, row in rows
    ]
    title, units = f"! {title_of(design)}; approximate", f"# Hz S RI R {first:.12g}"
    if first == second:
        return "\n".join([title, units, *data, ""])
    keywords = [
        *(
            "[Number of Ports] 2",
            "[Two-Port Data Order] 21_12",
            f"[Number of Frequencies] {len(rows)}",
        ),
        *(f"[Reference] {first:.12g} {second:.12g}", "[Network Data]"),
    ]
    return "\n".join([title, "[Version] 2.0", units, *keywords, *data, "[End]", ""])
