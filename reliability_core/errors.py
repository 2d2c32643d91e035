"""What the core has to say, as typed values. `presentation` words them in either language."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

Progress = Callable[[float], None]
"""Told the share of long work that is done, from 0 to 1. It cancels the work by raising."""


def no_progress(share: float) -> None:
    """The `Progress` of a caller that does not watch."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The `Progress` of a stage that takes the whole from `start` to `end`."""
    return lambda share: progress(start + share * (end - start))


@dataclass(frozen=True, init=False)
class Note:
    """A finding or a warning: a key of the text catalogue, and the fields that its sentence takes."""

    code: str
    fields: Mapping[str, object]

    def __init__(self, code: str, /, **fields: object) -> None:
        object.__setattr__(self, "code", code)
        object.__setattr__(self, "fields", fields)

    def __str__(self) -> str:
        details = ", ".join(f"{name}={value}" for name, value in self.fields.items())
        return f"{self.code} ({details})" if details else self.code


class Refusal(ValueError):
    """The input has no answer. `note` holds the cause and the place."""

    def __init__(self, code: str, /, **fields: object) -> None:
        super().__init__(code)
        self.note = Note(code, **fields)

    def __str__(self) -> str:
        return str(self.note)
