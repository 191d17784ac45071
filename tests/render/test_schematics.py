"""The pictures, read back: from their geometry, from TeX's measurements, and from their pixels."""

import io
import math
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pypdfium2
import pytest
from flint import acb
from PIL import Image

from symfilter import design
from symfilter.algebra.names import Parameter
from symfilter.algebra.real import Real
from symfilter.errors import InputError
from symfilter.notation.steps import Figure
from symfilter.options import PolesOptions
from symfilter.render.figures import figure_bodies, figure_svgs, plot_file, schematic_file
from symfilter.render.latex import PACKAGES
from symfilter.render.layout import layout_sheets
from symfilter.render.schematics.cascade_sheets import cascade_sheets
from symfilter.render.schematics.ladder_sheets import ladder_sheets
from symfilter.render.schematics.lettering import FONT_SIZE, quantity, width_of
from symfilter.render.schematics.painting import painted
from symfilter.render.schematics.sheet import Amplifier, Box, Label, Mark, Part, Strip, Wire
from symfilter.synthesis.circuit import Arm, Element, Ladder

BAND = "passband=9MHz:11MHz rs=50 rl=50"
STOP = "band=bandstop passband=8MHz:12MHz stopband=9MHz:11MHz rs=50 rl=50"
LADDERS = [
    "pascal order=7",
    "butterworth order=1 rs=0",
    "butterworth order=4 rs=inf",
    "butterworth order=3 rl=0 passband=1e40",
    "butterworth order=24 rl=inf passband=1kHz",
    "chebyshev order=9 first=shunt passband=150MHz rs=50 rl=50",
    f"chebyshev order=7 band=bandpass {BAND}",
    f"chebyshev order=3 {STOP}",
    "elliptic order=7 first=shunt stopband=1.5",
    "elliptic order=5 first=series band=highpass passband=3kHz stopband=2kHz",
    f"elliptic order=5 first=shunt band=bandpass stopband=8MHz:12MHz {BAND}",
    f"elliptic order=5 first=series {STOP}",
]
CASCADES = [
    f"{words} realize=sallen-key"
    for words in (
        "chebyshev order=3 passband=1kHz gain=20",
        "chebyshev order=3 band=highpass passband=1kHz",
        "butterworth order=2 band=bandpass passband=1kHz:2kHz",
        "elliptic order=3 passband=1kHz stopband=3kHz",
        "elliptic order=2 passband=1e40 stopband=3e40",
    )
]
BOARD = "er=10.2 height=1.27mm rs=50 rl=50"
LAYOUTS = [
    f"chebyshev order=7 passband=1GHz realize=stepped {BOARD}",
    f"chebyshev order=5 band=bandpass passband=2GHz:4GHz realize=stubs {BOARD}",
]
EXPONENTS = {p: 3 * k for k, p in enumerate(["a", "f", "p", "n", "mu", "m", "", *"kMGTPE"], -6)}


@cache
def designed(words):
    family, *options = words.split()
    return design(family, amax="0.1", **dict(option.split("=") for option in options))


def figure_of(words):
    result = designed(words)
    if result.microstrip:
        return Figure("layout", "", result.microstrip)
    return Figure("cascade" if result.cascade else "schematic", "", result.circuit)


def sheets_of(words):
    figure = figure_of(words)
    draw = {"layout": layout_sheets, "cascade": cascade_sheets, "schematic": ladder_sheets}
    return draw[figure.key](figure.subject)


def only(kind, sheet):
    return [item for item in sheet.items if isinstance(item, kind)]


def plain(text):
    return re.sub(r"\\mathrm|[\\{}_ ]", "", text)


def read_value(text):
    pattern = r"([\d.]+)(?:times10\^(-?\d+))?,(\w*)(H|F|Omega)"
    digits, power, prefix, unit = re.fullmatch(pattern, plain(text)).groups()
    return float(digits) * 10.0 ** (int(power or 0) + EXPONENTS[prefix]), unit


def runs_of(sheet):
    return [run for wire in only(Wire, sheet) for run in pairwise(wire.points)]


