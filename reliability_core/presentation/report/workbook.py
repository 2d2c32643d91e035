"""The report as an Excel workbook: a sheet for each section, with real numbers and native charts."""

import io
import math
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from reliability_core import __version__
from reliability_core.presentation.export import sheet_name, write_cell, write_table
from reliability_core.presentation.report.contents import Report
from reliability_core.presentation.report.native import HEIGHT_CM, ChartData, native_chart
from reliability_core.presentation.report.plots import plots_of
from reliability_core.presentation.section import Block, Caution, Chart, Heading
from reliability_core.presentation.table import Table
from reliability_core.presentation.text import Text

_TEXT_WIDTH = 115  # In characters.
_LINE_POINTS, _TALLEST_ROW = 15, 409
_LONG_TABLE = 60
_CAUTION = PatternFill("solid", fgColor="FDF6E6")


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
        sheet.paragraph(title if at else report.title, Font(size=16, bold=True))
        for words in () if at else report.origin:
            sheet.paragraph(words, Font(color="59636E"))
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

    def add(self, block: Block) -> None:
        if isinstance(block, str):
            self.paragraph(block)
        elif isinstance(block, Heading):
            self._row += 1
            self.paragraph(block.words, Font(size=13, bold=True, color="1C74B0"))
        elif isinstance(block, Caution):
            self.paragraph(block.words).fill = _CAUTION
        elif isinstance(block, Chart):
            self._chart(block)
        else:
            self._table(block)

    def paragraph(self, words: str, font: Font | None = None) -> Any:
        cell = write_cell(self._sheet, self._row, 1, words)
        cell.alignment = Alignment(vertical="top", wrap_text=True)
        if font is not None:
            cell.font = Font("Calibri", font.sz or 11, font.b, font.i, color=font.color)
        self._paragraphs.append(cell)
        self._row += 1
        return cell

    def finish(self) -> None:
        """Spread paragraphs over the columns, whose widths the tables have now settled."""
        sheet, last, width = self._sheet, 0, 0.0
        while width < _TEXT_WIDTH:
            last += 1
            width += sheet.column_dimensions[get_column_letter(last)].width
        for cell in self._paragraphs:
            sheet.merge_cells(start_row=cell.row, end_row=cell.row, start_column=1, end_column=last)
            # Excel does not fit a row's height to merged cells.
            scale = cell.font.sz / 11
            lines = sum(math.ceil(len(line) * 1.1 * scale / width) for line in cell.value.split("\n"))
            sheet.row_dimensions[cell.row].height = min(lines * _LINE_POINTS * scale + 4, _TALLEST_ROW)
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True

    def _chart(self, chart: Chart) -> None:
        plots = plots_of(chart.figure)
        if not plots:
            self.paragraph(f"{chart.title}. {self._text('report.chart_elsewhere')}", Font(italic=True))
        for plot in plots:
            self._sheet.add_chart(native_chart(chart.title, plot, self._data), f"A{self._row + 1}")
            self._row += math.ceil(HEIGHT_CM / 2.54 * 72 / _LINE_POINTS) + 2

    def _table(self, table: Table) -> None:
        self._row += 1
        self.paragraph(table.title, Font(bold=True))
        bare = Table(table.title, table.columns, table.rows)
        if len(table.rows) > _LONG_TABLE:  # It would bury what follows it.
            apart = self._sheet.parent.create_sheet(sheet_name(table.title))
            write_table(apart, 1, bare, self._text)
            apart.freeze_panes, apart.auto_filter.ref = "A2", apart.dimensions
            self.paragraph(self._text("report.own_sheet", rows=len(table.rows), sheet=apart.title))
        else:
            top, self._row = self._row, write_table(self._sheet, self._row, bare, self._text)
            for row in self._sheet.iter_rows(top + 1, self._row - 1, 1, self._sheet.max_column):
                for cell in row:
                    cell.alignment = Alignment(vertical="top", wrap_text=cell.data_type == "s")
        if table.caption:
            self.paragraph(table.caption, Font(italic=True, color="59636E"))
        self._row += 1
