"""Documents compile with no error, undefined reference or overfull box."""

import functools
import re
import shutil
import subprocess

import pytest

from symfilter import (
    InputError,
    SymfilterError,
    check,
    compare,
    derive,
    design,
    paper,
    poles,
    table,
    verify,
)
from symfilter.render.latex import PACKAGES

BEGIN = r"\begin{document}"


@pytest.fixture(scope="module")
def pdflatex(program):
    def run(folder, *words):
        """The status, and the lines of the log that tell of trouble."""
        command = [program("pdflatex"), "-no-shell-escape", "-interaction=nonstopmode", *words]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        log = (folder / "main.log").read_text("latin-1")
        trouble = r"^!.*|.*(?:Overfull|undefined|multiply|too large|Missing char).*"
        return done.returncode, re.findall(trouble, log, re.M)

    return run


@pytest.fixture(scope="module")
def format_of(pdflatex, tmp_path_factory):
    """Each preamble is compiled once, since that takes longer than most bodies do."""

    @functools.cache
    def dumped(preamble):
        folder = tmp_path_factory.mktemp("format")
        (folder / "main.tex").write_text(f"{preamble}\n{BEGIN}\n")
        words = "-ini", "-jobname=main", "&pdflatex", "mylatexformat.ltx", "main.tex"
        assert pdflatex(folder, *words) == (0, [])
        return folder / "main.fmt"

    return dumped


@pytest.fixture
def compiles(pdflatex, format_of, tmp_path):
    def run(text=None):
        main = tmp_path / "main.tex"
        preamble, _, body = (text or main.read_text()).partition(BEGIN)
        main.write_text(f"{preamble}\n{BEGIN}\n{body}")
        dumped = format_of(re.sub(r"(?m)^%.*\n", "", preamble))
        for _ in range(2):
            outcome = pdflatex(tmp_path, "-draftmode", f"-fmt={dumped}", "main.tex")
        assert outcome == (0, [])

    return run


@pytest.mark.parametrize(
    "options",
    [
        {"order": 7, "amax": 3, "digits": 60},
        {"amax": 1, "amin": 30, "stopband": 2.1, "rs": 1.7},
        {"order": 15, "amax": 0.5, "rs": 0.5},
        {"family": "chebyshev", "order": 6, "amax": 1, "rs": 0, "detail": "brief"},
        {
            "family": "butterworth",
            "order": 1,
            "rs": "inf",
            "title": r"50% & $5_a^b \input{x} {#} ~ <Ωμέγα> é 漢 [[x]] `y`",
        },
        {"order": 4, "amax": 1, "rs": 50, "rl": "inf", "passband": "1GHz", "normalize": "3db"},
        {
            "band": "bandstop",
            "order": 5,
            "amax": 1,
            "passband": "1kHz:2kHz",
            "e_series": "E96",
            "sensitivity": True,
            "detail": "brief",
        },
        {
            "band": "bandpass",
            "order": 3,
            "amax": 1,
            "passband": "1kHz:2kHz",
            "realize": "sallen-key",
        },
        {
            "band": "bandstop",
            "order": 1,
            "amax": 1,
            "passband": "1kHz:2kHz",
            "realize": "sallen-key",
        },
        {
            "order": 3,
            "amax": 0.5,
            "passband": "1GHz",
            "realize": "stepped",
            "er": 4.4,
            "height": 1.6,
            "tune": True,
        },
        {
            "family": "elliptic",
            "order": 4,
            "amax": 0.1,
            "amin": 40,
            "band": "bandpass",
            "passband": "1:2",
        },
        {"family": "bessel", "order": 25, "detail": "brief"},
        {"order": 8, "epsilon": "epsilon", "rs": "R_g", "passband": "omega_p", "exact": True},
        {"family": "inverse-pascal", "order": 5, "epsilon": "eps", "stopband": 2},
    ],
    ids=lambda options: str(options)[:50],
)
def test_appendices(compiles, tmp_path, options):
    derive(**options).save(tmp_path / "main.tex")
    compiles()


def test_the_paper(compiles, tmp_path):
    document = paper()
    document.save(tmp_path / "main.tex")
    compiles()
    latex, page, text = document.to_latex(), document.to_html(plots=False), document.to_text()
    proofs = latex.count(r"\begin{proof}")
    assert proofs == latex.count(r"\begin{theorem}") + latex.count(r"\begin{lemma}") > 0
    assert proofs == page.count("<i>Proof.</i>") == text.count("\nProof. ")
    assert set(re.findall(r"\\cite{(.*?)}", latex)) == set(re.findall(r"\\bibitem{(.*?)}", latex))
    assert latex.index(r"\begin{abstract}") < latex.index(r"\appendix") < latex.index("for order 8")


