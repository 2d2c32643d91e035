"""What the files hold and how each table is to be read. A survey is made even of files that yield no lives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from types import EllipsisType

from reliability_core.errors import Note, Progress, Refusal, no_progress
from reliability_core.intake import limits
from reliability_core.intake.body import corrected, labels, make_table
from reliability_core.intake.cells import vocabulary
from reliability_core.intake.cells.headers import describe
from reliability_core.intake.cells.words import clean, fold
from reliability_core.intake.formats import read_sheets
from reliability_core.intake.glossary import Glossary, Kind
from reliability_core.intake.grid import Sheet
from reliability_core.intake.header_rows import head_at, header_position, parts_of
from reliability_core.intake.inputs import InputFile, Inputs
from reliability_core.intake.layouts import fit_roles, guess_layout
from reliability_core.intake.mapping import ColumnMapping, Layout, Mapping, Role, TableMapping
from reliability_core.intake.progress import part_of
from reliability_core.intake.remarks import Place
from reliability_core.intake.roles import Guess, guess_roles
from reliability_core.intake.spelling import TIMES, date_order, decimal_mark, holds_dates, table_unit
from reliability_core.intake.table import Column, Table

_ASIDE = vocabulary.words(
    r"notes?|readme|read me|summary|totals?|statistics|results?|legend|help|instructions?|about|info|charts?|pivot|"
    r"примечани\w+|заметки|сводк\w+|сводн\w+|итог\w*|статистика|результат\w*|справ\w+|инструкци\w+|описание|график\w*"
)
_MOST_WORDS = 2000
_UNNAMED = re.compile(
    r"(?:(?:sheet|лист|tabelle|feuil|table|таблица|page|стр|data|данные|year|год|г|\d+) ?)*"
)
_WORDS_OF: dict[Role, Kind] = {
    "component": "components", "mode": "components", "event": "events", "status": "statuses", "censored": "statuses",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Reading:
    """A table, and a mapping of it in which every guess is written out."""

    table: Table
    mapping: TableMapping
    given: TableMapping
    """What the user's mapping said of it."""
    notes: tuple[Note, ...] = ()
    problem: Refusal | None = None
    """Why the table cannot be read as it is mapped, or the question that has to be answered first."""
    weak: bool = False

    def columns(self, *roles: Role) -> list[Column]:
        return [column for column in self.table.columns if self.of(column).role in roles]

    def column(self, *roles: Role) -> Column | None:
        return next(iter(self.columns(*roles)), None)

    def of(self, column: Column) -> ColumnMapping:
        return self.mapping.columns[column.label]


@dataclass(frozen=True, eq=False)
class Survey:
    readings: tuple[Reading, ...] = ()
    glossary: Glossary = field(default_factory=Glossary)
    unreadable: tuple[tuple[str, Refusal], ...] = ()
    """Files that gave no tables, by name."""

    @property
    def used(self) -> list[Reading]:
        return [reading for reading in self.readings if reading.mapping.used]

    def written_out(self) -> Mapping:
        """The mapping that leaves nothing to guess."""
        return self.glossary.written_out().replace(tables=[reading.mapping for reading in self.readings])

    def reusable(self) -> Mapping:
        """The mapping for other files of the same kind, which may have been saved with another separator."""
        mapping = self.written_out()
        return mapping.replace(
            tables=[table.replace(encoding=None, separator=None) for table in mapping.tables]
        )


def survey(inputs: Inputs, progress: Progress = no_progress) -> Survey:
    readings: list[Reading] = []
    unreadable = []
    for at, file in enumerate(inputs.files):
        share = part_of(progress, at / len(inputs.files), (at + 1) / len(inputs.files))
        try:
            found = _choose_tables(list(_read_file(file, inputs.mapping, share)), inputs.mapping)
            limits.check("rows", sum(len(reading.table.rows) for reading in (*readings, *found)))
            readings += found
        except Refusal as refusal:
            unreadable.append((file.name, refusal))
    glossary = Glossary(inputs.mapping)
    for reading in readings:
        for column in reading.columns(*_WORDS_OF) if reading.mapping.used else ():
            if len(column.distinct) <= _MOST_WORDS:
                glossary.learn(_WORDS_OF[reading.of(column).role], column)
    return Survey(tuple(readings), glossary, tuple(unreadable))


def _read_file(file: InputFile, mapping: Mapping, progress: Progress) -> Iterator[Reading]:
    own = [table for table in mapping.tables if table.file == file.name]
    encoding = next((table.encoding for table in own if table.encoding), mapping.encoding)
    separator = next((table.separator for table in own if table.separator), mapping.separator)
    for sheet in read_sheets(file.content, encoding, separator, part_of(progress, 0, 0.85)):
        mended = corrected(sheet, file.corrections)
        for part, piece in enumerate(parts_of(mended) if mended.cells.size else [], 1):
            yield _read_table(file, part, piece, mapping)
    progress(1)


