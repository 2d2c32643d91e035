"""The report as an Excel workbook: a sheet for each section, with real numbers and native charts."""

import io
import math
import textwrap
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from reliability_core import __version__
from reliability_core.presentation.export import sheet_name, write_cell, write_table
from reliability_core.presentation.report.contents import Report
from reliability_core.presentation.report.native import HEIGHT_CM, ChartData, native_chart
from reliability_core.presentation.report.plots import plots_of
from reliability_core.presentation.section import Block, Caution, Chart, Heading
from reliability_core.presentation.table import Table
from reliability_core.presentation.text import Text

# Widths are in characters, and heights in points.
_TEXT_WIDTH, _WIDEST_UPRIGHT = 120, 190
_NARROWEST, _FIRST_COLUMN, _OTHER_COLUMNS = 20, 44, 26
_CHARACTER, _LINE, _TALLEST_ROW = 5.25, 15, 409
_CHART_ROWS = math.ceil(HEIGHT_CM / 2.54 * 72 / _LINE) + 2
_LONG_TABLE = 80
_GREY, _CAUTION = "59636E", PatternFill("solid", fgColor="FDF6E6")


def to_xlsx(report: Report) -> bytes:
    text, book = report.text, Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = f"Motorlife {__version__}"
    data = ChartData(book.create_sheet(text("report.chart_data")))
    methods: list[Block] = []
    for section in report.methods:
        methods += [Heading(section.title), *section.methods]
    parts = [(section.title, section.blocks) for section in report.sections]
    for at, (title, blocks) in enumerate([*parts, (text("report.methods"), [*methods, *report.origin])]):
        sheet = _Sheet(book.create_sheet(sheet_name(title)), text, data)
        sheet.paragraph(title if at else report.title, size=16, bold=True)
        for words in () if at else report.origin:
            sheet.paragraph(words, color=_GREY)
        # Sheets get copied out one at a time, so each carries the cautions.
        for block in (*map(Caution, report.cautions), *blocks):
            sheet.add(block)
        sheet.finish()
    book.move_sheet(data.sheet, len(book.worksheets) - 1)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