@pytest.mark.parametrize(
    "options",
    [
        {"order": 7, "amax": 1, "differential_equation": True, "asymptotics": True},
        {"family": "bessel", "order": 4},
        {"family": "elliptic", "order": 7, "amax": 1, "stopband": 2, "normalize": "3db"},
        {"family": "elliptic", "order": 3, "stopband": 2},
        {"family": "custom", "characteristic": "w^10 + 3w^2"},
        {"family": "inverse-pascal", "order": 6, "stopband": 2},
    ],
    ids=str,
)
def test_studies_of_the_poles(compiles, options):
    compiles(poles(closed_form=True, **options).to_latex())


def test_two_fragments_in_a_narrow_thesis(compiles, tmp_path):
    derive(order=5, amax=1, rs=2, fragment=True, digits=30).save(tmp_path / "first.tex")
    derive(order=9, amax=1, rl=0, fragment=True).save(tmp_path / "second one.tex")
    compiles(
        rf"\documentclass{{report}}\usepackage{{{PACKAGES},hyperref}}\begin{{document}}"
        r"\appendix\chapter{Filters}\input{first}\input{second one}\end{document}"
    )


def test_reports_tables_and_errata(compiles):
    hostile = (
        "Butterworth $\\input{x}$ 100%\nN,FSF,Q,#&^\n4,1.0000,0.5412,1\n4,1.0000,1.3606,\\bye 7\n"
    )
    for result in (
        design(order=5, amax=1, digits=40, exact=True),
        design(order=5, epsilon="epsilon", rs="R_s"),
        table(orders="2-9", amax=1, rs="limit,10/3", digits=20),
        table("transfer", orders="2-9", amax=1),
        verify(hostile),
        verify("Chebyshev 0.5 dB, x²\nN,C₁,L₂,C₃\n3,1.5963,1.0697,1.5963\n"),
        poles(
            order=4, amax=1, closed_form=True, elements=True, series=12, minimal_polynomials=True
        ),
        compare(amax=1, amin=40, stopband=1.5),
        check("x^2 = x \\cdot x\n\\input{x} = 1"),
    ):
        compiles(result.to_latex())


@pytest.mark.parametrize("fault", [r"\ref{none}", r"\hbox to 1pt{wide}", r"\begin{circuitikz}"])
def test_a_faulty_document_does_not_pass(compiles, fault):
    sound = table(orders=2, amax=1).to_latex()
    with pytest.raises(AssertionError):
        compiles(sound.replace(BEGIN, BEGIN + fault))


def test_a_subscript_in_a_heading_is_typeset():
    errata = verify("Chebyshev 0.5 dB\nN,C₁,L₂,C₃\n3,1.5963,1.0697,1.5963\n").to_latex()
    assert r"L\textsubscript{2}" in errata


def test_brief_is_shorter_and_the_title_is_text():
    full, brief = (
        derive(order=7, amax=3, detail=d, title=r"\evil & co").to_latex() for d in ("full", "brief")
    )
    assert "U_{3}(s) &=" in full and "U_{3}(s) &=" not in brief and "g_{3} &=" in brief
    assert r"\textbackslash{}evil \& co" in brief
    with pytest.raises(InputError, match="label prefix"):
        derive(order=3, amax=1, label_prefix="a}b")


def test_without_pdflatex_the_error_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: None)
    with pytest.raises(SymfilterError, match="apt install texlive"):
        derive(order=3, amax=1).save(tmp_path / "a.tex", pdf=True)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_plots_alone(cli, tmp_path, name, start):
    assert (
        cli("design", "--order", 3, "--amax", 1, "--plot", tmp_path / name, "--plot-kind", "delay")[
            0
        ]
        == 0
    )
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]
)
@pytest.mark.parametrize("ripple", ["1", "epsilon"])
def test_a_schematic_needs_no_tex(cli, tmp_path, monkeypatch, name, start, ripple):
    monkeypatch.setenv("PATH", "")
    assert cli("design", "--order", 3, "--epsilon", ripple, "--schematic", tmp_path / name)[0] == 0
    assert (tmp_path / name).read_bytes().startswith(start)
