"""Correct rounding of rationals and balls to significant digits. Ties go to the even digit."""

import math
from decimal import Decimal
from fractions import Fraction

from flint import arb, fmpq, fmpz

from symfilter.algebra.precision import Undecided, WorkingPrecision

_TEN = fmpq(10)


class NearBoundary(Undecided):
    """The ball holds `boundary`, which is zero or halfway between two roundings."""

    def __init__(self, boundary: fmpq) -> None:
        self.boundary = boundary


def power_of_ten(exponent: int) -> fmpq:
    return _TEN**exponent


def rational_of(number: Decimal) -> fmpq:
    """The exact value. Goes through FLINT, as Python limits the length of an integer's text."""
    mantissa, _, exponent = f"{number:e}".partition("e")
    whole, _, fraction = mantissa.partition(".")
    return fmpz(whole + fraction) * power_of_ten(int(exponent) - len(fraction))


def round_rational(value: fmpq, digits: int) -> Decimal:
    """Round to `digits` digits; a value that needs fewer is written with just those."""
    if value == 0:
        return Decimal(0)
    size = abs(value)
    exponent = math.floor((size.p.bit_length() - size.q.bit_length() - 1) * math.log10(2)) - 1
    while size >= power_of_ten(exponent + 1):
        exponent += 1
    place = exponent - digits + 1
    scaled = size / power_of_ten(place)
    if scaled.q == 1:
        spare = len(str(scaled.p)) - len(str(scaled.p).rstrip("0"))
        dropped = max(0, min(spare, -place))
        return _decimal(value < 0, scaled.p // fmpz(10) ** dropped, place + dropped, digits)
    raised = scaled + fmpq(1, 2)
    nearest = raised.floor()
    if raised.q == 1 and nearest % 2:
        nearest -= 1
    return _decimal(value < 0, nearest, place, digits)


def round_ball(ball: arb, digits: int) -> Decimal:
    """The rounding that every point of the ball shares."""
    sign, size = sign_of_ball(ball), abs(ball)
    with WorkingPrecision(64):
        exponent = math.floor(float(size.mid().log()) / math.log(10) - 1e-6)
    place = exponent - digits + 1
    scaled = size * _ball_power_of_ten(-place)
    if not scaled.rad() < 0.01:
        raise Undecided
    if scaled > _ball_power_of_ten(digits):
        place += 1
        scaled /= 10
    nearest = (scaled + 0.5).floor().unique_fmpz()
    if nearest is None:
        below = scaled.floor().unique_fmpz()
        if below is None:
            raise Undecided
        raise NearBoundary((below + fmpq(1, 2)) * power_of_ten(place) * sign)
    return _decimal(sign < 0, nearest, place, digits)


def _ball_power_of_ten(exponent: int) -> arb:
    return arb(10) ** exponent


def _decimal(negative: bool, integer: fmpz, place: int, digits: int) -> Decimal:
    text = str(integer)
    if len(text) > digits:  # 9.99 rounded up to 10.0
        text, place = text[:-1], place + 1
    return Decimal(f"{'-' if negative else ''}{text}e{place}")


def decimal_text(number: Decimal) -> str:
    """Positional where that is short and adds no zeros that could pass for digits."""
    if number.adjusted() >= -5 and int(number.as_tuple().exponent) <= 0:
        return format(number, "f")
    return format(number, "e").replace("e+", "e")


def sign_of_ball(ball: arb) -> int:
    if ball > 0 or ball < 0:
        return 1 if ball > 0 else -1
    raise NearBoundary(fmpq(0))


def floor_of_ball(ball: arb) -> fmpz:
    if not ball.rad() < 0.01:
        raise Undecided
    whole = ball.floor().unique_fmpz()
    if whole is None:
        raise NearBoundary((ball.mid().fmpq() + fmpq(1, 2)).floor() * fmpq(1))
    return whole


def nearest_float(value: fmpq) -> float:
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def simplest_behind(rounded: Decimal, digits: int) -> fmpq:
    """The fraction that this is the rounding of, if it has 20 digits fewer; else the decimal."""
    value = Fraction(rounded)
    simple = value.limit_denominator(math.isqrt(10 ** (digits - 20) // (abs(value) or 1)) or 1)
    candidate = fmpq(simple.numerator, simple.denominator)
    return candidate if round_rational(candidate, digits) == rounded else rational_of(rounded)
