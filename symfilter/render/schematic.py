"""A ladder in circuitikz, in as many rows as it needs."""

from symfilter.synthesis.circuit import Arm, Element, Ladder, Network

Point = tuple[float, float]
_ROW_WIDTH = 10.5  # cm, so that a row fits a narrow thesis
_LENGTH, _STACK, _SIDE = 1.5, 1.1, 1.3  # of an element; between parallel ones, above and beside


def label(name: str) -> str:
    return f"${name[0]}_{{{name[1:]}}}$"


def at(point: Point) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"


def picture(commands: list[str]) -> str:
    opening = r"\begin{circuitikz}[american]\ctikzset{bipoles/length=9mm}\small"
    return "\n".join(
        [opening, *(rf"\draw {command};" for command in commands), r"\end{circuitikz}"]
    )


def _size(network: Network) -> tuple[int, int]:
    """In elements: along the arm, and across it."""
    if isinstance(network, Element):
        return 1, 1
    along, across = zip(*map(_size, network.parts), strict=True)
    return (
        (sum(along), max(across)) if network.connection == "series" else (max(along), sum(across))
    )


def _between(network: Network, start: Point, end: Point, aside: Point) -> list[str]:
    if isinstance(network, Element):
        return [f"{at(start)} to[{network.kind}, l={label(network.name)}] {at(end)}"]
    commands, used = [], 0
    for part in network.parts:
        if network.connection == "series":
            shares = [(used + k) / _size(network)[0] for k in (0, _size(part)[0])]
            a, b = (
                (start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1]))
                for t in shares
            )
            used += _size(part)[0]
        else:
            a, b = ((x + used * aside[0], y + used * aside[1]) for x, y in (start, end))
            commands += [f"{at(start)} -- {at(a)} {at(b)} -- {at(end)}"] * (used > 0)
            used += _size(part)[1]
        commands += _between(part, a, b, aside)
    return commands


def _width(arm: Arm) -> float:
    along, across = _size(arm.network)
    return along * _LENGTH + 0.3 if arm.position == "series" else (across - 1) * _SIDE + 0.4


def ladder_pictures(ladder: Ladder) -> list[str]:
    rows: list[list[Arm]] = [[]]
    for arm in ladder.arms:
        if (
            rows[-1]
            and sum(map(_width, [*rows[-1], arm])) + 2.2 * (len(rows) == 1) > _ROW_WIDTH - 1.5
        ):
            rows.append([])
        rows[-1].append(arm)
    top = 0.6 + _LENGTH * max(
        [_size(a.network)[0] for a in ladder.arms if a.position == "shunt"] or [1]
    )
    pictures = []
    for row in rows:
        x, commands = _source(ladder, top) if row is rows[0] else (0.6, [_cut(0, 0.6, top)])
        for arm in row:
            end = x + _width(arm)
            if arm.position == "series":
                commands += _between(arm.network, (x, top), (end, top), (0, _STACK))
            else:
                inset = 0.3 * (_size(arm.network)[1] > 1)
                a, b = (x + 0.2, top - inset), (x + 0.2, inset)
                commands += _between(arm.network, a, b, (_SIDE, 0))
                commands.append(f"{at((x, top))} -- {at((end, top))}")
                for rail, tap in ((top, a), (0, b)):
                    commands.append(f"{at((a[0], rail))} node[circ]{{}} -- {at(tap)}")
            commands.append(f"{at((x, 0))} -- {at((end, 0))}")
            x = end
        commands += _load(ladder, x, top) if row is rows[-1] else [_cut(x, x + 1, top)]
        pictures.append(picture(commands))
    return pictures


def _cut(start: float, end: float, top: float) -> str:
    return "[densely dashed] " + " ".join(f"{at((start, y))} -- {at((end, y))}" for y in (top, 0))


def _source(ladder: Ladder, top: float) -> tuple[float, list[str]]:
    source = "I, l=$I_s$" if ladder.rs is None else "sV, l=$V_s$"
    resistor = "R, l=$R_s$" if ladder.rs else "short"
    return 1.6, [f"(1.6,0) -- (0,0) to[{source}] {at((0, top))} to[{resistor}] {at((1.6, top))}"]


def _load(ladder: Ladder, x: float, top: float) -> list[str]:
    load = "open, o-o" if ladder.rl is None else "R, l=$R_L$" if ladder.rl else "short"
    return [f"{at((x, top))} -- {at((x + 1.2, top))} to[{load}] {at((x + 1.2, 0))} -- {at((x, 0))}"]
