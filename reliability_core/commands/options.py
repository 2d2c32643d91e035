"""Makes a refusal name the option that was typed, in place of the stored field behind it."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

from reliability_core.errors import Refusal


@contextmanager
def naming_options(**parameters: str) -> Iterator[None]:
    """A field goes by the option of its own name; `parameters` gives the field of each other option."""
    options = {
        parameters.get(each.name or "", each.name): each.opts[0]
        for each in click.get_current_context().command.params
    }
    try:
        yield
    except Refusal as refusal:
        note = refusal.note
        if (field := str(note.fields.get("field"))) not in options:
            raise
        raise Refusal(note.code, **{**note.fields, "field": options[field]}) from None
