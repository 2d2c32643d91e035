"""Makes a table of a sheet, leaving out the rows that are not data: totals, repeated headers, signatures."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from reliability_core.errors import Note
from reliability_core.intake.cells import vocabulary
from reliability_core.intake.cells.headers import describe
from reliability_core.intake.cells.numbers import is_number, parse_number
from reliability_core.intake.cells.words import clean, fold, is_nothing, quoted
from reliability_core.intake.grid import Cell, Cells, Flags, Sheet, filled, letter
from reliability_core.intake.header_rows import Head, held, is_value, wordy_rows
from reliability_core.intake.inputs import Correction
from reliability_core.intake.remarks import Action, Place, Remark
from reliability_core.intake.table import Column, Table

_Verdicts = dict[int, tuple[Action, Note]]
_FAR = 200
_TAIL = 15
_SUM_HINT = re.compile("(?i)tot|sum|итог|всего|сумм|средн|aver|mean")


def corrected(sheet: Sheet, corrections: Collection[Correction]) -> Sheet:
    """The sheet with the user's text in its cells. A number is written with a decimal point."""
    edits = [made for made in corrections if made.sheet == sheet.name and made.cells]
    if not edits:
        return sheet
    cells = sheet.cells.copy()
    places = {letter(column): at for at, column in enumerate(sheet.columns.tolist())}
    for made in edits:
        for name in made.cells.keys() & places.keys():
            cells[sheet.rows == made.row, places[name]] = made.cells[name].strip() or None
    kept = filled(cells).any(axis=1)
    return replace(sheet, cells=cells[kept], rows=sheet.rows[kept])


def make_table(
    place: Place, part: int, sheet: Sheet, head: Head, corrections: Collection[Correction]
) -> Table:
    body = replace(sheet, cells=sheet.cells[head.body :], rows=sheet.rows[head.body :])
    titles = [" ".join(map(clean, held(row))) for row in sheet.cells[: head.top]]
    verdicts: _Verdicts = {}
    headings = {int(sheet.rows[at]): title for at, title in enumerate(titles) if _is_heading(title)}
    if body.cells.size:
        _judge_words(body, sheet.cells[: head.body], verdicts, headings)
        _judge_totals(body, head, verdicts)
        _judge_far_rows(body, verdicts)
        _judge_last_row(body, verdicts)
    own = [made for made in corrections if made.sheet == sheet.name]
    for at in np.flatnonzero(np.isin(body.rows, [made.row for made in own if made.excluded])).tolist():
        verdicts[at] = ("set_aside", Note("intake.excluded"))
    remarks = [Remark(place, int(body.rows[at]), *verdict) for at, verdict in verdicts.items()]
    edited = np.intersect1d(body.rows, [made.row for made in own if made.cells and not made.excluded])
    remarks += [Remark(place, int(row), "mended", Note("intake.corrected")) for row in edited]
    remarks += [
        Remark(place, int(sheet.rows[at]), "skipped", Note("intake.above_header"))
        for at in range(head.top)
        if any(map(is_value, sheet.cells[at]))
    ]
    kept = np.ones(len(body.rows), dtype=bool)
    kept[list(verdicts)] = False
    cells, merged = _unmerged(body)
    columns = [
        Column.of(
            letter(int(sheet.columns[at])),
            label,
            head.headers[at],
            head.parents[at],
            cells[kept, at],
            merged[kept, at],
        )
        for at, label in enumerate(labels(sheet, head))
    ]
    header_row = 0 if head.row is None else int(sheet.rows[head.row])
    return Table(place, part, sheet, header_row, titles, columns, body.rows[kept], headings, remarks)


def labels(sheet: Sheet, head: Head) -> list[str]:
    labels: dict[str, str] = {}
    for column, header, parent in zip(sheet.columns.tolist(), head.headers, head.parents, strict=True):
        label = name = (f"{parent} / {header}" if parent else header)[:200] or letter(column)
        twins = 1
        while fold(label) in labels:
            twins += 1
            label = f"{name} ({twins})"
        labels[fold(label)] = label
    return list(labels.values())