def leads_of(part):
    return [
        (end, tuple(np.clip(end, *part.box.corners).tolist())) for end in (part.start, part.end)
    ]


def on_grid(coordinate):
    """An irrational pitch, so that no coordinate lies halfway."""
    return round(coordinate * 100 * math.pi)


def admittance(name, value, s):
    return {"R": 1 / value, "C": s * value, "L": 1 / (s * value)}[name[0]]


class Reading:
    """The netlist that a reader sees: ends meet, dots join, and equal names are one node."""

    def __init__(self, sheets):
        self.merged, self.parts, self.amplifiers = {}, {}, []
        for number, sheet in enumerate(sheets):
            self.read(sheet, lambda p, number=number: (number, *map(on_grid, p)))

    def node(self, place):
        while place in self.merged:
            place = self.merged[place]
        return place

    def join(self, a, b):
        if self.node(a) != self.node(b):
            self.merged[self.node(a)] = self.node(b)

    def read(self, sheet, place):
        def label_at(point, initials=""):
            labels = [x for x in only(Label, sheet) if x.lines[0].startswith(initials)]
            return min(labels, key=lambda label: math.dist(label.at, point)).lines

        runs = runs_of(sheet)
        for a, b in runs:
            self.join(place(a), place(b))
        for mark in only(Mark, sheet):
            for run in runs:
                if Box.around(run, 1e-6).overlaps(Box.around([mark.at], 1e-6)):
                    self.join(place(mark.at), place(run[0]))
            if mark.kind != "dot":
                is_ground = mark.kind == "ground"
                name = "ground" if is_ground else plain(label_at(mark.at, ("V_", "R_{L}"))[0])
                self.join(place(mark.at), name if name[0] != "R" else ("load", mark.at[1] > 0))
        for wire in only(Wire, sheet):
            if wire.dashed:
                self.join(place(wire.points[-1]), label_at(wire.points[-1]))
        for part in only(Part, sheet):
            name, *value = label_at(part.centre)
            assert plain(name) not in self.parts and plain(name)[0] == part.kind
            self.parts[plain(name)] = (value, place(part.start), place(part.end))
        self.amplifiers += [list(map(place, (*a.inputs, a.output))) for a in only(Amplifier, sheet)]

    def voltages(self, s, values, ground, driven, by_current=False):
        ends = [self.node(end) for _, *both in self.parts.values() for end in both]
        ends += [self.node(pin) for pins in self.amplifiers for pin in pins]
        index = {node: k for k, node in enumerate(dict.fromkeys(ends))}
        at, identity = lambda place: index[self.node(place)], np.eye(len(index))
        matrix = np.zeros_like(identity, complex)
        for name, value in values.items():
            incidence = identity[at(self.parts[name][1])] - identity[at(self.parts[name][2])]
            matrix += admittance(name, value, s) * np.outer(incidence, incidence)
        for plus, minus, output in self.amplifiers:
            matrix[at(output)] = identity[at(plus)] - identity[at(minus)]
        for fixed in [ground] if by_current else [ground, driven]:
            matrix[at(fixed)] = identity[at(fixed)]
        solved = np.linalg.solve(matrix, identity[at(driven)])
        return lambda place: solved[at(place)]

    def confirmed_values(self, elements):
        values = {element.name: float(element.value) for element in elements}
        assert values.keys() == self.parts.keys() - {"Vs", "Is"}
        for name, value in values.items():
            shown, unit = read_value(*self.parts[name][0])
            assert shown == pytest.approx(float(f"{value:.4g}"), rel=1e-9, abs=0)
            assert unit == {"L": "H", "C": "F", "R": "Omega"}[name[0]]
        return values


