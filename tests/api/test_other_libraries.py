"""A design in SciPy, SymPy, Lcapy and NumPy gives the response that is certified."""

import numpy as np
import pytest
import sympy
from scipy import signal

from symfilter import InputError, design

DESIGNS = [
    {"order": 5, "amax": 1, "z0": 50, "passband": "1kHz"},
    {"family": "bessel", "order": 4, "rs": 0, "gain": 2},
    {"family": "linkwitz-riley", "order": 4, "rs": "inf", "band": "highpass"},  # repeated poles
    {"order": 3, "amax": 1, "rl": 0, "band": "bandstop", "passband": [1, 2]},
    {"family": "ellip", "order": 3, "amax": 1, "amin": 40, "band": "bandpass", "passband": "1:2"},
    {"family": "butter", "order": 1, "band": "bandpass", "center": 1, "bandwidth": 2},  # Q = 1/2
    {"order": 4, "amax": 1, "realize": "sallen-key", "passband": 1000},
]


def sampled(options):
    made = design(**options)
    omega = np.array([0.3, 0.9, 1.7]) * float(made.half_power[0])
    found = made.response(omega)
    return made, omega, found.gain * np.exp(1j * found.phase)


@pytest.mark.parametrize("options", DESIGNS, ids=str)
def test_scipy_and_sympy_get_the_filter_itself(options):
    made, omega, gains = sampled(options)
    system = made.to_scipy()
    assert signal.freqresp(system, omega)[1] == pytest.approx(gains, rel=1e-11)
    for function in (made.to_sympy(), made.to_sympy(exact=True)):
        assert complex(function.subs("s", 1j * omega[1]).evalf()) == pytest.approx(gains[1])
    assert not made.to_sympy(exact=True).atoms(sympy.Float)


def test_it_is_the_filter_that_scipy_designs():
    ours = design("cheby1", order=6, amax=1, band="bandpass", passband=np.array([3.0, 5.0]))
    zeros, poles, gain = signal.cheby1(6, 1, [3, 5], "bandpass", analog=True, output="zpk")
    system = ours.to_scipy()
    assert np.sort_complex(system.poles) == pytest.approx(np.sort_complex(poles))
    assert (list(system.zeros), system.gain) == (list(zeros), pytest.approx(gain))
    assert str(design("butter", order=2).to_sympy(exact=True)) == "1/(s**2 + sqrt(2)*s + 1)"
    with pytest.raises(InputError, match="beyond a float"):
        design("butter", order=50, passband="1GHz", realize="none").to_scipy()


@pytest.mark.parametrize("options", DESIGNS, ids=str)
def test_lcapy_analyses_the_netlist(options):
    import lcapy  # here, or every worker would load it

    made, omega, gains = sampled(options)
    function = lcapy.Circuit(made.to_lcapy()).transfer("in", 0, "out", 0).sympy
    ratios = [complex(function.subs(lcapy.s.sympy, 1j * x)) for x in omega] / gains
    ladder, peak = made.ladder, options.get("gain", 1)
    is_double = ladder and ladder.rs and ladder.rl
    assert ratios == pytest.approx([0.5 if is_double else 1 / peak] * 3, rel=1e-9)


@pytest.mark.parametrize("options", DESIGNS, ids=str)
def test_step_and_impulse_agree_with_scipy(options):
    made = design(**options)
    times, step = made.step()
    # SciPy's companion matrix loses digits unless the poles are near 1 rad/s.
    system = made.to_scipy()
    rate = abs(system.poles).max()
    scaled = signal.lp2lp_zpk(system.zeros, system.poles, system.gain, 1 / rate)
    assert step == pytest.approx(signal.step(scaled, T=times * rate)[1], abs=1e-9)
    assert abs(step[-1] - float(made.response(0).gain)) < 0.03
    impulse = signal.impulse(scaled, T=times * rate)[1] * rate
    assert made.impulse(times).values == pytest.approx(impulse, abs=1e-9 * abs(impulse).max())


def test_a_high_order_keeps_its_digits_in_time():
    """Its residues reach 1e40, and the response starts as t^N/N!."""
    values = design("butter", order=200, realize="none").step([-1, 0, 20, 4000]).values
    assert values == pytest.approx([0, 0, 0, 1], abs=1e-12)
    assert design(order=5, amax=1).impulse([0]).values[0] == values[1] == 0
    with pytest.raises(InputError, match="finite numbers"):
        design("butter", order=2).step(["soon"])


@pytest.mark.parametrize("kind", ["step", "impulse"])
def test_they_are_plotted(cli, tmp_path, kind):
    path = tmp_path / "a.svg"
    assert cli(f"design --order 3 --amax 1 --plot {path} --plot-kind {kind}")[0] == 0
    assert f"{kind} response" in path.read_text()


def test_arrays_are_taken():
    made = design("cheby2", order=3, amin=30, passband=np.array([2.0]), stopband=None)
    grid = np.array([[0.5, 2], [3, 4]], dtype=np.float32)
    found = made.response(grid)
    assert found.gain.shape == (2, 2) and found[1].attenuation == made.amax
    assert made.response(np.float64(2)).gain == made.response(range(2, 3))[0].gain
    assert made.response([made.zeros[0].im * 2]).attenuation[0] == np.inf
    assert made.to_json(at=np.array([1, 2])) == made.to_json(at=[1, 2])
    with pytest.raises(InputError, match="single edges"):
        design(order=3, amax=1, passband=np.array([1, 2]))
