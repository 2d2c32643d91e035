"""CSV, TSV, pasted tables and plain text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from reliability_core.errors import Note, Refusal
from reliability_core.intake import limits
from reliability_core.intake.cells.headers import describe
from reliability_core.intake.cells.numbers import is_number
from reliability_core.intake.cells.units import unit_named
from reliability_core.intake.cells.vocabulary import component_of
from reliability_core.intake.grid import Sheet, check_size, sheet_of_records
from reliability_core.intake.remarks import Question

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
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
    separator = separator or _separator_of(sample)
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
    records, numbers, cells = [], [], 0
    for number, record in numbered:
        if not any(record):
            continue
        if len(record) > limits.LIMITS["columns"]:
            limits.check("columns", len(record) - record.count(""))
            while not record[-1]:
                record.pop()
        records.append(tuple(record))
        numbers.append(number)
        cells += len(record)
        if not len(records) % 4096:
            check_size(len(records) - 4096, 1)
            limits.check("cells", cells)
    return sheet_of_records(records, numbers)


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
        yield number, _split(line.rstrip("\n"), sign)


def _split(line: str, sign: str) -> list[str]:
    if '"' not in line or line.count('"') % 2:
        return [cell.strip('"') for cell in line.split(sign)]
    try:
        return next(csv.reader([line], delimiter=sign, skipinitialspace=True))
    except csv.Error:
        raise Refusal("intake.not_a_table") from None


def _separator_of(lines: list[str]) -> str:
    lone = [line.strip().strip('"') for line in lines if is_number(line.strip().strip('"'))]
    others = [line for line in lines if not is_number(line.strip().strip('"')) or "\t" in line.strip()]
    with_digits = [line for line in others if re.search(r"\d", line)]
    widths = {name: [len(_split(line, sign)) for line in others] for name, sign in SEPARATORS.items()}
    split = {name: sum(width > 1 for width in counts) for name, counts in widths.items()}
    best = max(("tab", "semicolon", "bar"), key=split.__getitem__)
    even_commas = max(Counter(width for width in widths["comma"] if width > 1).values(), default=0)
    if split[best] and split[best] >= 0.7 * even_commas and split[best] >= 0.25 * len(others):
        return best
    if len(lines) == 1 and len(lines[0].split()) > 2 and all(map(is_number, lines[0].split())):
        return "space"
    if lone and len(lone) >= len(with_digits):
        return _for_lone_numbers(lines, lone)
    tokens = [line.split() for line in with_digits]
    spaced = sum(len(parts) > 1 and any(map(is_number, parts)) for parts in tokens)
    fractions = all(not re.search(r"(?<!\d),|,(?!\d)", line) for line in with_digits)
    if spaced > 0.8 * len(tokens) and (not split["comma"] or (fractions and not _even_header(lines))):
        return "space"
    return "comma" if split["comma"] else "none"


def _even_header(lines: list[str]) -> bool:
    """Whether some line of words has as many commas as the last line."""
    commas = lines[-1].count(",")
    return any(line.count(",") == commas > 0 for line in islice(lines, 20) if not re.search(r"\d", line))


def _for_lone_numbers(lines: list[str], lone: list[str]) -> str:
    """Lines such as "851,2" are one number or two cells; the header tells, or else the digits do."""
    first = next(at for at, line in enumerate(lines) if is_number(line.strip().strip('"')))
    above = [line for line in lines[:first] if not re.match(r"[\s\d.,+]*$", line)]
    header = above[-1] if above else ""
    names = header.split()
    if len(names) > 1 and "," not in header and len(set(map(component_of, names)) - {None}) == len(names):
        return "space"
    pairs = [line.split(",") for line in lone if "," in line]
    name, comma, rest = (part.strip(' "') for part in header.partition(","))
    if comma and not header.strip().endswith('"'):
        one_name = unit_named(rest) and (describe(name).role == "time" or ", " in header)
        counted = describe(name).role in ("ignore", "vehicle", "motor")
        one_name = (one_name and not counted) or (", " in header and describe(rest).role is None)
        if not one_name and (pairs or len(lone) < len(lines) - len(above)):
            return "comma"
    if not pairs or header or any('"' in line for line in lines):
        return "none"
    tails = [pair[-1].rstrip("+") for pair in pairs]
    whole = len(pairs) == len(lone) and all(len(pair) == 2 for pair in pairs)
    if whole and len(pairs) > 2 and [pair[0] for pair in pairs] == [str(n + 1) for n in range(len(pairs))]:
        return "comma"
    if (whole and set(tails) <= {"0", "1"} and "1" in tails) or len(lines) == 1 or _uneven(tails):
        line = ",".join(pairs[0])
        readings = {
            "none": Note("intake.as_one_cell", value=line),
            "comma": Note("intake.as_cells", cells=pairs[0]),
        }
        raise Question(Note("intake.ask_separator", value=line), "separator", readings)
    return "none"


def _uneven(tails: list[str]) -> bool:
    lengths = {len(tail) for tail in tails if tail.isdigit()}
    return len(lengths) > 1 and min(lengths) > 1 and max(lengths) > 2
