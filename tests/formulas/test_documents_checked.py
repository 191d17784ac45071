"""Documents, in which an equation may be a definition or a condition."""

import json
from pathlib import Path

import pytest

from symfilter import InputError, check, derive

ROOT = Path(__file__).parents[2]


def verdicts(text, **options):
    return check(f"Some prose.\n{text}\n", **options).equations


def statuses(*formulas, **options):
    return [each.status for each in verdicts("\n".join(rf"\[ {x} \]" for x in formulas), **options)]


def test_the_shared_cases(shared):
    cases = json.loads((shared.parent / "cases" / "formulas.json").read_text())
    for case in cases:
        options = dict(zip((a[2:] for a in case["args"][::2]), case["args"][1::2], strict=True))
        found = [each.status for each in check(case["tex"].encode(), **options).equations]
        holds = [status in ("proved", "agrees") for status in found]
        met = {"fails": "fails" in found, "holds": all(holds), "not passed": not any(holds)}
        assert met.get(case["want"], "fails" not in found), (case["name"], found)


def test_the_thesiss_misprints_fail_and_their_corrections_hold():
    found = [each.status for each in check(ROOT / "derivations/formulas.tex").equations]
    assert found[::2] == ["fails"] * 4 and set(found[1::2]) <= {"proved", "agrees"}


@pytest.mark.parametrize(
    "formula",
    [
        r"2 + 2 = 5",
        r"y = (a + b)^2 = a^2 + b^2",
        r"y = \sqrt{1 - k^2} = 1 - k",
        r"f_c = \frac{1}{2\pi \cdot 10^3 \cdot 10^{-6}} = 195\,\mathrm{Hz}",
        r"R = \frac{1}{2\pi \cdot 1000 \cdot 10^{-6}} = 195\Omega",
        r"\tau = 2\,k\Omega \cdot 3\,\mu F = 6\,\mu s",
        r"20\log_{10} 2 \approx 3\,\text{dB}",
        r"H = \frac{1/sC}{R + 1/sC} = \frac{1}{1 + RC/s}",
        r"(a - b)^2 = a^2 - 2ab - b^2",
        r"\sin 2x = 2\sin x \sin x",
        r"\ln(a + b) = \ln a + \ln b",
        r"(s + 0.618)(s + 1.618) = s^2 + 2.263s + 1",
        r"(s+1)^2 = s^2 + s + 1 \quad \text{for all } s",
        r"x = 3 \Rightarrow x^2 = 3 \cdot 3 = 6",
    ],
)
def test_what_was_surely_meant_as_an_identity_fails(formula):
    assert statuses(formula)[-1] == "fails"


@pytest.mark.parametrize(
    "formula",
    [
        r"x^2 = 4",
        r"\omega L = \frac{1}{\omega C}",
        r"\frac{\omega L}{R} = \frac{R}{\omega L}",
        r"1 + \omega^2 = 2\omega^2",
        r"\sqrt{x^2} = x",
        r"\sqrt{(1 - x)^2} = 1 - x",
        r"\sqrt{2} = 1.415",
        r"\frac{1}{2\pi \cdot 1000 \cdot 10^{-7}} = 1592.36",
        r"N = \frac{7}{2} = 4",
        r"R = 1591\,\Omega \approx 1.5\,\mathrm{k\Omega}",
        r"\frac{1}{2\pi \cdot 1 \cdot 0.1} = 1.59\,\mathrm{kHz}",
        r"\cos 60 = 0.5",
        r"\arctan(-1) = 135^\circ",
        r"\frac{3}{4} \cdot 100 = 75\%",
        r"|H| = \frac{1}{\sqrt{1 + \omega^2}} = \frac{1}{\omega} \quad \text{for large } \omega",
        r"|H| = \frac{1}{\sqrt{1 + \omega^2}} = \frac{1}{\omega}, \quad \omega \gg 1",
        r"\omega \ll 1 \Rightarrow H = \frac{\omega}{1 + \omega} = \omega",
        r"H = \frac{s}{1 + s} \approx s",
        r"x = 2 \cdot 3 = 5 \text{ million}",
        r"k = 0, 1, \ldots, N - 1",
        r"\sqrt{4} = \pm 2",
        r"3 > 4",
        r"H(s) = \frac{2}{s^2 + s + 1}",
        r"y = \foo{x + 1} = \foo{x} + 1",
        r"j = 9",
        r"\sqrt{10.50} = 22.36",
        r"z = e^{sT} = \frac{1 + sT/2}{1 - sT/2}",
        r"y = \frac{d}{b + d} = \frac{d}{b}",
        r"y = b(t) * e^{-2t} = 2b(t)",
        r"y = e^{\omega} \delta(\omega) = \delta(\omega)",
        r"y = \frac{1}{R{9} + R{10}} = \frac{1}{R{9} + 2R}",
        r"L = \frac{2400 \cdot 0.4}{2 \cdot 0.688} = 708",
        r"(-1)^{1/3} = -1",
        r"X = \frac{1}{j\omega C} = \frac{1}{\omega C}",
        r"\mathbf{A}\mathbf{B} = \mathbf{B}\mathbf{A}",
    ],
)
def test_what_may_be_meant_otherwise_is_neither_accused_nor_passed(formula):
    assert set(statuses(formula)) <= {"differs", "unchecked", "defines"}


