"""An editable table whose rows live outside Streamlit, and so outlast a change of page or language."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd
import streamlit as st

from pages.ui.show import md

Row = dict[str, Any]


@dataclass(frozen=True)
class Field:
    """A column. "one" and "many" choose among `options`; `default` fills the cell of a new row."""

    header: str
    kind: Literal["text", "number", "one", "many"]
    tooltip: str | None = None
    options: tuple[str, ...] = ()
    default: str | None = None

    def config(self) -> Any:
        columns, tooltip = st.column_config, self.tooltip and md(self.tooltip)
        if self.kind == "one":
            return columns.SelectboxColumn(
                self.header, help=tooltip, options=self.options, default=self.default, required=True
            )
        if self.kind == "many":
            return columns.MultiselectColumn(
                self.header, help=tooltip, options=self.options, color="gray", width=330
            )
        if self.kind == "number":
            return columns.NumberColumn(self.header, help=tooltip, format="%.10g")
        return columns.TextColumn(self.header, help=tooltip)

    def read(self, cell: Any) -> Any:
        if self.kind == "many":
            return list(cell) if pd.api.types.is_list_like(cell) else []
        if self.kind == "number":
            return None if pd.isna(cell) else float(cell)
        return (self.default or "") if pd.isna(cell) else str(cell)


@dataclass
class _Mounted:
    """What an editor on screen was started with, and what it has made of that since."""

    generation: int
    fields: Mapping[str, Field]
    start: pd.DataFrame
    rows: Sequence[Row]


def edit(name: str, title: str, fields: Mapping[str, Field], rows: Sequence[Row]) -> Sequence[Row]:
    """Show `rows`, and return them as the user has changed them.

    Streamlit holds edits as differences from the first frame, and drops them and the cursor if the frame
    or its columns change. So the frame is replaced only when the editor no longer shows `rows`.
    """
    mounted: _Mounted | None = st.session_state.get(f"grid {name}")
    on_screen = mounted is not None and f"{name}-{mounted.generation}" in st.session_state
    if mounted is None or not on_screen or (mounted.fields, mounted.rows) != (fields, rows):
        types = {column: float if field.kind == "number" else object for column, field in fields.items()}
        start = pd.DataFrame(list(rows), columns=list(fields)).astype(types)
        mounted = _Mounted(mounted.generation + 1 if mounted else 0, fields, start, rows)
        st.session_state[f"grid {name}"] = mounted
    edited = st.data_editor(
        mounted.start,
        key=f"{name}-{mounted.generation}",
        column_config={column: field.config() for column, field in fields.items()},
        num_rows="dynamic",
        hide_index=True,
        height="content" if len(mounted.start) <= 15 else 560,
        placeholder="",
        alt=title,
    )
    mounted.rows = [
        {column: field.read(record[column]) for column, field in fields.items()}
        for record in edited.to_dict("records")
    ]
    return mounted.rows