def _read_table(file: InputFile, part: int, sheet: Sheet, mapping: Mapping) -> Reading:
    place, notes = Place(file.name, sheet.name), []
    entry = mapping.table(file.name, sheet.name, part)
    position = _header_of(sheet, entry)
    if entry not in mapping.tables or (entry.columns and position is ...):
        entry, position = _borrowed(sheet, entry, mapping)
    if position is ...:
        position = header_position(sheet, mapping.columns)
        if (
            any(table.columns for table in mapping.tables)
            and not entry.columns
            and entry not in mapping.tables
        ):
            notes.append(Note("intake.mapping_unmatched", place=place.note))
    table = make_table(place, part, sheet, head_at(sheet, position), file.corrections)
    given = {fold(label): column for label, column in (mapping.columns | entry.columns).items()}
    chosen = {
        column: given[key]
        for column in table.columns
        for key in (fold(column.header), fold(column.label))
        if key in given
    }
    layout = entry.layout or mapping.layout
    guess = guess_roles(table, chosen, layout)
    layout = layout or guess_layout(guess)
    fit_roles(guess, layout)
    _require_roles(guess, layout)
    unit = entry.unit or mapping.unit
    columns = {}
    for column in table.columns:
        own = chosen.get(column, ColumnMapping(role="ignore"))
        columns[column.label] = _column_mapping(guess, layout, column, own, entry.replace(
            unit=unit, decimal=entry.decimal or mapping.decimal, dates=entry.dates or mapping.dates
        ))  # fmt: skip
    written = entry.replace(
        encoding=sheet.encoding,
        separator=sheet.separator,
        header_row=table.header_row,
        layout=layout,
        columns=columns,
    )
    if sheet.encoding and not (entry.encoding or mapping.encoding):
        notes.append(Note("intake.code_page", place=place.note, encoding=sheet.encoding))
    return Reading(table, written, entry, (*notes, *guess.notes), guess.problem, guess.weak)


def _header_of(sheet: Sheet, entry: TableMapping) -> int | EllipsisType | None:
    """Where the entry's header is on this sheet: None for no header, and ... if the entry does not tell."""
    stated = int(sheet.rows.searchsorted(entry.header_row)) if entry.header_row else None
    stated = None if stated == len(sheet.rows) else stated
    if not entry.columns:
        return ... if entry.header_row is None else stated
    wanted = set(map(fold, entry.columns))
    for position in (stated, header_position(sheet, entry.columns)):
        found = set(map(fold, labels(sheet, head_at(sheet, position))))
        lost_header = position is None and header_position(sheet) is not None and entry.header_row != 0
        if 2 * len(wanted & found) > len(wanted) and not lost_header:
            return position
    return ...


def _borrowed(
    sheet: Sheet, entry: TableMapping, mapping: Mapping
) -> tuple[TableMapping, int | EllipsisType | None]:
    """A mapping made for another file serves a table with the same headers, on a sheet of the same name first."""
    place = {"file": entry.file, "sheet": entry.sheet, "part": entry.part}
    for other in sorted(mapping.tables, key=lambda table: (table.sheet != sheet.name, not table.used)):
        if not other.columns or (other.header_row == 0 and header_position(sheet) is not None):
            continue
        position = _header_of(sheet, other)
        if position is ...:
            continue
        if other.sheet == sheet.name:
            return other.replace(**place), position
        named = describe(sheet.name)
        if len([column for column in other.columns.values() if column.role == "time"]) == 1 and (
            named.component or named.group
        ):
            other = other.replace(
                columns={
                    label: column.replace(component=None, group=None)
                    for label, column in other.columns.items()
                }
            )
        return other.replace(**place, used=None), position
    return TableMapping.build(place), ...


