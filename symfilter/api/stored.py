"""`load`: a JSON result of any release, opened again."""

import json
import re
import warnings
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from symfilter.errors import InputError, InputWarning
from symfilter.limits import MAX_PACKED_BYTES
from symfilter.notation.expression import UNSIGNED_NUMBER
from symfilter.render.design_data import SCHEMA
from symfilter.tables.reading.source import Readable, Source

# The keys by which each command's result is known. Releases only add keys.
_COMMANDS = {
    "design": {"family", "band", "poles"},
    "poles": {"family", "poles"},
    "synthesize": {"form", "ladder"},
    "table": {"columns", "rows"},
    "compare": {"families"},
    "check": {"equations"},
    "verify": {"passed", "tables"},
    "recognize": {"status", "polynomial"},
}
# Text that stays text, though it may look like a number.
_WORDS = {"printed", "should_be", "column", "columns", "title", "file", "sheet", "latex", "exact"}


def _opened(value: Any, key: str) -> Any:
    if isinstance(value, dict):
        return Record(value)
    if isinstance(value, list):
        return tuple(_opened(each, key) for each in value)
    is_number = isinstance(value, str) and re.fullmatch(f"-?{UNSIGNED_NUMBER}|inf", value)
    return Decimal(value) if is_number and key not in _WORDS else value


class Record(Mapping[str, Any]):
    """A JSON object. By key it is as stored. As members, numbers are `Decimal`s with the stored
    digits, lists are tuples, and objects are records."""

    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data

    def __getitem__(self, key: str) -> Any:
        return self._data[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._data:
            raise AttributeError(f"no {name!r} was stored here")
        return _opened(self._data[name], name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._data]

    def __repr__(self) -> str:
        return repr(self._data)


class Stored(Record):
    """All that a `command` wrote. Nothing is computed again."""

    def __init__(self, data: dict[str, Any], command: str) -> None:
        super().__init__(data)
        self.command = command

    def to_json(self) -> str:
        return json.dumps(self._data, indent=2) + "\n"

    def __repr__(self) -> str:
        return f"<stored result of {self.command}: {', '.join(self)}>"

    def _repr_markdown_(self) -> str:
        from symfilter.render.markdown import data_tables

        return "\n\n".join([f"### A stored result of {self.command}", *data_tables(self._data)])


def load(source: Readable) -> Stored:
    """Open a JSON result, from a path, an open file, bytes or its text."""
    is_text = isinstance(source, str) and source.lstrip().startswith("{")
    opened = Source.read(f"{source!s}\n" if is_text else source, most=MAX_PACKED_BYTES)
    try:
        data = json.loads(opened.text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{opened.name} is not JSON: {error}") from None
    keys = data.keys() if isinstance(data, dict) else set()
    if "schema" in keys and (schema := data["schema"]) != SCHEMA:
        if not isinstance(schema, int):
            raise InputError(
                f"{opened.name} has been edited: its schema must be a bare whole number"
            )
        raise InputError(
            f"{opened.name} has the schema {schema}, and this release reads {SCHEMA}: upgrade "
            "symfilter"
        )
    for command, needed in _COMMANDS.items():
        if needed | {"schema"} <= keys:
            if not opened.encoding.startswith("utf"):
                warnings.warn(
                    f"{opened.name} is not UTF-8, so its words were read as {opened.encoding} and "
                    "may be garbled. Its numbers are as stored",
                    InputWarning,
                    stacklevel=2,
                )
            return Stored(data, command)
    raise InputError(f"{opened.name} is not a result that symfilter wrote with --format json")
