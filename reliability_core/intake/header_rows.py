"""Finds the tables on a sheet, and the rows that head each."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from reliability_core.intake.cells import vocabulary
from reliability_core.intake.cells.dates import is_date
from reliability_core.intake.cells.headers import describe
from reliability_core.intake.cells.numbers import is_number, parse_number
from reliability_core.intake.cells.units import unit_named
from reliability_core.intake.cells.words import clean, fold, is_nothing
from reliability_core.intake.grid import Cell, Cells, Sheet, filled, objects

_SEARCHED = 60
_MOST_PARTS = 50


@dataclass(frozen=True)
class Head:
    """Positions in the sheet's rows: titles end at `top`, and data begin at `body`."""

    row: int | None
    top: int
    body: int
    headers: list[str]
    parents: list[str]


def is_value(cell: Cell) -> bool:
    return cell is not None and (is_number(cell) or is_date(cell))


def held(row: Cells) -> list[Cell]:
    return [cell for cell in row if cell is not None]


def _wordy(row: Cells) -> bool:
    return not any(map(is_value, row))


def _convincing(row: Cells) -> bool:
    """Whether a row of words is a header, and not a row of data whose number is unreadable."""
    cells = held(row)
    if _like_data(cells):
        return False
    headers = [describe(clean(cell)) for cell in cells]
    fields = sum(
        header.role is not None and not vocabulary.component_of(cell) and not vocabulary.event_of(cell)
        and not vocabulary.status_of(cell) and not vocabulary.group_of(cell)
        for cell, header in zip(cells, headers, strict=True)
    )  # fmt: skip
    timed = any(header.role in ("time", "meter", "date", "start") for header in headers)
    samples = {(header.component, header.group) for header in headers if header.component or header.group}
    timed = timed and (
        len(cells) == 1
        or not all(
            vocabulary.component_of(cell)
            for cell, header in zip(cells, headers, strict=True)
            if header.role in ("time", "meter", "date", "start")
        )
        or (
            any(header.role in ("ignore", "vehicle", "count") or header.plain for header in headers)
            and not any(vocabulary.status_of(cell) for cell in cells)
        )
    )
    return (timed and fields * 2 >= len(cells)) or (
        len(samples) > 1 and len(samples) + fields >= 0.7 * len(cells)
    )


def header_position(sheet: Sheet, labels: Collection[str] = ()) -> int | None:
    """The row of headers; where `labels` are known from a mapping, the row that has most of them."""
    cells = sheet.cells[:_SEARCHED]
    wordy = [_wordy(row) for row in cells]
    known = {fold(label) for label in labels}
    scores: dict[int, float] = {}
    for at in (at for at, words in enumerate(wordy) if words):
        row = held(cells[at])
        below = [
            len(held(cells[under])) for under in range(at + 1, min(at + 5, len(cells))) if not wordy[under]
        ]
        convincing = _convincing(cells[at])
        above = [
            over for over in range(at) if not wordy[over] and len(held(cells[over])) >= max(below, default=1)
        ]
        alike = [
            over
            for over in above
            if list(map(is_value, cells[over])) == list(map(is_value, cells[min(at + 1, len(cells) - 1)]))
        ]
        if ((not below or above) and not convincing) or len(alike) > 4 or all(map(is_nothing, row)):
            continue
        if not convincing and (len(row) * 2 < min(below) or _like_data(row)):
            continue
        recognised = sum(describe(clean(cell)).role is not None for cell in row)
        units = sum(unit_named(clean(cell)) is not None for cell in row)
        scores[at] = (
            len(row) + recognised + convincing + 3 * sum(fold(cell) in known for cell in row) - 0.4 * units
        )
        scores[at] -= 100 if len(above) > 4 else 0.6 * len(above)
        scores[at] += 0.5 * (at + 1 < len(cells) and not wordy[at + 1]) - (0 if below else 2)
    best = max(scores, key=scores.__getitem__, default=None)
    first = next((at for at in scores if best is not None and _same(cells[at], cells[best])), best)
    return first


def _same(row: Cells, other: Cells) -> bool:
    return list(map(fold, row)) == list(map(fold, other))


def _like_data(row: list[Cell]) -> bool:
    """Whether a row without numbers has a mark for a missing one."""
    words = [cell for cell in row if not is_nothing(cell) and not re.match(r"[=\d]|#\w", str(cell))]
    return len(words) < len(row) and all(
        describe(clean(cell)).role is None or vocabulary.component_of(cell) or vocabulary.status_of(cell)
        for cell in words
    )


def head_at(sheet: Sheet, at: int | None) -> Head:
    """The headers in row `at`, with those of a second row above or below it and of a row of units."""
    cells, blank = sheet.cells, [""] * len(sheet.columns)
    if at is None:
        start = next((row for row in range(min(len(cells), _SEARCHED)) if not _is_title(cells[row])), 0)
        return Head(None, start, start, blank, blank)
    top, body = at, at + 1
    headers, parents = list(map(clean, cells[at])), blank
    if at and sheet.rows[at - 1] == sheet.rows[at] - 1 and _is_parent(sheet, at):
        top, upper = at - 1, list(map(clean, cells[at - 1]))
        headers, parents = _stacked(sheet, top, upper, headers)
    while body < min(len(cells), at + 4):
        row = list(map(clean, cells[body]))
        if _is_units(row):
            headers = [
                f"{name}, {unit}" if name and unit_named(unit) else name or unit
                for name, unit in zip(headers, row, strict=True)
            ]
        elif body == at + 1 and top == at and _is_lower(cells[body], headers):
            headers, parents = _stacked(sheet, at, headers, row)
        elif not _numbers_columns(row, headers):
            break
        body += 1
    return Head(at, top, body, headers, parents)


