"""Guesses what each column is, from its header and then from its cells."""

from dataclasses import dataclass, field, replace

import numpy as np

from reliability_core.errors import Note, Refusal
from reliability_core.intake.cells import vocabulary
from reliability_core.intake.cells.dates import NO_DATE, is_date, parse_date
from reliability_core.intake.cells.headers import Header, describe, sample_name
from reliability_core.intake.cells.numbers import is_number
from reliability_core.intake.cells.units import unit_named
from reliability_core.intake.cells.words import clean, fold, is_nothing
from reliability_core.intake.grid import Cell
from reliability_core.intake.mapping import REPEATABLE_ROLES, ColumnMapping, Layout, Role
from reliability_core.intake.remarks import Question
from reliability_core.intake.table import Column, Table

LOG_WORDS = ("installed", "removed", "overhaul", "reading", "replaced")


@dataclass
class Guess:
    """The columns' roles as they stand. A role of None is not known yet."""

    table: Table
    headers: dict[Column, Header]
    given: set[Column]
    """Columns whose role the user chose."""
    notes: list[Note] = field(default_factory=list)
    problem: Refusal | None = None
    weak: bool = False
    """Nothing in the table says that it holds lives."""

    def having(self, *roles: Role | None) -> list[Column]:
        return [column for column, header in self.headers.items() if header.role in roles]

    def assign(self, column: Column, role: Role) -> None:
        self.headers[column] = replace(self.headers[column], role=role)

    def leave_out(self, column: Column, code: str = "intake.column_unused") -> None:
        self.assign(column, "ignore")
        self.notes.append(Note(code, place=self.table.place.note, column=column.label))

    def ask(self, problem: Refusal) -> None:
        self.problem = self.problem or problem


def guess_roles(table: Table, chosen: dict[Column, ColumnMapping], layout: Layout | None) -> Guess:
    headers = {}
    for column in table.columns:
        header = _with_parent(column)
        if column in chosen:
            own = chosen[column]
            headers[column] = replace(
                header, role=own.role, plain=True, component=own.component or header.component
            )
        else:
            headers[column] = replace(header, role=_by_cells(column, header))
    guess = Guess(table, headers, set(chosen))
    _tell_serials_from_lives(guess)
    _keep_one_of_each(guess)
    _place_unknown_numbers(guess, layout)
    _place_flags(guess)
    for column in guess.having(None):
        guess.assign(column, "ignore")
    return guess


def _with_parent(column: Column) -> Header:
    own = describe(column.header)
    if not column.parent:
        return own
    parent, both = describe(column.parent), describe(f"{column.parent} {column.header}")
    if own.role == "time" and own.component and not own.unit and parent.role in ("ignore", "count", "date"):
        return Header("ignore")
    if (
        own.role in ("ignore", "date", "meter", "time")
        and both.role in ("motor", "vehicle", "start", "end")
        and not own.component
    ):
        return both
    if own.role is None and parent.role == "time" and not parent.component:
        own = Header("time", component=sample_name(column.header) or None)
    if parent.role != "time":
        return own
    component = parent.component if own.component in (None, "motor") and parent.component != "motor" else None
    return replace(
        own,
        unit=own.unit or parent.unit,
        component=component or own.component,
        group=own.group or parent.group,
        measure=own.measure or parent.measure,
    )


def _is_flag(cell: Cell) -> bool:
    return vocabulary.status_of(cell) in ("yes", "no")


def _is_status(cell: Cell) -> bool:
    return vocabulary.status_of(cell) in ("failed", "suspended", "running")