@pytest.mark.parametrize("words", LADDERS)
def test_the_ladder_drawn_has_the_response_of_the_ladder(words):
    ladder, reading = designed(words).ladder, Reading(sheets_of(words))
    ends = [Element(name, "R", r) for name, r in (("Rs", ladder.rs), ("RL", ladder.rl)) if r]
    values = reading.confirmed_values([*ladder.elements, *ends])
    _, ground, driven = reading.parts["Is" if ladder.rs is None else "Vs"]
    s = 0.97j * float(designed(words).half_power[-1])
    voltage = reading.voltages(s, values, ground, driven, by_current=ladder.rs is None)
    output = reading.parts["RL"][1] if ladder.rl else ("load", True)
    if ladder.rl is None:
        gain = voltage(output)
    elif not ladder.rl:
        assert reading.node(output) == reading.node(ground)
        last = [(e.name, *reading.parts[e.name][1:]) for e in ladder.arms[-1].network.elements()]
        gain = values["Rs"] * sum(
            voltage(start) * admittance(name, values[name], s)
            for name, start, end in last
            if reading.node(end) == reading.node(ground)
        )
    elif ladder.rs is None:
        gain = voltage(output) / values["RL"]
    else:
        gain = voltage(output) * (1 + values.get("Rs", 0) / values["RL"])
    assert gain == pytest.approx(complex(ladder.gain(acb(s))), rel=1e-7)


@pytest.mark.parametrize("words", CASCADES)
def test_the_cascade_drawn_has_the_response_of_the_cascade(words):
    cascade, reading = designed(words).cascade, Reading(sheets_of(words))
    s = 0.97j * float(designed(words).half_power[-1])
    voltage = reading.voltages(s, reading.confirmed_values(cascade.elements), "ground", "Vin")
    assert voltage("Vout") == pytest.approx(complex(cascade.gain(acb(s))), rel=1e-7)
    # The response cannot tell an ideal op-amp's inputs apart.
    for plus, minus, output in reading.amplifiers:
        bridged = [{reading.node(a), reading.node(b)} for _, a, b in reading.parts.values()]
        loop = {reading.node(minus), reading.node(output)}
        assert len(loop) == 1 or loop in bridged
        assert {reading.node(plus), reading.node(output)} not in bridged


def assert_labels_are_clear(sheet):
    labels = [label.box for label in only(Label, sheet)]
    runs = runs_of(sheet) + [lead for part in only(Part, sheet) for lead in leads_of(part)]
    bodies = [item.box for item in only(Part | Amplifier | Mark | Strip, sheet)]
    others = bodies + [Box.around(run, 0.5) for run in runs]
    assert not [(a, b) for a, b in combinations(labels, 2) if a.overlaps(b)]
    assert not [(a, b) for a in labels for b in others if a.overlaps(b)]


@pytest.mark.parametrize("words", LADDERS + CASCADES + LAYOUTS)
def test_no_label_touches_anything(words):
    for sheet in sheets_of(words):
        assert_labels_are_clear(sheet)


def test_a_crowded_layout_keeps_its_labels_clear():
    assert_labels_are_clear(
        *sheets_of(
            f"butterworth order=41 passband=1GHz realize=stepped {BOARD} z_high=150 z_low=15 min_width=0.01"
        )
    )


@pytest.mark.parametrize("words", LAYOUTS)
def test_a_layout_is_to_the_scale_of_its_bar(words):
    (sheet,) = sheets_of(words)
    *names, bar = (plain(label.lines[0]) for label in only(Label, sheet))
    scale = only(Wire, sheet)[0].box.width / float(bar.removesuffix(",mm"))
    lines = designed(words).microstrip.final
    assert names == [line.name for line in lines[1:-1]]
    for line, strip in zip(lines[1:-1], only(Strip, sheet)[1:-1], strict=True):
        sizes = (strip.box.width / scale, strip.box.height / scale)
        turn = -1 if line.role == "stub" else 1
        assert sizes[::turn] == pytest.approx((line.length, line.width))


def made_up_ladder(order, first, value):
    kinds = [("series", "L"), ("shunt", "C")][:: 1 if first == "series" else -1] * order
    arms = (Arm(p, Element(f"{k}{n}", k, value)) for n, (p, k) in enumerate(kinds[:order], 1))
    return Ladder(Real(50), Real(50), tuple(arms), "none")


