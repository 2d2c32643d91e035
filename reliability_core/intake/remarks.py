"""What intake says about its input: remarks on rows, and questions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reliability_core.errors import Note, Refusal

Action = Literal["set_aside", "mended", "kept", "skipped"]
"""A skipped row is not data at all: a total, a repeated header, a signature."""


@dataclass(frozen=True)
class Place:
    """A sheet of a file. Text files have one sheet, with no name."""

    file: str
    sheet: str = ""

    @property
    def note(self) -> Note:
        if not self.sheet:
            return Note("intake.place_file", file=self.file)
        return Note("intake.place_sheet", file=self.file, sheet=self.sheet)


@dataclass(frozen=True)
class Remark:
    """What was done with a row, and why."""

    place: Place
    row: int
    action: Action
    reason: Note

    @property
    def note(self) -> Note:
        return Note("intake.remark", place=self.place.note, row=self.row, action=self.action, why=self.reason)


class Question(Refusal):
    """The file can be read in several ways.

    `option` is the field of the mapping that settles it, and `readings` shows what each of its values gives.
    For the option "columns", the values are roles of the column with the header `column`.
    """

    def __init__(self, note: Note, option: str, readings: Mapping[str, Note], column: str = "") -> None:
        super().__init__(note.code, **note.fields)
        self.option, self.readings, self.column = option, readings, column


def exact(value: float) -> int | float:
    """A field that is worded in full where four digits would hide too much."""
    return round(value) if abs(value) >= 1000 else float(value)