def _require_roles(guess: Guess, layout: Layout) -> None:
    for column in guess.having(*_WORDS_OF):
        if len(column.distinct) > _MOST_WORDS:
            guess.ask(Refusal("intake.too_many_words", column=column.label, limit=_MOST_WORDS))
    if not len(guess.table.rows):
        guess.problem, guess.weak = Refusal("intake.no_rows"), True
    elif layout == "log":
        if not guess.having("date"):
            guess.ask(Refusal("intake.needs_role", layout=layout, role="date"))
        owners = guess.having("vehicle", "motor")
        named = guess.table.headings or (
            re.search(r"\d", guess.table.place.sheet)
            and not re.match("(?i)sheet|лист|(19|20)\\d\\d$", guess.table.place.sheet)
        )
        if not owners and not named:
            guess.ask(Refusal("intake.needs_role", layout=layout, role="vehicle"))
        listed = not owners or (owners[0].counts <= 1).all()
        guess.weak = bool(listed and not guess.having("event", "component"))
    elif not guess.having("time") and not (guess.having("start") and guess.having("end")):
        guess.weak = guess.weak or not guess.having("status", "censored")
        guess.ask(Refusal("intake.no_time", columns=[column.label for column in guess.table.columns[:8]]))
    elif layout == "recurrent" and not guess.having("vehicle", "motor"):
        guess.ask(Refusal("intake.needs_role", layout=layout, role="vehicle"))
    elif layout == "modes" and not guess.having("mode"):
        guess.ask(Refusal("intake.needs_role", layout=layout, role="mode"))


def _column_mapping(
    guess: Guess, layout: Layout, column: Column, own: ColumnMapping, options: TableMapping
) -> ColumnMapping:
    header = guess.headers[column]
    role = header.role or "ignore"
    if holds_dates(column, role):
        needed = layout == "log" or role != "date"
        return ColumnMapping(
            role=role, dates=options.dates or own.dates or date_order(guess, column, needed=needed)
        )
    if role not in (*TIMES, "count"):
        return ColumnMapping(role=role)
    decimal = options.decimal or own.decimal or decimal_mark(guess, column)
    if role == "count":
        return ColumnMapping(role=role, decimal=decimal)
    unit = own.unit or options.unit or header.unit or table_unit(guess)
    if role != "time" and role != "end":
        return ColumnMapping(role=role, decimal=decimal, unit=unit)
    sheet = describe(guess.table.place.sheet)
    component = own.component or header.component
    if component in (None, vocabulary.MOTOR) and len(guess.having("time")) == 1 and not own.component:
        component = sheet.component or component
    group = own.group or header.group or sheet.group
    return ColumnMapping(role=role, decimal=decimal, unit=unit, component=component, group=group)


def _choose_tables(readings: list[Reading], mapping: Mapping) -> list[Reading]:
    """Of a file's tables, use those that plainly hold lives; failing that, the likeliest."""

    def standing(reading: Reading) -> int:
        sheet = reading.table.sheet
        named = describe(sheet.name).component or describe(sheet.name).group
        if reading.problem and reading.weak:
            return 0
        if sheet.hidden or (_ASIDE.search(fold(sheet.name)) and not named):
            return 1
        return 2 if reading.weak and not named else 3

    wanted = set(map(fold, mapping.sheets))
    if (
        wanted
        and not any(fold(reading.table.sheet.name) in wanted for reading in readings)
        and readings[0].table.sheet.name
    ):
        raise Refusal("intake.no_such_sheet", sheets=[reading.table.sheet.name for reading in readings])
    best = max(map(standing, readings), default=0)
    likeliest = max(readings, key=lambda reading: reading.table.sheet.cells.size, default=None)
    chosen = []
    for reading in readings:
        used, name = reading.mapping.used, reading.table.sheet.name
        notes = reading.notes
        if wanted and name:
            used = fold(name) in wanted and used is not False
        elif used is None:
            used = standing(reading) == best if best else reading is likeliest
            notes = (
                notes
                if used
                else (
                    Note(
                        "intake.table_left_out",
                        place=reading.table.place.note,
                        row=int(reading.table.sheet.rows[0]),
                    ),
                )
            )
        else:
            notes = notes if used else ()
        chosen.append(replace(reading, mapping=reading.mapping.replace(used=used), notes=notes))
    return _name_samples(chosen)


def _name_samples(readings: list[Reading]) -> list[Reading]:
    """Where sheets are a component each, a sheet with a name of its own is one too."""
    samples = [
        (reading, times[0])
        for reading in readings
        if reading.mapping.used
        and len(times := reading.columns("time", "end")) == 1
        and not reading.column("component", "mode")
    ]
    by_sheet = any(describe(reading.table.sheet.name).component for reading, _ in samples)
    named = {}
    for reading, column in samples:
        name, own = clean(reading.table.sheet.name), reading.of(column)
        if own.component is None:
            is_name = by_sheet and not _UNNAMED.fullmatch(fold(name)) and describe(name).role is None
            own = own.replace(component=name if is_name else vocabulary.MOTOR)
            mapping = reading.mapping.replace(columns=reading.mapping.columns | {column.label: own})
            named[reading] = replace(reading, mapping=mapping)
    return [named.get(reading, reading) for reading in readings]
