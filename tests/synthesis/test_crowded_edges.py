"""Elliptic filters whose zeros and poles crowd at the band's edge."""

import mpmath
import pytest
from judges import circuit_gain, mp

from symfilter import design
from symfilter.algebra.precision import WorkingPrecision
from symfilter.families import elliptic

STEEP = {"family": "elliptic", "amax": "0.1", "amin": 70}


@pytest.mark.parametrize("order", [21, 44, 45])
@pytest.mark.parametrize(
    "ends", [{}, {"rs": 0}, {"rl": "inf"}, {"rs": 3}, {"rs": 3, "zeros": "right"}], ids=str
)
def test_the_ladder_keeps_both_edges(order, ends):
    result = design(order=order, **STEEP, **ends)
    assert result.stop_edge < 1.005
    with mpmath.workdps(120):
        passed, stopped = (
            -20 * mpmath.log10(abs(circuit_gain(result.ladder, omega)))
            for omega in (1, mp(result.stop_edge))
        )
        assert abs(stopped - passed - (70 - mpmath.mpf("0.1"))) < 1e-60


@pytest.mark.parametrize(("order", "form"), [(7, "a"), (8, "a"), (8, "b"), (8, "c"), (20, "c")])
def test_jacobis_functions_give_the_proved_poles(order, form):
    result = design(order=order, form=form, realize="none", **STEEP)
    approximation = result.approximation
    with WorkingPrecision(300):
        near = approximation.near_roots(1 / approximation.edge_loss.sqrt(), 300)
        for pole, s in zip(result.prototype.roots, near, strict=True):
            assert s.rel_accuracy_bits() > 200
            assert s.real.overlaps(pole.re.ball(300)) and s.imag.overlaps(pole.im.ball(300))


@pytest.mark.parametrize(
    "spoilt", [lambda roots: roots[::-1], lambda roots: [s * (1 + 1e-9) for s in roots]]
)
def test_no_digit_rests_on_those_starts(monkeypatch, spoilt):
    def poles():
        return [pole.re.decimal(200) for pole in design(order=41, realize="none", **STEEP).poles]

    expected, near_roots, asked = poles(), elliptic._near_roots, []

    def misleading(*given):
        asked.append(given)
        return spoilt(near_roots(*given))

    monkeypatch.setattr(elliptic, "_near_roots", misleading)
    assert poles() == expected and asked
