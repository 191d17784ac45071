"""A_max, A_min and the half-power point hold for whole bands, and not only at their edges."""

import random

import mpmath
import numpy as np
import pytest
from judges import agrees, circuit_gain, mp

from symfilter import SymfilterError, UnrealisableError, design, exact
from symfilter.families import STANDARD


def custom(characteristic, **options):
    return design("custom", characteristic=characteristic, **options)


@pytest.mark.parametrize("stopband", ["1.9", "2"])
def test_the_stop_band_is_judged_at_its_dip(stopband):
    result = custom("w^3/(w^2-4)", amax=1, amin=15, stopband=stopband, ripple="min")
    assert result.amin == 15 == result.response("sqrt(12)").attenuation
    assert "worst at Omega = 3.464101615" in result.notes[0]
    with pytest.raises(UnrealisableError, match=r"18\.056.* dB at 3\.4641"):
        custom("w^3/(w^2-4)", amax=1, amin=20, stopband=stopband)


def test_the_stop_band_is_judged_at_infinity():
    result = custom("w^2/(w^2-4)", amax=1, stopband=1.9, realize="none")
    assert result.amin == exact("10*log10(1 + 9*(10^0.1 - 1))") and "infinity" in result.notes[0]


def test_a_ripple_above_the_edge_is_stated():
    result = custom("w*(w^2-0.95)", amax=1)
    assert agrees(result.amax, "11.509") and result.response(1).attenuation == 1
    assert "worst inside, at Omega = 0.56273" in result.notes[0]


@pytest.mark.parametrize(
    ("options", "outermost"),
    [
        ({"characteristic": "w*(w^2-4)/3"}, "(1 + sqrt(13))/2"),
        ({"characteristic": "2w^2-1", "amax": 5}, "sqrt((1 + 1/sqrt(10^0.5 - 1))/2)"),
        ({"characteristic": "w^2+1"}, "sqrt(sqrt(3) - 1)"),
        ({"family": "legendre", "order": 3, "amax": 10}, "1/sqrt(3)"),  # a triple root
        ({"family": "chebyshev", "order": 6, "hc": "sqrt(1/2)"}, "1"),  # as is every ripple
    ],
)
def test_the_outermost_half_power_point(options, outermost):
    assert design(**{"family": "custom"} | options).half_power == (exact(outermost),)


@pytest.mark.parametrize(
    ("options", "peak"),
    [
        ({"characteristic": "w^2+1"}, "0"),
        ({"characteristic": "w^6-w^2+1"}, "3^(-1/4)"),
        ({"magnitude": "4/(1 - w^2 + w^4)"}, "sqrt(1/2)"),
        ({"magnitude": "1/(9 - 6w^2 + w^6)"}, "2^(1/4)"),
    ],
)
def test_attenuation_is_measured_from_the_peak(options, peak):
    result = design("custom", **options)
    assert (result.response(peak).attenuation, result.response(peak).gain) == (0, 1)
    with mpmath.workdps(30):
        top, edge = (abs(circuit_gain(result.ladder, mp(exact(w)) or 1e-40)) for w in (peak, 1))
        assert mpmath.almosteq(
            20 * mpmath.log10(top / edge), mp(result.response(1).attenuation), 1e-25
        )


def random_function(chance):
    zeros = [f"(w^2 - {chance.uniform(-0.3, 1.6):.2f})" for _ in range(chance.randint(1, 3))]
    poles = [f"(w^2 - {k})" for k in chance.sample([2.5, 3, 4, 9], chance.randint(0, len(zeros)))]
    top = "*".join(zeros) + chance.choice(["", "*w", " + 0.5"])
    return f"({top})/({'*'.join(poles) or 1})"


def random_options(chance):
    family = chance.choice([*STANDARD, *["custom"] * 8])
    shape = {"order": chance.randint(1, 9)}
    shape = {"characteristic": random_function(chance)} if family == "custom" else shape
    return shape | {
        "family": family,
        "amax": chance.choice([0.01, 0.5, 2, 6]),
        "stopband": chance.choice([1.02, 1.3, 2, 2.5]),
        **chance.choice([{"realize": "none"}, {"realize": "none"}, {"rs": 0}, {}]),
    }


@pytest.mark.parametrize("seed", range(80))
def test_bands_sampled_densely_keep_their_figures(seed):
    """From the poles and zeros, which the search for extrema never sees."""
    chance, result = random.Random(seed), None
    while result is None:
        try:
            result = design(**random_options(chance), normalize="edge")
        except (UnrealisableError, ValueError) as error:
            assert isinstance(error, SymfilterError)
    poles, zeros = ([complex(root) for root in roots] for roots in (result.poles, result.zeros))
    gain = float(result.numerator[-1])

    def loss(w):
        below, above = (abs(np.subtract.outer(1j * w, roots)).prod(-1) for roots in (poles, zeros))
        return 20 * np.log10(below / np.where(above, gain * above, 1e-300))

    grid, edge = np.arange(1, 3001) / 3000, float(result.stop_edge)
    passed, stopped = loss(np.append(0, grid)), loss(edge / np.append(1e-6, grid))
    assert -1e-8 < float(result.amax) - passed.max() < 1e-3
    assert -1e-8 < stopped.min() - float(result.amin) < 1e-3
    assert -1e-8 < min(passed.min(), loss(1 + 2 * grid).min()) < 0.3
    half = float(result.half_power[0])
    assert loss(half) == pytest.approx(3.0102999566, abs=1e-6)
    assert len(set(loss(half / grid[:-1]) > 3.0102999566)) == 1