@pytest.mark.parametrize("first", ["series", "shunt"])
def test_rows_are_few_and_even(first):
    for order in (*range(1, 26), 200):
        sheets = ladder_sheets(made_up_ladder(order, first, Real(1) / 3))
        counts = [sum(part.kind in "LC" for part in only(Part, sheet)) for sheet in sheets]
        assert sum(counts) == order and max(counts) - min(counts) <= 3
        assert len(sheets) <= math.ceil(order / 9)
        assert max(sheet.box.width for sheet in sheets) * 7 / FONT_SIZE < 345


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        ("50", r"\Omega", r"50\,\Omega"),
        ("10000", r"\Omega", r"10\,\mathrm{k}\Omega"),
        ("4.7e-6", "F", r"4.7\,\mu \mathrm{F}"),
        ("0.1", "H", r"100\,\mathrm{m}\mathrm{H}"),
        ("2.00001", "H", r"2.000\,\mathrm{H}"),
        ("999.96e-12", "F", r"1.000\,\mathrm{n}\mathrm{F}"),
        ("1.2345e-40", "F", r"1.234{\times}10^{-40}\,\mathrm{F}"),
    ],
)
def test_quantities(value, unit, text):
    assert quantity(Real.of(Fraction(value)), unit) == text


def test_a_value_that_depends_on_a_symbol_shows_no_digits():
    symbol = Parameter("epsilon", Real(3))
    (sheet,) = ladder_sheets(made_up_ladder(2, "series", 2 * Real.of(symbol)))
    labels = {label.lines for label in only(Label, sheet)}
    assert {("L_{1}",), ("C_{2}",), ("R_{L}", r"50\,\Omega")} <= labels


