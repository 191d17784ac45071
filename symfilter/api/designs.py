"""`design` and `derive`. Writers other than of text and data are imported when first used."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partialmethod
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, SupportsFloat, TypeVar, cast, overload

from symfilter.api.documents import Derivation, Layout
from symfilter.api.response_arrays import Responses, TimeResponse, frequencies_in
from symfilter.api.signatures import taking
from symfilter.cached import cached_property
from symfilter.derivation.design_report import exact_results, report, title_of
from symfilter.derivation.listings import UNITS
from symfilter.derivation.prefixes import with_prefixes
from symfilter.designer.advice import tried_advice, warn_about
from symfilter.designer.responses import Response
from symfilter.designer.result import Filter
from symfilter.designer.specification import read_specification
from symfilter.designer.symbols import Names, names_in, sampled, with_values
from symfilter.errors import InputError
from symfilter.limits import MAX_LISTED_LADDERS
from symfilter.notation.numbers import Number
from symfilter.notation.steps import Equation, Series, Stage
from symfilter.notation.telling import told
from symfilter.options import DeriveOptions, DesignOptions
from symfilter.render.design_data import design_csv, design_json
from symfilter.render.files import write_whole
from symfilter.render.text import text_document
from symfilter.synthesis.circuit import Ladder

if TYPE_CHECKING:
    from symfilter.designer.forms import ExactForms

F = TypeVar("F", bound=Filter)


def _exact_forms(design: Filter) -> ExactForms:
    from symfilter.designer.forms import ExactForms  # loads SymPy

    return ExactForms(design)


class Design(Filter):
    """A finished design. Each `to_` method can add the response `at` some frequencies, and
    `all_ladders` that have this response."""

    @cached_property
    def exact(self) -> ExactForms:
        """The results as formulas, with the chain of `definitions` that they use."""
        return _exact_forms(self)

    def _extras(
        self, at: Sequence[Number], all_ladders: bool
    ) -> tuple[list[Response], list[Ladder]]:
        if (
            all_ladders
            and len(list(islice(self._syntheses(), MAX_LISTED_LADDERS + 1))) > MAX_LISTED_LADDERS
        ):
            raise InputError(
                f"this response has more than {MAX_LISTED_LADDERS} distinct ladders, too many to "
                "list: pick one with --first and --zeros, or iterate over Design.ladders()"
            )
        responses = list(map(self.response_at, frequencies_in(at)[0]))
        return responses, list(self.ladders() if all_ladders else ())

    @overload
    def response(self, frequency: Number) -> Response: ...  # type: ignore[overload-overlap]
    @overload
    def response(self, frequency: Iterable[SupportsFloat | str]) -> Responses: ...
    def response(self, frequency: Any) -> Response | Responses:
        """At a frequency such as 0.5 (rad/s) or "2kHz", or at each of an array of them."""
        frequencies, shape = frequencies_in(frequency)
        found = list(map(self.response_at, frequencies))
        return Responses(found, shape) if shape else found[0]

    def step(self, times: Iterable[float] | None = None) -> TimeResponse:
        """The step response of H(s), in floats, at these seconds or until it has settled."""
        return TimeResponse.of(self.transfer, times, is_step=True)

    def impulse(self, times: Iterable[float] | None = None) -> TimeResponse:
        """The same for an impulse, without the δ(t) that passes where H(∞) is not 0."""
        return TimeResponse.of(self.transfer, times, is_step=False)

    def to_scipy(self) -> Any:
        """H(s) of the filter itself, in rad/s, as a `scipy.signal.ZerosPolesGain`."""
        from symfilter.render.libraries import scipy_system

        return scipy_system(self.transfer)

    def to_sympy(self, *, exact: bool = False) -> Any:
        """The same as a product of sections in the symbol s, in floats of `digits` digits."""
        from symfilter.render.libraries import sympy_function

        return sympy_function(self.transfer, None if exact else self.digits)

    def to_lcapy(self) -> str:
        """A netlist for `lcapy.Circuit`, whose H(s) is its `transfer("in", 0, "out", 0)`."""
        from symfilter.render.simulators import lcapy_netlist

        return lcapy_netlist(self)

    def to_text(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        stages = report(self, *self._extras(at, all_ladders))
        return text_document(title_of(self), stages, self.digits, numbered=False)

    def to_latex(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        from symfilter.render.latex import latex_document

        stages = report(self, *self._extras(at, all_ladders))
        return latex_document(title_of(self), stages, self.digits)

    def to_json(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        return design_json(self, *self._extras(at, all_ladders))

    def to_csv(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        return design_csv(self, *self._extras(at, all_ladders))

    def to_spice(self) -> str:
        from symfilter.render.simulators import spice_deck

        return spice_deck(self)

    def to_touchstone(self) -> str:
        from symfilter.render.simulators import touchstone

        return touchstone(self)

    def to_svg(self) -> str:
        """The microstrip layout, to scale."""
        from symfilter.render.layout import layout_svg

        if self.microstrip is None:
            raise InputError("a layout needs --realize stepped or --realize stubs")
        return layout_svg(self.microstrip)

    def plot(self, path: str | Path, *, kind: str = "all") -> Path:
        """Write a .png, .svg or .pdf of the attenuation, passband, delay or poles; all four; or the
        step or impulse response."""
        from symfilter.render.plots import design_plot, picture_format

        return write_whole(path, design_plot(self, picture_format(path), kind))

    def schematic(self, path: str | Path) -> Path:
        """Draw the circuit with its values, to a .svg, .png or .pdf. It needs no TeX."""
        from symfilter.render.figures import schematic_file
        from symfilter.render.plots import picture_format

        return write_whole(path, schematic_file(self, picture_format(path)))

    def __str__(self) -> str:
        return self.to_text()

    def _repr_latex_(self) -> str:
        from symfilter.render.latex import for_notebook

        equations = [
            Equation("", "H(s)", "Z(s)/E(s)"),
            Equation("", "Z(s)", result=Series(self.numerator)),
            Equation("", "E(s)", result=Series(self.denominator)),
            *(
                Equation("", part.symbol, result=part.value, unit=UNITS[part.kind])
                for part in (self.circuit.elements if self.circuit else ())
            ),
        ]
        (stage,) = with_prefixes(self, [Stage("", equations)])
        return for_notebook([x for x in stage.items if isinstance(x, Equation)], self.digits)


class SymbolicDesign:
    """A design in users' symbols. Its results are the formulas of `exact`."""

    def __init__(self, sample: Design, options: DesignOptions, names: Names) -> None:
        self._options, self._names = options, names
        # It computes at a sample of the symbols, whose digits must never leave it.
        self._sample = sample
        self.family, self.order, self.notes = sample.family, sample.order, sample.notes

    @property
    def exact(self) -> ExactForms:
        return self._sample.exact

    def at(self, **values: Number) -> Design:
        """The same design with a number for each symbol."""
        wanted = dict.fromkeys(name for names in self._names.values() for name, _ in names)
        if values.keys() != wanted.keys():
            raise InputError(f"give a number for each of {', '.join(wanted)}, and for nothing else")
        options = with_values(self._options, self._names, values)
        if names_in(options):
            raise InputError("a symbol needs a number here: for another name, make a new design")
        return Design.meeting(read_specification(options))

    def _shown(self, form: str, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        if frequencies_in(at)[0] or all_ladders:
            self._needs_numbers()
        return str(getattr(self._sample, f"to_{form}")())

    to_text, to_latex = partialmethod(_shown, "text"), partialmethod(_shown, "latex")
    to_json, to_csv = partialmethod(_shown, "json"), partialmethod(_shown, "csv")

    def _needs_numbers(self, *_: Any, **__: Any) -> NoReturn:
        names = ", ".join(map(str, self.exact.symbols))
        raise InputError(
            f"responses, plots, other ladders and files for simulators need numbers, and this "
            f"design has the symbols {names}: give numbers, or in Python call at()"
        )

    to_spice = to_lcapy = to_touchstone = to_svg = to_scipy = to_sympy = _needs_numbers
    plot = response = step = impulse = ladders = _needs_numbers

    def schematic(self, path: str | Path) -> Path:
        return self._sample.schematic(path)

    def __repr__(self) -> str:
        return f"{repr(self._sample)[:-1]} in {', '.join(map(str, self.exact.symbols))}>"

    def __str__(self) -> str:
        return self.to_text()

    def _repr_latex_(self) -> str:
        from symfilter.render.latex import for_notebook

        results = exact_results(self._sample, self.exact)
        lines = told(self.exact.chain, self.exact.definitions_for(*results.values()))
        equations = [each for each in lines if isinstance(each, Equation)]
        return for_notebook(
            [*equations, *(Equation("", n, exact=x) for n, x in results.items())],
            self._sample.digits,
        )


@dataclass(frozen=True)
class _Derived(DeriveOptions, DesignOptions):
    pass


def _built(kind: type[F], options: DesignOptions, names: Names) -> F:
    warn_about(options, 5)
    if names:
        return sampled(kind, options, names)
    with tried_advice(options):
        return kind.meeting(read_specification(options))


@taking(DesignOptions)
def design(options: DesignOptions) -> Design:
    """Design a filter. If an option has a name for its value, the result is a `SymbolicDesign`.

    >>> design("pascal", order=7, amax=3).ladder.elements[0].value.decimal(10)
    '1.621082794'
    """
    built = _built(Design, options, names := names_in(options))
    return cast(Design, SymbolicDesign(built, options, names)) if names else built


@taking(_Derived)
def derive(options: _Derived) -> Derivation:
    """Derive a design step by step."""
    from symfilter.derivation.design_stages import derivation_of  # loads SymPy

    result = _built(Filter, options, names_in(options))
    layout = Layout.of(options, result.digits)
    stages = derivation_of(result, layout.is_brief, layout.working_digits, bool(options.exact))
    return layout.document(title_of(result), stages, result.digits)
