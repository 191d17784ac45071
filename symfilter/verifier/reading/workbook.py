"""Excel workbooks, read as their cells are displayed."""

import io
import re
import warnings
import zipfile
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from symfilter.errors import InputError
from symfilter.limits import MAX_FILE_BYTES, MAX_TABLE_CELLS
from symfilter.verifier.reading.cells import Cell, Line


def open_workbook(data: bytes, **how: bool) -> Any:
    import openpyxl

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > 5 * MAX_FILE_BYTES:
            raise ValueError(f"it unpacks to more than {5 * MAX_FILE_BYTES:,} bytes")
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(data), **how)
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(f"this archive is not a usable xlsx workbook: {error}") from None


def read_workbook(data: bytes) -> list[Line]:
    lines = []
    for index, sheet in enumerate(open_workbook(data, data_only=True).worksheets):
        if sheet.max_row * sheet.max_column > 10 * MAX_TABLE_CELLS:
            raise InputError(
                f"sheet {sheet.title!r} is past the limit of {MAX_TABLE_CELLS:,} cells"
            )
        lines.append(Line.title(1, sheet.title))
        for row in sheet.iter_rows():
            cells = [Cell(_displayed(c), c.row, (index, c.row, c.column)) for c in row]
            lines.append(Line.of(row[0].row, cells))
    return lines


def _displayed(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    number = Decimal(repr(value))
    places = re.match(r"[#,0]*0(?:\.(0+))?(E)?(?![.#])", cell.number_format)
    if not places or not number.is_finite():
        return f"{value:.15g}"  # Excel shows no more
    last = (number.adjusted() if places[2] else 0) - len(places[1] or "")
    return str(number.quantize(Decimal(f"1e{last}"), ROUND_HALF_UP, Context(prec=400)))