def _by_cells(column: Column, header: Header) -> Role | None:
    """The role that the header suggests, unless the cells say otherwise."""
    role = header.role
    if role == "ignore" or (
        role != "time" and column.share(is_nothing) == 1 and role not in ("status", "censored")
    ):
        return "ignore"
    if len(column.distinct) == 1:
        return role if role in ("time", "status", "censored") else "ignore"
    numbers, parts = column.share(is_number), column.share(vocabulary.component_of)
    if role in ("time", "meter", None) and column.share(is_date) > 0.5:
        return "date"
    if role == "date" and column.share(lambda cell: parse_date(cell) != NO_DATE) == 0 and numbers > 0.5:
        return "time" if fold(column.header) in ("day", "день") else "ignore"
    if role in ("vehicle", "time_unit", None) and column.share(lambda cell: unit_named(clean(cell))) > 0.8:
        return "time_unit"
    if parts > 0.5 and role in ("status", "cause") and not column.share(_is_status):
        return "mode"
    if parts > 0.5 and role in ("vehicle", "group", "time", "time_unit", "event", None):
        return "component"
    if role in ("status", "event", None, "vehicle") and column.share(vocabulary.group_of) > 0.8:
        return "group"
    if role == "time_unit":
        return "count" if numbers > 0.8 else "ignore"
    if role == "component" and numbers > 0.8 and len(column.distinct) > 10:
        return "ignore"
    if role == "count" and column.share(_is_flag) == 1 and (column.each(fold) == "0").any():
        return "status" if vocabulary.event_of(column.header) else "count"
    if (
        role is None
        and numbers < 0.5
        and column.share(lambda cell: _is_status(cell) or vocabulary.event_of(cell)) > 0.7
    ):
        return "event"
    if role == "time" and numbers == 0 and column.share(_is_status) > 0.7:
        return "status"
    return role


def _tell_serials_from_lives(guess: Guess) -> None:
    """A bare "motor" heads lives beside "rotor" and "stator", and serial numbers beside a date or a time."""
    times = guess.having("time")
    for column in times:
        if (
            column in guess.given
            or vocabulary.component_of(column.header) != vocabulary.MOTOR
            or guess.headers[column].unit
        ):
            continue
        others = [guess.headers[other].component for other in times if other is not column]
        if not any(others) and (others or guess.having("date", "meter", "start")):
            guess.assign(column, "motor")
    times = guess.having("time")
    for column in times:
        clock = (
            guess.having("date")
            and column.share(_is_time_of_day) > 0.95
            and not guess.headers[column].measure
        )
        unreadable = column.share(is_number) == 0 and len(guess.having("time")) > 1
        if column not in guess.given and (clock or unreadable):
            guess.leave_out(column)


def _is_time_of_day(cell: Cell) -> bool:
    hours, colon, _ = clean(cell).partition(":")
    return bool(colon) and hours.isdecimal() and len(hours) < 3 and int(hours) < 24


def _keep_one_of_each(guess: Guess) -> None:
    if guess.having("start") and not guess.having("end"):
        for column in guess.having("date", "meter", "time"):
            dated = column.share(is_date) > 0.5
            if (
                vocabulary.event_of(column.header) == "failure"
                and any((start.share(is_date) > 0.5) == dated for start in guess.having("start"))
                and guess.headers[column].measure != "life"
            ):
                guess.assign(column, "end")
    _pair_starts_and_ends(guess)
    if not guess.having("time", "end") and len(dated := guess.having("date")) > 1:
        guess.notes.append(Note("intake.column_chosen", place=guess.table.place.note, column=dated[0].label))
    for role in {header.role for header in guess.headers.values()} - {None, *REPEATABLE_ROLES}:
        columns = sorted(
            guess.having(role), key=lambda column: (column not in guess.given, -_fitness(column, role))
        )
        for column in columns[1:]:
            guess.assign(column, "ignore")
    if guess.having("mode") and guess.having("component") and guess.having("mode")[0] not in guess.given:
        guess.assign(guess.having("mode")[0], "cause")


def _pair_starts_and_ends(guess: Guess) -> None:
    """Keep one start and one end of the same kind, meters before dates, and only where no time is given."""
    columns = [column for column in guess.having("start", "end") if column not in guess.given]
    pairs = [
        (start, end)
        for dated in (False, True)
        for start in guess.having("start")
        for end in guess.having("end")
        if (start.share(is_date) > 0.5) == (end.share(is_date) > 0.5) == dated
    ]
    timed = any(guess.headers[column].measure != "total" for column in guess.having("time"))
    for column in columns:
        if timed or not pairs or column not in pairs[0]:
            closes = guess.headers[column].role == "end"
            if closes and column.share(is_date) > 0.5:
                guess.assign(column, "date")
            else:
                guess.assign(column, "time" if closes and not timed and not pairs else "ignore")


def _fitness(column: Column, role: Role | None) -> float:
    """Of two columns with one role, the better has the higher value."""
    named = describe(column.header).role == role
    if role == "component":
        return named + 2 * column.share(vocabulary.component_of)
    if role == "event":
        return named + 2 * column.share(vocabulary.event_of)
    if role == "date":
        return named + (vocabulary.event_of(column.header) == "failure")
    return named + float((column.codes >= 0).mean()) / 2


