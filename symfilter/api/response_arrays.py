"""Responses over many frequencies, and in time. NumPy is loaded only for an array."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from symfilter.designer.responses import Response
from symfilter.designer.transients import transient, until_settled
from symfilter.errors import InputError
from symfilter.realize.sections import Transfer

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray


def frequencies_in(given: Any) -> tuple[list[Any], tuple[int, ...]]:
    """Each of them, and the shape of their array, which is empty for a single one."""
    if hasattr(given, "flat"):
        return list(given.flat), tuple(given.shape)
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [given], ()
    listed = list(given)
    return listed, (len(listed),)


def _column(name: str) -> Any:
    def floats(self: Responses) -> NDArray[float64]:
        import numpy

        values = (getattr(each, name) for each in self)
        return numpy.reshape([numpy.inf if x is None else float(x) for x in values], self.shape)

    return property(floats)


class Responses(tuple[Response, ...]):
    """A certified `Response` for each frequency. Each of their members is also an array of floats,
    in which the attenuation at a zero is infinite."""

    shape: tuple[int, ...]

    def __new__(cls, responses: Sequence[Response], shape: tuple[int, ...] = ()) -> Responses:
        made = super().__new__(cls, responses)
        made.shape = shape
        return made

    frequency: NDArray[float64] = _column("frequency")
    gain: NDArray[float64] = _column("gain")
    attenuation: NDArray[float64] = _column("attenuation")
    phase: NDArray[float64] = _column("phase")
    group_delay: NDArray[float64] = _column("group_delay")

    def __repr__(self) -> str:
        return f"<responses at {len(self)} frequencies>"


class TimeResponse(NamedTuple):
    times: NDArray[float64]
    values: NDArray[float64]

    @staticmethod
    def of(transfer: Transfer, times: Iterable[float] | None, is_step: bool) -> TimeResponse:
        import numpy

        given = until_settled(transfer) if times is None else times
        try:
            seconds = numpy.array(given if hasattr(given, "__float__") else list(given), float)
        except (TypeError, ValueError):
            seconds = numpy.array(numpy.nan)
        if not numpy.isfinite(seconds).all():
            raise InputError("the times must be finite numbers, in seconds")
        values = transient(transfer, seconds.ravel().tolist(), is_step)
        return TimeResponse(seconds, numpy.reshape(values, seconds.shape))