def _is_title(row: Cells) -> bool:
    return _wordy(row) and not _like_data(held(row))


def _is_parent(sheet: Sheet, at: int) -> bool:
    above = sheet.cells[at - 1]
    places, own = np.flatnonzero(filled(above)), np.flatnonzero(filled(sheet.cells[at]))
    return _wordy(above) and (len(places) > 1 or places[0] != min(own[0], 0) or places[0] not in own)


def _is_lower(row: Cells, headers: list[str]) -> bool:
    """Whether this row goes on with the header above it."""
    if not _wordy(row) or _like_data(held(row)) or (len(held(row)) == 1 and len(headers) == 1):
        return False
    under_blank = any(cell is not None and not header for cell, header in zip(row, headers, strict=True))
    return (under_blank and len(held(row)) > 1) or (_convincing(row) and not _same(row, objects(headers)))


def _is_units(row: list[str]) -> bool:
    named = [cell for cell in row if cell and not is_nothing(cell)]
    if any(is_value(cell) for cell in named) or any(vocabulary.component_of(cell) for cell in named):
        return False
    bracketed = [cell for cell in named if cell[0] in "([" and cell[-1] in ")]"]
    return any(map(unit_named, named)) or bool(named and bracketed == named)


def _numbers_columns(row: list[str], headers: list[str]) -> bool:
    """Whether this is the row "1 2 3 …" that printed forms have under their headers."""
    numbers = [cell for cell in row if cell]
    return len(numbers) >= max(3, sum(map(bool, headers))) and numbers == [
        str(n + 1) for n in range(len(numbers))
    ]


def _stacked(sheet: Sheet, at: int, upper: list[str], lower: list[str]) -> tuple[list[str], list[str]]:
    """Headers and their parents. A parent spans its merged cells, or else reaches to the next parent."""
    ends = {left: right for top, left, _, right in sheet.merges if top == sheet.rows[at]}
    parents, parent, end = [], "", 0.0
    for column, above, own in zip(sheet.columns.tolist(), upper, lower, strict=True):
        if above:
            parent, end = above if own else "", ends.get(column, column if ends else np.inf)
        parents.append(parent if own and column <= end and parent != own else "")
    return [own or above for above, own in zip(upper, lower, strict=True)], parents


def parts_of(sheet: Sheet) -> list[Sheet]:
    """The sheet, cut where a table with other headers starts below the first."""
    sheet = _upright(sheet)
    first = next((at for at, row in enumerate(sheet.cells[:_SEARCHED]) if not _wordy(row)), None)
    if first is None:
        return [sheet]
    header = header_position(_rows(sheet, 0, first + 3))
    if header is None or header > first:
        header = header_position(sheet)
    start = head_at(sheet, header).body
    seen = {tuple(map(fold, row)) for row in sheet.cells[:start]}
    cuts, since = [0], start
    for at in wordy_rows(sheet, start):
        row = sheet.cells[at]
        key = tuple(map(fold, row))
        lone = len(held(row)) == 1 and len(sheet.columns) > 1
        followed = any(not _wordy(under) for under in sheet.cells[at + 1 : at + 3])
        if at <= since or lone or key in seen or not followed or not _convincing(row):
            continue
        top = at
        while top - 1 > since and _is_title(sheet.cells[top - 1]):
            top -= 1
        cuts.append(top)
        since, seen = at + 1, {key}
        if len(cuts) >= _MOST_PARTS:
            break
    return [sheet] if len(cuts) == 1 else [_rows(sheet, *span) for span in pairwise([*cuts, len(sheet.rows)])]


def wordy_rows(sheet: Sheet, start: int) -> Iterator[int]:
    """Positions, from `start`, of rows that hold no number or date."""
    sample = sheet.cells[start : start + 30]
    key = max(range(sample.shape[1]), key=lambda column: sum(map(is_value, sample[:, column])))
    for at, cell in enumerate(sheet.cells[start:, key].tolist(), start):
        if (cell is None or (isinstance(cell, str) and not cell[0].isdigit())) and _wordy(sheet.cells[at]):
            yield at


def _rows(sheet: Sheet, start: int, end: int) -> Sheet:
    used = filled(sheet.cells[start:end]).any(axis=0)
    return replace(
        sheet, cells=sheet.cells[start:end, used], rows=sheet.rows[start:end], columns=sheet.columns[used]
    )


def _upright(sheet: Sheet) -> Sheet:
    """Samples typed along rows, each after its component's name, become a name and a time to a row."""
    if len(sheet.rows) > 12 or len(sheet.columns) < 4 - (len(sheet.rows) == 1):
        return sheet
    rows = [(number, held(row)) for number, row in zip(sheet.rows, sheet.cells, strict=True)]
    rows = [(number, row) for number, row in rows if len(row) > 1 and not _counts_up(row[1:])]
    if len(rows) == 1 and all(map(is_number, rows[0][1])):
        pairs = [(rows[0][0], [cell]) for cell in rows[0][1]]
    else:
        names = [describe(clean(row[0])).component for _, row in rows]
        numeric = all(sum(map(is_number, row[1:])) >= 0.7 * len(row[1:]) for _, row in rows)
        if not rows or None in names or len(set(names)) < len(names) or not numeric:
            return sheet
        pairs = [(number, [row[0], cell]) for number, row in rows for cell in row[1:]]
    cells = np.array([objects(row) for _, row in pairs])
    numbers = np.array([number for number, _ in pairs], dtype=np.int64)
    return replace(sheet, cells=cells, rows=numbers, columns=sheet.columns[: cells.shape[1]], merges=())


def _counts_up(cells: list[Cell]) -> bool:
    numbers = [parse_number(fold(cell).rpartition(" ")[2]) for cell in cells]
    return [number and number.value() for number in numbers] == list(range(1, len(cells) + 1))