def test_latex_fits_a_narrow_page_and_its_text_fits_the_room_left_for_it(program, tmp_path):
    cases = [LADDERS[k] for k in (2, 3, 4, 5, 10)] + CASCADES[2:] + LAYOUTS
    bodies = [body for words in cases for body in figure_bodies(figure_of(words), "")]
    lines = sorted(
        {t for w in cases for s in sheets_of(w) for label in only(Label, s) for t in label.lines}
    )
    source = [
        rf"\documentclass[12pt]{{article}}\usepackage{{{PACKAGES}}}\textwidth=345pt",
        r"\begin{document}",
        *(rf"\begin{{center}}{body}\end{{center}}" for body in bodies),
        rf"\fontsize{{{FONT_SIZE}}}{{11}}\selectfont",
        *(rf"\sbox0{{${line}$}}\typeout{{width \the\wd0}}" for line in lines),
        r"\end{document}",
    ]
    (tmp_path / "a.tex").write_text("\n".join(source))
    command = [program("pdflatex"), "-interaction=nonstopmode", "a.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Overfull" not in log and "Warning" not in log
    for line, width in zip(lines, re.findall(r"width ([\d.]+)pt", log), strict=True):
        assert float(width) <= width_of((line,)) + 0.5, line


@pytest.mark.parametrize("words", [LADDERS[5], CASCADES[3], LAYOUTS[1]])
def test_the_files_show_the_same_picture(words):
    png, pdf, svg = (schematic_file(designed(words), form) for form in ("png", "pdf", "svg"))
    page, picture = pypdfium2.PdfDocument(pdf)[0], Image.open(io.BytesIO(png))
    size = [float(number) for number in ElementTree.fromstring(svg).get("viewBox").split()[2:]]
    assert size == pytest.approx(page.get_size(), abs=0.01)
    inks = [
        255 - np.asarray(image.convert("L").resize((40, 20), Image.BOX), float).ravel()
        for image in (picture, page.render(scale=4).to_pil())
    ]
    assert np.corrcoef(*inks)[0, 1] > 0.95


@pytest.mark.parametrize("words", [LADDERS[2], LADDERS[3], LADDERS[7], CASCADES[4]])
def test_ink_lies_where_the_sheet_says(words):
    sheet = sheets_of(words)[0]
    picture = Image.open(io.BytesIO(painted([sheet], "png")))
    scale, frame = picture.info["dpi"][0] / 72, sheet.box
    margin = (picture.width / scale - frame.width) / 2
    rows, columns = np.nonzero(np.asarray(picture.convert("L")) < 160)
    x, y = frame.left - margin + columns / scale, frame.top + margin - rows / scale
    runs = runs_of(sheet) + [(part.start, part.end) for part in only(Part, sheet)]
    runs += [
        (pin, (a.centre[0], pin[1]))
        for a in only(Amplifier, sheet)
        for pin in (*a.inputs, a.output)
    ]
    boxes = [item.box for item in sheet.items if not isinstance(item, Wire)]
    inside = np.array(
        [
            (b.left - 1 < x) & (x < b.right + 1) & (b.bottom - 1 < y) & (y < b.top + 1)
            for b in boxes + [Box.around(run) for run in runs]
        ]
    )
    assert inside.any(axis=0).all() and inside.any(axis=1).all()


@pytest.mark.filterwarnings("error")
def test_svgs_can_share_a_page(caplog):
    plots = [
        Figure("plots", "", designed(LADDERS[6])),
        Figure("locus", "", PolesOptions(order=2, amax=1)),
    ]
    figures = [*map(figure_of, (LADDERS[6], CASCADES[0], LAYOUTS[0])), *plots]
    ids = []
    for svg in (svg for figure in figures for svg in figure_svgs(figure)):
        root = ElementTree.fromstring(svg)
        assert svg.startswith("<svg ") and root.get("viewBox") and root.get("width")
        assert re.findall(r"\w+://[^\"]*", svg) == ["http://www.w3.org/2000/svg"]
        assert not re.search("<(text|style|image|metadata)", svg)
        own = [element.get("id") for element in root.iter() if element.get("id")]
        assert set(re.findall(r'(?:href="|url\()#([^")]*)', svg)) == set(own)
        ids += own
    assert len(set(ids)) == len(ids) > 0
    assert not caplog.records


def test_plots_are_a_line_wide_in_computer_modern(caplog):
    pdf = plot_file(Figure("plots", "", designed(LADDERS[0])))
    assert pypdfium2.PdfDocument(pdf)[0].get_width() == pytest.approx(455, abs=2)
    fonts = re.findall(rb"/BaseFont /(?:\w+\+)?(\w+)", pdf)
    assert fonts and all(font.lower().startswith(b"cm") for font in fonts)
    assert not caplog.records


def test_threads_agree_and_leave_matplotlib_as_it_was():
    result, before = designed(LADDERS[2]), matplotlib.rcParams.copy()
    jobs = [
        lambda: schematic_file(result, "png"),
        lambda: schematic_file(result, "pdf"),
        lambda: plot_file(Figure("plots", "", result)),
    ]
    with ThreadPoolExecutor(6) as pool:
        files = list(pool.map(lambda job: job(), jobs * 2))
    assert files[:3] == files[3:]
    assert dict.items(matplotlib.rcParams) == dict.items(before)


def test_a_new_process_draws_the_same_with_no_tex_no_pyplot_and_other_settings():
    script = """
import sys
from symfilter import design
from symfilter.render.figures import schematic_file
result = design("pascal", order=7, amax="0.1")
result.to_text()
assert not [name for name in sys.modules if "matplotlib" in name or "schemdraw" in name]
import matplotlib
matplotlib.rcParams.update({"mathtext.default": "regular", "savefig.bbox": "tight", "font.size": 30,
    "figure.facecolor": "red", "svg.fonttype": "none", "text.usetex": True})
sys.stdout.buffer.write(schematic_file(result, "svg") + schematic_file(result, "png"))
assert "matplotlib.pyplot" not in sys.modules
"""
    environment = {**os.environ, "PATH": "", "PYTHONHASHSEED": "7"}
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, env=environment)
    assert run.returncode == 0, run.stderr.decode()
    assert run.stdout == b"".join(schematic_file(designed(LADDERS[0]), f) for f in ("svg", "png"))


def test_a_schematic_shows_the_rounded_parts_and_needs_a_circuit():
    exact, rounded = (designed(f"butterworth order=1 {more}") for more in ("", "e_series=E6"))
    assert schematic_file(exact, "svg") != schematic_file(rounded, "svg")
    with pytest.raises(InputError, match="--realize none"):
        schematic_file(designed("butterworth order=1 realize=none"), "svg")
    with pytest.raises(InputError, match="svg"):
        schematic_file(exact, "gif")
