"""Formulas given alone, each of which must be an identity."""

import pytest

from symfilter import InputError, check, design
from symfilter.formulas.sympy_proof import OutOfTime, deadline


def status(formula, **options):
    (equation,) = check(formula, **options).equations
    return equation.status


@pytest.mark.parametrize(
    "formula",
    [
        r"(s+1)(s^2+s+1) = s^3+2s^2+2s+1",
        r"s(s+1) = s^2 + s",
        r"a + {g}_{k} + b = b + a + g_k",
        r"2\frac{1}{2} = 1",
        r"0.1 + 0.2 = 0.3",
        r"A_{\max} + A_{\min} = A_\min + A_{\mathrm{max}}",
        r"\sinh(\operatorname{asinh}(x)) = x",
        r"\Gamma(5) = 4!",
        r"\Gamma(x+1) = x\Gamma(x)",
        r"\sin^2 x + \cos^2 x = 1",
        r"e^{j\pi} = -1",
        r"(a \pm b)^2 = a^2 \pm 2ab + b^2",
        r"\sum_{k=1}^{n} k = \frac{n(n+1)}{2}",
        r"\left| -3 \right| + |x|^2 = 3 + x^2",
        r"\sqrt[3]{-8} = -2",
        r"\binom{5}{2} = \frac{20}2",
        r"\sqrt{3+2\sqrt2} = 1+\sqrt{2}",
        r"H_c = \frac{H_0}{\sqrt{1+\varepsilon^2}}",
        r"\pi > 3",
        r"5^0 = 1",
        r"$-x^{-2} = -\frac{1}{x \cdot x}$.",
        r"1/sC + R = \frac{1 + sRC}{sC}",
        r"a/b \cdot c/d = \frac{ac}{bd}",
        r"x^2_a = x_a x_a",
        r"\vert -2 \vert = {4 \over 2}",
        r"\left| \frac{1}{1+j\omega} \right|^2 = \frac{1}{1+\omega^2}",
        r"\sqrt{L^2 C^2 \omega^2} = \omega L C",
        r"z \bar z = z z^*",
        r"\angle(1 + j) = 45^\circ",
        r"2\angle 90^\circ = 2j",
        r"R_1 \parallel R_2 = \frac{R_1 R_2}{R_1 + R_2}",
        r"\frac{d}{dx} x^3 = 3x^2",
        r"\frac{\partial^2}{\partial x^2} \sin(ax) = -a^2 \sin(ax)",
        r"\left. \frac{1}{1+s} \right|_{s=j\omega} = \frac{1 - j\omega}{1+\omega^2}",
        r"1\,\mathrm{kHz} = 1000\,\text{Hz}",
        r"\ang{\frac{90}{2}} = \ang{30 + 15} = \pi/4",
        r"\ang{-22;30;} = \ang{;-1350;0} = -\pi/8",
        r"\SI{2}{\kilo\ohm} \cdot \SI{3}{\micro\farad} = \SI{6}{\milli\second}",
        r"50\,Hz = 100\pi\,rad/s",
        r"20 \log 100 = 40\,dB",
        r"\frac14 = 25\%",
        r"0,5 \cdot 3 = 1{,}5",
        r"\sin(n\pi) = 0",
        r"V(s)(1 + s) = V(s) + sV(s)",
        "sqrt(2)*x**2 = x^2*2^(1/2)",
        "(ω + 1)² = ω² + 2·ω + 1",
        r"T_3(x) = 4x^3 - 3x",
        r"T_n(3.0, x) = 4x^3 - 3x",
        r"\theta_3(s) = s^3 + 6s^2 + 15s + 15",
        r"B_2(s) = s^2 + \sqrt2 s + 1",
    ],
)
def test_proved(formula):
    assert status(formula) == "proved"