def _values(column: Column) -> np.ndarray:
    values = np.array([number.value() if number else np.nan for number in column.numbers])[column.codes]
    return np.asarray(values[~np.isnan(values)])


def _counts_rows(column: Column) -> bool:
    """Whether the numbers look like row numbers, years or fleet numbers."""
    values = _values(column)
    if values.size < 3 or (values % 1).any():
        return False
    padded = column.share(
        lambda cell: isinstance(cell, str) and cell[0] == "0" and cell.isdecimal() and len(cell) > 1
    )
    narrow = np.ptp(values) <= max(2 * np.unique(values).size, 0.02 * values.min())
    return bool(narrow or padded > 0.2 or (np.diff(values) == 1).mean() > 0.7)


def _place_unknown_numbers(guess: Guess, layout: Layout | None) -> None:
    table = guess.table
    unknown = [
        column
        for column in guess.having(None)
        if column.share(is_number) > 0.5 and column.share(_is_flag) < 1
    ]
    if len(table.columns) > 1:
        fullest = max(column.counts.sum() for column in table.columns)
        stray = [
            column for column in unknown if not column.header and column.counts.sum() <= min(2, fullest / 3)
        ]
        unknown = [column for column in unknown if column not in stray]
    lives = [column for column in unknown if not _counts_rows(column)]
    named = [column for column in guess.having("time") if guess.headers[column].component]
    if guess.having("time", "meter", "end"):
        for column in unknown:
            if column in lives and named and column.header and (layout == "wide" or _as_large(column, named)):
                _take_as_sample(guess, column)
                guess.notes.append(Note("intake.column_taken", place=table.place.note, column=column.label))
            elif column in lives:
                guess.leave_out(column)
        return
    lives = lives or (unknown if len(table.columns) == 1 else [])
    dated = guess.having("date") and layout not in ("wide", "long", "modes", "recurrent")
    if layout == "wide" and len(lives) > 1:
        for column in lives:
            _take_as_sample(guess, column)
    elif len(lives) == 1 and not dated:
        guess.assign(lives[0], "time")
        guess.weak = not guess.having("status", "censored", "component", "event")
        if len(table.columns) > 1 or lives[0].header:
            guess.notes.append(Note("intake.column_taken", place=table.place.note, column=lives[0].label))
    elif lives and not (
        dated and guess.having("vehicle", "motor") and all(column in guess.given for column in lives)
    ):
        guess.weak = not guess.having("status", "censored", "component", "event")
        guess.ask(Refusal("intake.unknown_columns", columns=[column.label for column in lives[:8]]))


def _as_large(column: Column, named: list[Column]) -> bool:
    known = np.concatenate([_values(other) for other in named])
    return bool(known.size and 0.2 * np.median(known) <= np.median(_values(column)) <= 5 * np.median(known))


def _take_as_sample(guess: Guess, column: Column) -> None:
    guess.headers[column] = replace(
        guess.headers[column], role="time", component=column.header or column.label
    )


def _place_flags(guess: Guess) -> None:
    """Yes and no say nothing of failure unless the header does."""
    flagged = [
        column
        for column in guess.having("status", None)
        if column not in guess.given and len(column.distinct) > 1
    ]
    for column in flagged:
        header = guess.headers[column]
        if header.plain or column.share(_is_flag) < 0.9:
            continue
        if header.role == "status" and column.share(is_number) > 0.9:
            guess.notes.append(
                Note("intake.one_is_failure", place=guess.table.place.note, column=column.label)
            )
        elif header.role == "status" or not guess.having("status", "censored", "event", "mode", "date"):
            if header.role is None and (
                (len(column.distinct) == 2 and (column.codes >= 0).all()) or len(guess.having("time")) > 1
            ):
                continue
            mark = next((clean(cell) for cell in column.distinct if vocabulary.status_of(cell) == "yes"), "1")
            readings = {
                "status": Note("intake.as_failure_mark", value=mark),
                "censored": Note("intake.as_suspension_mark", value=mark),
                "ignore": Note("intake.as_nothing"),
            }
            guess.ask(
                Question(Note("intake.ask_flag", column=column.label), "columns", readings, column.label)
            )
