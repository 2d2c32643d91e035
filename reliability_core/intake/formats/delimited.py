"""CSV, TSV, pasted tables and plain text."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from reliability_core.intake import limits
from reliability_core.intake.formats.separator import SEPARATORS, separator_of, split_line
from reliability_core.intake.grid import Sheet, check_size, sheet_of_text

_DECLARED = re.compile(r'\A"?sep=([\t;|,])"?[\t;,]*$', re.IGNORECASE | re.MULTILINE)
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_GAP = re.compile(r"\s{2,}")


def read_delimited(text: str, encoding: str | None, separator: str | None) -> Sheet:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "```" in text:
        text = _FENCE.sub("", text)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
        separator = separator or next(name for name, sign in SEPARATORS.items() if sign == declared[1])
    sample = [line for line in text.lstrip()[:100_000].split("\n")[:300] if line.strip(" \t;,|")]
    separator = separator or separator_of(sample)
    if separator in SEPARATORS:
        try:
            sheet = _collect(_records(text, SEPARATORS[separator]))
        except csv.Error:
            sheet = _collect(_lines(text, SEPARATORS[separator]))
    elif separator == "space":
        aligned = sum(bool(_GAP.search(line.strip())) for line in sample) > 0.8 * len(sample)
        split = _GAP.split if aligned else str.split
        sheet = _collect((at, split(line.strip())) for at, line in enumerate(io.StringIO(text), 1))
    else:
        sheet = _collect((at, [line.strip().strip('"')]) for at, line in enumerate(io.StringIO(text), 1))
    return replace(sheet, encoding=encoding, separator=separator)


def _collect(numbered: Iterator[tuple[int, list[str]]]) -> Sheet:
    cells: list[str] = []
    widths, numbers, widest = [], [], limits.LIMITS["columns"]
    for number, record in numbered:
        if not any(record):
            continue
        if len(record) > widest:
            limits.check("columns", len(record) - record.count(""))
            while not record[-1]:
                record.pop()
        cells += record
        widths.append(len(record))
        numbers.append(number)
        if not len(widths) % 4096:
            check_size(len(widths) - 4096, 1)
            limits.check("cells", len(cells))
    return sheet_of_text(cells, widths, numbers)


def _records(text: str, sign: str) -> Iterator[tuple[int, list[str]]]:
    """Rows as a spreadsheet numbers them. Raises csv.Error where a stray quote would swallow other rows."""
    reader = csv.reader(io.StringIO(text), delimiter=sign, skipinitialspace=True)
    line = 0
    for number, record in enumerate(reader, 1):
        if reader.line_num > line + 1:
            inside = max(record, key=lambda cell: cell.count("\n")).split("\n")
            like_rows = sum(sign in part and bool(re.search(r"\d", part)) for part in inside[1:])
            unclosed = inside[-1] == "" or len(inside) > 20
            if like_rows and (unclosed or inside[1].count(sign) >= len(record) - 1 or len(inside) > 3):
                raise csv.Error
        line = reader.line_num
        yield number, record


def _lines(text: str, sign: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(io.StringIO(text), 1):
        yield number, split_line(line.rstrip("\n"), sign)