@pytest.mark.parametrize(
    "formula",
    [
        r"f = \frac{1}{2\pi \cdot 10k \cdot 10n} = 1.59\,kHz",
        r"\frac{5V}{2mA} = 2.5k\Omega",
        r"2\pi \cdot 50\,\mathrm{Hz} \approx 314\,\mathrm{rad/s}",
        r"\frac{1}{\sqrt 2} \approx -3\,\mathrm{dB}",
        r"\frac{1}{2\pi \cdot 10^{-4}} \approx 1600",
        r"2 \cdot 1{,}5\,\text{кГц} = 3000\,\text{Гц}",
        r"\sqrt{x^2} = x, \quad x > 0",
        r"|x| = \begin{cases} x & x \ge 0 \\ -x & \text{if } x < 0 \end{cases}",
        r"\boxed{(a+b)^2 = \underbrace{a^2}_{\text{first}} + 2ab + b^2} \tag{1}",
        r"\begin{aligned} 2 &= 1 + 1 & 3 &= 2 + 1 \\ 4 &= 1 + 1 + \\ &+ 2 \\ &= 2^2 \end{aligned}",
        r"2\,s + 1 = 1 + s + s",
        r"\gm R = R \gm",
        r"2 \cdot 11 750 000 = 23 500 000",
        r"50\angle -60^o\,mA = 25 - j43.3\,mA",
        r"\angle(\tan^{-1} 1) = 45^\circ",
        r"\cos(\omega t - 90^\circ)\,\text{V} = \sin \omega t\,\text{V}",
        r"\left. \begin{aligned} 2 &= 1 + 1 \\ 3 &= 2 + 1 \end{aligned} \right\}",
        r"\frac{1}{s + 1} \biggr\rvert_{s = 1} = 0.5",
    ],
)
def test_what_authors_write_holds(formula):
    assert set(statuses(formula)) <= {"proved", "agrees"}


def test_a_step_that_leans_on_a_line_names_it_and_does_not_fail(cli, tmp_path):
    text = r"""\begin{document} Inline $1 = 2$ is prose. % \[ 1 = 3 \]
\begin{equation}\label{f} f(x) = x^2 + 1, \qquad a = 3 \end{equation}
\begin{align*} f(a) &= 9 + 1 \\
  &= 10 \\ x^2 &= 4 \end{align*}
\[ f(2) = 6 \]
$$ f(x) = x^3 $$ \[ f(2) = 8 \]
\end{document}"""
    (tmp_path / "paper.tex").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    code, out, _ = cli("check", tmp_path / "paper.tex", "--format", "json")
    found = json.loads(out)["equations"]
    assert code == 0
    assert [(each["line"], each["status"]) for each in found] == [
        *((2, "defines"), (2, "defines"), (3, "proved"), (4, "unchecked")),
        *((5, "differs"), (6, "defines"), (6, "proved")),
    ]
    assert "line 2" in found[4]["remark"] and "5.0" in found[4]["counter_example"]
    assert cli("check", tmp_path / "paper.tex", "--strict")[0] == 1


def test_a_where_that_follows_and_a_display_that_goes_on():
    text = (
        r"\[ H = \frac{1}{1+sRC} \] \[ = \frac{\omega_0}{s + \omega_0} \] where $\omega_0 = 1/RC$."
    )
    assert [each.status for each in verdicts(text)] == ["defines", "proved"]


def test_rows_are_statements_of_their_own():
    rows = r"\begin{aligned} Y_1 &= Y(a - 1) \\ Y_3 &= Y(1/a - 1) \end{aligned}"
    assert statuses(rows) == ["defines", "defines"]


def test_a_symbol_is_no_unit_and_a_prime_differentiates():
    assert statuses("A = 8", r"c = \sqrt{\frac{1}{2\,A}} = 0.25") == ["defines", "proved"]
    assert statuses("f(x) = x^3", "f'(x) = 3x^2")[1] == "proved"
    assert statuses("f(x) = x^3", "f'(x) = 2x^2")[1] == "differs"