class _Sheet:
    """Lays blocks out from the top down."""

    def __init__(self, sheet: Worksheet, text: Text, data: ChartData) -> None:
        self._sheet, self._text, self._data, self._row = sheet, text, data, 1
        self._paragraphs: list[Any] = []
        self._table_rows: list[tuple[Any, ...]] = []
        self._kept_together: dict[int, int] = {}
        """How many rows, from a chart's or a heading's first, must share a page."""

    def add(self, block: Block) -> None:
        if isinstance(block, str):
            self.paragraph(block)
        elif isinstance(block, Heading):
            self._row += 1
            self.paragraph(block.words, size=13, bold=True, color="1C74B0")
        elif isinstance(block, Caution):
            self.paragraph(block.words).fill = _CAUTION
        elif isinstance(block, Chart):
            self._chart(block)
        else:
            self._table(block)

    def paragraph(self, words: str, size: int = 11, **font: Any) -> Any:
        cell = write_cell(self._sheet, self._row, 1, words)
        cell.alignment, cell.font = Alignment(vertical="top", wrap_text=True), Font("Calibri", size, **font)
        self._paragraphs.append(cell)
        if cell.font.b:
            self._kept_together[self._row] = 8
        self._row += 1
        return cell

    def finish(self) -> None:
        """Size the rows, now that the tables have settled the columns. Spreadsheets do not on opening."""
        sheet = self._sheet
        widths: list[float] = []
        while sum(widths) < _TEXT_WIDTH or len(widths) < sheet.max_column:
            column = sheet.column_dimensions[get_column_letter(len(widths) + 1)]
            column.width = min(max(column.width, _NARROWEST), _OTHER_COLUMNS if widths else _FIRST_COLUMN)
            widths.append(column.width)
        span = next(count for count in range(1, len(widths) + 1) if sum(widths[:count]) >= _TEXT_WIDTH)
        heights = dict.fromkeys(range(1, self._row), float(_LINE))
        for cell in self._paragraphs:
            sheet.merge_cells(start_row=cell.row, end_row=cell.row, start_column=1, end_column=span)
            heights[cell.row] = _height(cell, sum(widths[:span])) + 4
        for row in self._table_rows:
            rooms, last = widths[: len(row)], row[-1]
            if last.alignment.horizontal == "left" and len(row) < span:  # Remarks take the room that is left.
                sheet.merge_cells(
                    start_row=last.row, end_row=last.row, start_column=len(row), end_column=span
                )
                rooms[-1] = sum(widths[len(row) - 1 : span])
            heights[last.row] = max(map(_height, row, rooms))
        for number, height in heights.items():
            sheet.row_dimensions[number].height = min(height, _TALLEST_ROW)
        sheet.sheet_view.showGridLines = False
        self._break_pages(heights, _fit_to_paper(sheet, sum(widths)))

    def _break_pages(self, heights: dict[int, float], page: float) -> None:
        used = 0.0
        for number, height in heights.items():
            if used + max(self._kept_together.get(number, 0) * _LINE, height) > page:
                self._sheet.row_breaks.append(Break(number - 1))
                used = 0
            used += height

    def _chart(self, chart: Chart) -> None:
        plots = plots_of(chart.figure)
        if not plots:
            self.paragraph(f"{chart.title}. {self._text('report.chart_elsewhere')}", italic=True)
        for plot in plots:
            self._sheet.add_chart(native_chart(chart.title, plot, self._data), f"A{self._row + 1}")
            self._kept_together[self._row] = _CHART_ROWS
            self._row += _CHART_ROWS

    def _table(self, table: Table) -> None:
        self._row += 1
        self.paragraph(table.title, bold=True)
        flat = Table(table.title, table.columns, table.rows).flat(self._text)
        if len(flat.rows) > _LONG_TABLE:  # It would bury what follows it.
            name = _on_own_sheet(self._sheet.parent, flat, self._text)
            self.paragraph(self._text("report.own_sheet", rows=len(flat.rows), sheet=name))
        else:
            top, self._row = self._row, write_table(self._sheet, self._row, flat, self._text)
            for row in self._sheet.iter_rows(top, self._row - 1, 1, len(flat.columns)):
                self._table_rows.append(row)
                for cell, column in zip(row, flat.columns, strict=True):
                    _align(cell, column.numeric, header=cell.row == top)
        if table.caption:
            self.paragraph(table.caption, italic=True, color=_GREY)
        self._row += 1


def _on_own_sheet(book: Any, table: Table, text: Text) -> str:
    sheet = book.create_sheet(sheet_name(table.title))
    write_table(sheet, 1, table, text)
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions
    widths = [sheet.column_dimensions[cell.column_letter].width for cell in sheet[1]]
    for cell, column in zip(sheet[1], table.columns, strict=True):
        _align(cell, column.numeric, header=True)
    sheet.row_dimensions[1].height = max(map(_height, sheet[1], widths))
    _fit_to_paper(sheet, sum(widths))
    return str(sheet.title)


def _align(cell: Any, numeric: bool, *, header: bool) -> None:
    indent = int(not numeric and cell.column > 1)
    cell.alignment = Alignment("right" if numeric else "left", "top", wrap_text=True, indent=indent)
    if header:
        cell.font = Font("Calibri", 11, bold=True)


def _height(cell: Any, width: float) -> float:
    if not isinstance(cell.value, str):
        return _LINE
    scale = cell.font.sz / 11
    fits = max(int(width / scale / (1.12 if cell.font.b else 1.0)) - 1, 1)
    lines = sum(len(textwrap.wrap(line, fits)) or 1 for line in cell.value.split("\n"))
    return float(lines * _LINE * scale)


def _fit_to_paper(sheet: Any, width: float) -> float:
    """Print one A4 page wide; returns how much of the sheet's height a page then takes."""
    upright = width <= _WIDEST_UPRIGHT
    sheet.page_margins = PageMargins(0.5, 0.5, 0.5, 0.5)
    sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
    sheet.page_setup.orientation = "portrait" if upright else "landscape"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return width * _CHARACTER * (1.4 if upright else 0.65)