@pytest.mark.parametrize(
    "formula",
    [
        r"(a+b)^2 = a^2+b^2",
        r"a + {g}_{k} + b = a + b",
        r"2\frac{1}{2} = \frac{5}{2}",
        r"\sqrt{x^2} = x",
        r"\sqrt{2} = 1.4143",
        r"0.1 + 0.2 = 0.4",
        r"0.5 = 0.6",
        r"e^{\pi\sqrt{163}} = 262537412640768744",
        r"x + 10^{-80} = x",
        r"(a \pm b)^2 = a^2 + 2ab + b^2",
        r"\pi > 4",
        r"1\,\mathrm{kHz} = 1\,\mathrm{Hz}",
        r"1\,\mathrm{kHz} = 1\,\mathrm{k\Omega}",
        r"1\,\mathrm{Hz} = 1\,\mathrm{rad/s}",
        r"\left|\frac{1}{1+j\omega}\right|^2 = \frac{1}{(1+j\omega)^2}",
        r"|s|^2 = s^2",
        r"\cosh^2 200 - \sinh^2 200 = 0",
        r"1 + e^{-1000} = 1",
        r"\frac{1}{0.01} = 150",
        r"|x - 500| = 500 - x",
        r"\frac{d}{dx} x^3 = x^2",
        r"\cos 60^\circ = \cos 60",
        r"T_3(x) = 4x^3 - 2x",
    ],
)
def test_fails_with_a_counter_example(formula):
    (equation,) = check(formula).equations
    assert equation.status == "fails" and equation.counter_example


@pytest.mark.parametrize(
    "formula",
    [
        r"f(2x + 2) = 2f(x + 1)",
        r"K(a + b) = K(a) + K(b)",
        r"\frac{dv}{du} = \frac{v}{u}",
        r"\sin(k\pi) = 0",
        r"1/2x = 0.5x",
        r"\frac{1}{1.001 - 1.000} = 1500",
        r"\int_0^1 x\,dx = 2",
        r"x^2 = 4 \Rightarrow x = 2",
        r"\SI{45 \pm 1}{\ohm} = \SI{45}{\ohm}",
        r"\ang{26;33;54} = \arctan(1/2)",
    ],
)
def test_what_is_in_doubt_neither_passes_nor_fails(formula):
    assert {each.status for each in check(formula).equations} <= {"unchecked", "differs", "defines"}


def test_a_chain_names_its_faulty_step():
    result = check("(a+b)^2 = (a+b)(a+b) = a^2 + b^2 = b^2 + a^2")
    (equation,) = result.equations
    assert [step.status for step in equation.steps] == ["proved", "fails", "proved"]
    assert (equation.status, equation.step) == ("fails", 2)
    assert "step 2 of 3, (a+b)(a+b) = a^2+b^2" in result.to_text()


def test_the_standard_polynomials_by_name():
    assert status(r"T_n(\cos t) = \cos(n t)") in ("proved", "agrees")
    assert status(r"B_3(s) = s^3 + 6s^2 + 15s + 15", family="bessel") == "proved"
    assert status("s^4 + 2.613s^3 + 3.414s^2 + 2.613s + 1", against="B_4") == "agrees"
    assert status("s^4 + 2.613s^3 + 3.441s^2 + 2.613s + 1", against="B_4") == "fails"
    assert status(r"8\Omega^4 - 8\Omega^2 + 1", against="T_4") == "proved"


def test_rounded_decimals_agree_and_are_never_called_proved():
    (equation,) = check(r"\sqrt{2} = 1.4142").equations
    assert (equation.status, equation.digits) == ("agrees", 5)
    assert status(r"\pi \approx \frac{22}{7}") == "agrees"


def test_against_the_engine():
    seven = {"order": 7, "amax": 3}
    assert status(r"\lambda_{\max} = 52.46188", **seven) == "agrees"
    assert status("42.5", against="lambda_max", **seven) == "fails"
    assert status(r"\Omega_D^2 = \frac{5+4\sqrt{2}}{25}", order=4) == "proved"
    assert status(r"P_D(2,\Omega) = 0.25\Omega^2 - 0.125") == "agrees"
    assert status(r"P_D(2,\Omega) = 0.27\Omega^2 - 0.125") == "fails"
    assert status("L_1 = 1.6211", **seven) == "agrees"
    pole = complex(design(**seven).poles[3])
    assert status(f"{pole.real:.6f} \\pm {pole.imag:.6f}j", against="pole", **seven) == "agrees"
    assert status(f"s_2 = {pole.real + 2e-6:.6f} + {pole.imag:.6f}j", **seven) == "fails"


