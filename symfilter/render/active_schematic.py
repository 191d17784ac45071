"""Active stages in circuitikz, one picture a stage."""

from symfilter.realize.active import ActiveStage, Cascade
from symfilter.render.schematic import label, picture

# For each topology: its fixed drawing, and where the part between two nodes goes.
_AMPLIFIER = (
    r"(6,0) node[op amp, noinv input up, anchor=+](A){} (4.4,0) -- (A.+) "
    r"(A.out) -- (8.4,0 |- A.out) coordinate(O) to[short, *-o] ++(0.6,0) "
    r"(A.-) -| (5.7,-1.5) (8.4,-1.5) -- (O) (0,0) node[ocirc]{}"
)
_AROUND_AMPLIFIER = {
    ("in", "a"): ["(0,0) {} (2.2,0) node[circ]{{}}"],
    ("in", "p"): ["(0,0) {} (4.4,0)"],
    ("a", "p"): ["(2.2,0) {} (4.4,0)"],
    ("a", "0"): ["(2.2,0) {} (2.2,-1.6) node[ground]{{}}"],
    ("p", "0"): ["(4.4,0) node[circ]{{}} {} (4.4,-1.6) node[ground]{{}}"],
    ("a", "out"): ["(2.2,0) -- (2.2,1.1) {} (8.4,1.1) -- (O)"],
    ("out", "n"): ["(5.7,-1.5) node[circ]{{}} {} (8.4,-1.5)"],
    ("n", "0"): ["(5.7,-1.5) {} (5.7,-2.9) node[ground]{{}}"],
}
_THREE_AMPLIFIERS = " ".join(
    f"({x + 0.4},0) node[op amp, anchor=-]({name}){{}} ({x},0) node[circ]{{}} -- ({name}.-) "
    f"({name}.+) -- ++(0,-0.2) node[ground]{{}} ({name}.out) -| ({x + 2.1},0) node[circ]{{}}"
    for name, x in (("A", 1.5), ("B", 5.0), ("C", 8.5))
)
_AROUND_THREE = {
    ("in", "a"): ["(0,0) node[ocirc]{{}} {} (1.5,0)"],
    ("a", "out"): [
        "(1.5,0) -- (1.5,0.9) {} (3.6,0.9) -- (3.6,0) to[short, -o] (3.6,-1.1) node[right]{{out}}",
        "(1.5,0.9) -- (1.5,1.9) {} (3.6,1.9) -- (3.6,0.9)",
    ],
    ("out", "b"): ["(3.6,0) {} (5,0)"],
    ("in", "b"): ["(0,0) -- (0,-2.2) {} (5,-2.2) -- (5,0)"],
    ("b", "c"): ["(5,0) -- (5,0.9) {} (7.1,0.9) -- (7.1,0)"],
    ("c", "d"): ["(7.1,0) {} (8.5,0)"],
    ("d", "e"): ["(8.5,0) -- (8.5,0.9) {} (10.6,0.9) -- (10.6,0)"],
    ("e", "a"): ["(1.5,1.9) -- (1.5,2.9) {} (10.6,2.9) -- (10.6,0.9)"],
}


def _stage_picture(stage: ActiveStage) -> str:
    notch = stage.topology == "tow-thomas"
    places = {
        ends: iter(paths) for ends, paths in (_AROUND_THREE if notch else _AROUND_AMPLIFIER).items()
    }
    commands = [_THREE_AMPLIFIERS if notch else _AMPLIFIER]
    commands += [
        next(places[a, b]).format(f"to[{part.kind}, l={label(part.name)}]")
        for part, a, b in stage.parts
    ]
    follower = stage.amplifiers[0][1] == "out"
    return picture(commands + ["(5.7,-1.5) -- (8.4,-1.5)"] * follower)


def cascade_pictures(cascade: Cascade) -> list[str]:
    return list(map(_stage_picture, cascade.stages))