def _unmerged(body: Sheet) -> tuple[Cells, Flags]:
    """The cells with each merged one repeated down its rows, and where that was done."""
    merged = np.zeros(body.cells.shape, dtype=bool)
    cells = body.cells.copy() if body.merges else body.cells
    places = {column: at for at, column in enumerate(body.columns.tolist())}
    budget = cells.size  # Merged ranges of a sound file do not overlap.
    for top, left, bottom, _ in body.merges:
        start, end = np.searchsorted(body.rows, [top, bottom + 1])
        if end - start > 1 and body.rows[start] == top and left in places and budget > 0:
            cells[start + 1 : end, places[left]] = cells[start, places[left]]
            merged[start + 1 : end, places[left]] = True
            budget -= end - start
    return cells, merged


def _is_heading(words: str) -> bool:
    header = describe(words)
    named = (
        vocabulary.component_of(words)
        or vocabulary.group_of(words)
        or vocabulary.OTHER_PARTS.fullmatch(fold(words))
    )
    timed = (
        header.role == "time"
        and header.component not in (None, vocabulary.MOTOR)
        and header.component in vocabulary.COMPONENTS
    )
    return bool(named or timed or (header.role == "vehicle" and re.fullmatch(r"\D{1,25}\d+", words)))


def _judge_words(body: Sheet, above: Cells, verdicts: _Verdicts, headings: dict[int, str]) -> None:
    """Rows without a number: repeated headers, headings of blocks, and lines of text."""
    repeats = {tuple(map(fold, row)) for row in above}
    wordy = list(wordy_rows(body, 0))
    last_data = max(set(range(len(body.rows))) - set(wordy), default=-1)
    for at in wordy:
        row = held(body.cells[at])
        words = clean(row[0])
        if len(row) == 1 and _is_heading(words) and not _among_its_like(body, at):
            headings[int(body.rows[at])] = words
            verdicts[at] = ("skipped", Note("intake.heading", value=quoted(words)))
        elif tuple(map(fold, body.cells[at])) in repeats:
            verdicts[at] = ("skipped", Note("intake.repeated_header"))
        elif all(re.fullmatch(r"[-=:_+]{3,}", str(cell)) for cell in row) or (
            at > last_data >= 0
            and len(row) <= max(len(body.columns) // 2, 1)
            and " " in words
            and not is_nothing(words)
        ):
            verdicts[at] = ("skipped", Note("intake.text_row", value=quoted(words)))
    numbering = [row for row in above[-1:] if clean(held(row)[0]) == "1"]
    for row in numbering:
        for at in np.flatnonzero((body.cells == row).all(axis=1)).tolist():
            verdicts[at] = ("skipped", Note("intake.repeated_header"))


def _among_its_like(body: Sheet, at: int) -> bool:
    """Whether a lone name stands in a column of names, and so is a row whose other cells are empty."""
    column = int(np.argmax(filled(body.cells[at])))
    near = [row for row in body.cells[max(at - 3, 0) : at + 4] if len(held(row)) > 1]
    return any(isinstance(row[column], str) and _is_heading(clean(row[column])) for row in near)


def _judge_totals(body: Sheet, head: Head, verdicts: _Verdicts) -> None:
    for at in np.flatnonzero(np.isin(body.rows, list(body.summary_rows))).tolist():
        verdicts[at] = ("skipped", Note("intake.total_formula"))
    for column, header in enumerate(head.headers):
        cells = body.cells[:, column]
        distinct = [cell for cell in pd.unique(cells) if isinstance(cell, str) and not cell[0].isdigit()]
        if len(distinct) > 500:
            distinct = [
                *filter(_SUM_HINT.search, distinct),
                *(cell for cell in cells[-_TAIL:] if isinstance(cell, str)),
            ]
        labels = [cell for cell in distinct if _is_total(cell)]
        role = describe(header).role
        numeric = sum(map(is_value, cells[:30])) * 2 > min(len(cells), 30)
        for at in np.flatnonzero(pd.Series(cells).isin(labels)).tolist() if labels else ():
            row, text = body.cells[at], fold(cells[at])
            alone = (
                sum(isinstance(cell, str) and not is_value(cell) and not is_nothing(cell) for cell in row)
                == 1
            )
            if numeric or role in ("component", "vehicle", "motor", "date"):
                total = len(text) > 1 or alone
            else:
                leads = held(row)[0] == cells[at] or at >= len(cells) - _TAIL
                total = (leads and vocabulary.SUM_LABEL.fullmatch(text) is not None) or (
                    alone and leads and _unlike_rest(body, at, column, labels)
                )
            if total:
                verdicts[at] = ("skipped", Note("intake.total_row", value=quoted(cells[at])))


def _unlike_rest(body: Sheet, at: int, column: int, labels: list[str]) -> bool:
    """Whether a word such as "average" labels a closing row, and is no remark on a row of data."""
    rest = body.cells[at:, column]
    full = (
        len(held(body.cells[at])) > len(held(body.cells[0])) and body.cells[at, 0] is not None and column > 0
    )
    return (
        not full
        and all(cell is None or cell in labels or len(str(cell)) > 20 for cell in rest[:_TAIL])
        and len(fold(rest[0])) > 1
    )


def _is_total(cell: Cell) -> bool:
    text = fold(cell)
    return len(text) < 60 and bool(
        vocabulary.SUM_LABEL.fullmatch(text) or vocabulary.STATISTIC_LABEL.fullmatch(text)
    )


def _judge_far_rows(body: Sheet, verdicts: _Verdicts) -> None:
    for gap in np.flatnonzero(np.diff(body.rows) > _FAR).tolist():
        if len(body.rows) - gap - 1 <= 3:
            for at in range(gap + 1, len(body.rows)):
                verdicts.setdefault(at, ("set_aside", Note("intake.far_row")))


def _judge_last_row(body: Sheet, verdicts: _Verdicts) -> None:
    """Closing rows that have no label, but hold the sum or the mean of a column."""
    live = [at for at in range(len(body.rows)) if at not in verdicts]
    if not 4 <= len(live) <= 5000:
        return
    found: _Verdicts = {}
    for cells in body.cells[live].T:
        numbers = [
            (at, number.value())
            for at, cell in zip(live, cells, strict=True)
            if (number := parse_number(cell))
        ]
        for closing in (2, 1):
            values = [value for _, value in numbers[:-closing]]
            if len(set(values)) < 3 or min(values) < 0:
                continue
            total = sum(values)
            apart = body.rows[numbers[-closing][0]] - body.rows[numbers[-closing - 1][0]] > 1
            sums = (apart or len(values) > 4) and total > 50
            means = (apart or len(values) > 7) and total / len(values) > 50
            if all(
                (sums and abs(value - total) <= 1e-4 * total)
                or (
                    means
                    and abs(value - total / len(values)) <= (0.5 if apart else 0.05)
                    and (apart or value % 1)
                )
                for _, value in numbers[-closing:]
            ) and all(
                _only_numbers(body.cells[at], body.cells[live[0]]) and at >= live[-closing]
                for at, _ in numbers[-closing:]
            ):
                for at, value in numbers[-closing:]:
                    found[at] = ("set_aside", Note("intake.unlabelled_total", value=f"{value:.10g}"))
    verdicts.update(found)


def _only_numbers(row: Cells, first: Cells) -> bool:
    """Whether a row lacks the words that a row of data has."""
    return not any(
        cell is not None
        and usual is not None
        and not is_number(usual)
        and not is_number(cell)
        and (vocabulary.component_of(cell) or vocabulary.status_of(cell) or is_value(cell))
        for cell, usual in zip(row, first, strict=True)
    )
