"""Tables as CSV and as worksheets. Numbers stay numbers, and users' text never becomes a formula."""

import csv
import io
import math
import numbers
import re
from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING, Any

from reliability_core.presentation.table import Kind, Table, show_cell
from reliability_core.presentation.text import Text

if TYPE_CHECKING:
    from openpyxl.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32767


def defused(words: str) -> str:
    """Text that a spreadsheet opening a CSV file will not run."""
    return f"'{words}" if _FORMULA.match(words) else words


def to_csv(table: Table, text: Text) -> bytes:
    """CSV as the language's Excel opens it: Russian has semicolons and decimal commas."""
    russian = text.language == "ru"

    def written(cell: Any, kind: Kind) -> str:
        if cell is None:
            return ""
        if isinstance(cell, date):
            return cell.strftime("%d.%m.%Y" if russian else "%Y-%m-%d")
        if isinstance(cell, numbers.Real) and kind != "text":
            digits = f"{float(cell) * 100:.10g}%" if kind == "percent" else f"{float(cell):.12g}"
            return digits.replace(".", ",") if russian else digits
        return defused(str(cell))

    flat, out = table.flat(text), io.StringIO()
    writer = csv.writer(out, delimiter=";" if russian else ",")
    writer.writerow(defused(column.header) for column in flat.columns)
    for row in flat.rows:
        writer.writerow(written(cell, column.kind) for cell, column in zip(row, flat.columns, strict=True))
    return out.getvalue().encode("utf-8-sig", errors="replace")


def to_workbook(tables: Iterable[Table], text: Text) -> bytes:
    """An .xlsx file with a sheet for each table."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    for table in tables:
        sheet = book.create_sheet(sheet_name(table.title))
        write_table(sheet, 1, table, text)
        sheet.freeze_panes = "A2"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def sheet_name(title: str) -> str:
    """A title as Excel allows it on a tab, with room for the digit that tells twins apart."""
    return re.sub(r"[\[\]:*?/\\']", " ", _CONTROL.sub("", title))[:29].strip() or "-"


def write_cell(sheet: "Worksheet", row: int, column: int, value: Any, kind: Kind = "text") -> "Cell":
    """Write one value: a number or a date with its format, anything else as literal text."""
    cell: Cell = sheet.cell(row, column)  # type: ignore[assignment]
    if isinstance(value, date):
        cell.value, cell.number_format = date(value.year, value.month, value.day), "dd.mm.yyyy"
    elif isinstance(value, numbers.Real) and kind != "text":
        cell.value, cell.number_format = float(value), _number_format(float(value), kind)
    elif value is not None:
        cell.value = _CONTROL.sub("", str(value))[:_LONGEST_CELL]
        cell.data_type = "s"
        if _FORMULA.match(str(value)):
            cell.quotePrefix = True  # So it stays text when someone edits the cell.
    return cell


def write_table(sheet: "Worksheet", top: int, table: Table, text: Text) -> int:
    """Write the header, rows and caption from row `top`; return the first free row."""
    from openpyxl.styles import Alignment, Font, PatternFill

    flat = table.flat(text)
    for at, column in enumerate(flat.columns):
        header = write_cell(sheet, top, at + 1, column.header)
        header.font, header.fill = Font(bold=True), PatternFill("solid", fgColor="E8EEF4")
        header.alignment = Alignment("right" if column.numeric else "left", "top", wrap_text=True)
        widest = max((len(show_cell(row[at], column.kind, text)) for row in flat.rows[:200]), default=0)
        size = sheet.column_dimensions[header.column_letter]
        size.width = max(size.width, 16, min(widest + 2, 60))
        for below, row in enumerate(flat.rows, start=top + 1):
            write_cell(sheet, below, at + 1, row[at], column.kind)
    free = top + 1 + len(flat.rows)
    if flat.caption:
        write_cell(sheet, free + 1, 1, flat.caption).font = Font(italic=True)
        free += 2
    return free


def _number_format(value: float, kind: Kind) -> str:
    if kind == "percent":
        return "0.00%"
    if kind == "exact":
        return "General"
    if kind == "count" or value == 0 or 1000 <= abs(value) < 1e9:
        return "#,##0"
    if 0.001 <= abs(value) < 1000:
        return "0." + "0" * (3 - math.floor(math.log10(abs(value))))
    return "0.000E+00"