def test_one_wrong_digit_in_a_transfer_function():
    printed = r"H(s) = \frac{0.1789}{s^5 + 1.1725s^4 + 1.9374s^3 + 1.3096s^2 + 0.7525s + 0.1789}"
    assert status(printed, order=5, amax=0.5) == "agrees"
    (equation,) = check(
        printed.replace("1.3096", "1.3098"), family="chebyshev", order=5, amax=0.5
    ).equations
    assert "coefficient of s^2" in equation.counter_example


def test_a_number_for_an_unknown_order_is_not_accused():
    assert status(r"\Omega_D = 0.77599290") == "unchecked"


ANGLE = r"\left(\frac{(2N + 2k - 1)\pi}{2N}\right)"
THESIS = {
    "2.6": r"N \geq \frac{\log\left(\frac{\left(\frac{H_0}{H_s}\right)^2 - 1}{\left(\frac{H_0}{H_c}\right)^2 - 1}\right)}{2 \log(\Omega_s)} = \frac{\log\left(\frac{\sqrt{10^{\frac{a_{\min}}{10}} - 1}}{\sqrt{10^{\frac{a_{\max}}{10}} - 1}}\right)}{2 \log(\Omega_s)} \quad (2.6)",
    "2.28 real": rf"\sigma(k) = \sin{ANGLE} \sinh^{{-1}}\left(\frac1N \sinh^{{-1}}\left(\frac1\varepsilon\right)\right)",
    "2.28 imaginary": rf"\Omega(k) = \cos{ANGLE} \cosh^{{-1}}\left(\frac1N \sinh^{{-1}}\left(\frac1\varepsilon\right)\right)",
    "2.34": r"P_D(N, \Omega, \Omega_D) = \frac{(-1)^N}{N!} \prod_{k=1}^N \left(\Omega \Omega_D \frac{N+1}{2} + \frac{N-1}{2} - k + 1 \right)",
    "2.40": rf"\begin{{aligned}} \sigma(k) &= \sin{ANGLE} \sinh\left(\frac1N a \sinh\left(\frac1{{|P_{{\max}}| \lambda}}\right)\right) \\ \Omega(k) &= \cos{ANGLE} \cosh\left(\frac1N a \sinh\left(\frac1{{|P_{{\max}}| \lambda}}\right)\right) \\ k &= 1, 2, \dots, N \end{{aligned}}",
}


@pytest.mark.parametrize("number", THESIS)
def test_the_thesiss_formulas(cli, number):
    assert cli("check", THESIS[number], "--format", "text")[0] == (
        0 if number in ("2.34", "2.40") else 1
    )


def test_2_40_holds_for_pascal_only_up_to_order_3():
    assert [check(THESIS["2.40"], family="pascal", order=n).passed for n in (2, 3, 4)] == [
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    "formula",
    [
        *(
            "x + = 1",
            "(x = x",
            "x) = x",
            "x^2",
            r"\unknown{x} = 1",
            "1 2 = 12",
            "x = x @",
        ),
        *(
            "9^{9^{9^9}} = 1",
            "(10^9)! = 1",
            r"\sum_{k=1}^{10^9} k = 1",
            "(" * 300 + "x" + ")" * 300 + "= x",
        ),
        *("x+" * 60_000 + "x = x", "__import__('os') = 1", r"\input{secret} = 1", ""),
    ],
    ids=lambda formula: formula[:20],
)
def test_what_cannot_be_consumed_whole_is_refused(formula):
    with pytest.raises(InputError):
        check(formula)


def test_the_deadline_stops_a_loop():
    def step():
        sum(range(50_000))

    with pytest.raises(OutOfTime), deadline(0.01):
        for _ in range(5000):
            step()