def test_a_step_that_is_too_much_work_is_left(monkeypatch):
    monkeypatch.setattr("symfilter.formulas.balls._MOST_EFFORT", 5)
    assert statuses("(x + 1)^2 = x^2 + 2x + 1") == ["unchecked"]


def test_the_engine_is_meant_only_if_the_options_say_so():
    wrong = r"H(s) = \frac{1}{s^3 + 2s^2 + 3s + 1}"
    assert statuses(wrong, "s_1 = -5") == ["defines"] * 2
    assert statuses(wrong, wrong.replace("3s", "2s"), family="butterworth") == ["fails", "agrees"]


def test_macros_and_inputs(tmp_path):
    (tmp_path / "part").mkdir()
    (tmp_path / "own.sty").write_text(r"\newcommand{\sq}[2][2]{\left(#2\right)^{#1}}")
    (tmp_path / "part/one.tex").write_text("\n\\be \\sq[3]{\\w} = \\w^2 \\w \\ee \\input{main}")
    (tmp_path / "main.tex").write_text(
        r"\usepackage{amsmath,own} \def\w{\omega} \def\be{\begin{equation}} \def\ee{\end{equation}}"
        r"\def\loop{\loop\loop} \input{part/one} \input{absent} \[ \loop = 1 \] \[ \sq{2} = 5 \]"
    )
    found = [(x.file, x.line, x.status) for x in check(tmp_path / "main.tex").equations]
    assert found == [
        ("part/one.tex", 2, "proved"),
        *((None, 1, status) for status in ("unchecked", "unreadable", "fails")),
    ]


def test_an_input_is_never_overwritten(cli, tmp_path):
    (tmp_path / "one.tex").write_text(r"\[ 1 = 1 \]")
    (tmp_path / "main.tex").write_text(r"\input{one}")
    assert cli("check", tmp_path / "main.tex", "--output", tmp_path / "one.tex")[0] == 2
    assert (tmp_path / "one.tex").read_text() == r"\[ 1 = 1 \]"


MARKDOWN = """# Notes
It costs $5, or 10% less: $$ 1 + 1 = 2 $$
```python
print("$$ 1 = 2 $$")
```
> $$
> 2 \\cdot 3 = 7
> $$

$2^3 = 8$
```math
\\frac12 = 50%
```
"""


def test_markdown_and_notebooks(tmp_path):
    cells = [
        {"cell_type": "code", "source": ["'$$ 1 = 2 $$'"]},
        {"cell_type": "markdown", "source": MARKDOWN.splitlines(keepends=True)},
    ]
    (tmp_path / "a.md").write_text(MARKDOWN)
    (tmp_path / "a.ipynb").write_text(json.dumps({"cells": cells}))
    expected = [(2, "proved"), (7, "fails"), (10, "proved"), (12, "proved")]
    for name, cell in (("a.md", None), ("a.ipynb", 2)):
        found = check(tmp_path / name).equations
        assert [(x.line, x.status) for x in found] == expected and found[0].cell == cell
    (tmp_path / "a.ipynb").write_text('{"cells": [')
    with pytest.raises(InputError, match="notebook cannot be read"):
        check(tmp_path / "a.ipynb")


def test_verdicts_are_heard_as_they_are_reached(cli, tmp_path):
    class Heard(Exception):
        pass

    def stop(verdict, done, total):
        raise Heard(verdict.status, done, total)

    (tmp_path / "a.tex").write_text("\\[ 1 + 1 = 2 \\] \\[ x = 3 \\]")
    with pytest.raises(Heard, match="'proved', 1, 2"):
        check(tmp_path / "a.tex", progress=stop)
    assert cli("check", tmp_path / "a.tex")[1] == check(tmp_path / "a.tex").to_text()


@pytest.mark.parametrize(
    "options",
    [
        {"order": 7, "amax": 3},
        {"order": 4, "epsilon": "epsilon", "rs": "R_s"},
        {"order": 3, "amax": 1, "ripple": "min", "amin": 20, "stopband": 3, "gain": 2},
        {"family": "bessel", "order": 8, "rs": 0, "digits": 60},
        {"family": "elliptic", "order": 3, "amax": 1, "amin": 40},
    ],
    ids=str,
)
def test_our_own_appendices_pass(options):
    result = check(derive(**options).to_latex())
    found = [each.status for each in result.equations]
    assert result.passed, result.to_text()
    assert found.count("proved") + found.count("agrees") >= 6


def test_a_wrong_digit_in_our_own_appendix_is_seen():
    latex = derive(order=3, amax=3).to_latex().replace("0.997628345110984", "0.997682345110984")
    assert [each.status for each in check(latex).equations].count("fails") == 1
