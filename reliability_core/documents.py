"""The base of everything that users store as JSON: mappings, models, scenarios, settings, studies."""

import json
from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from reliability_core.errors import Refusal

_LIMITS = {
    "greater_than": "gt",
    "greater_than_equal": "ge",
    "less_than": "lt",
    "less_than_equal": "le",
    "too_long": "max_length",
    "too_short": "min_length",
    "string_too_long": "max_length",
    "literal_error": "expected",
}


class Document(BaseModel):
    """An immutable value that refuses a bad field by name. Its validators may raise `Refusal`."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, ser_json_bytes="base64", val_json_bytes="base64"
    )

    @classmethod
    def build(cls, values: object) -> Self:
        """Validate plain dicts and lists."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise _refusal(error.errors()[0]) from None

    @classmethod
    def from_json(cls, content: bytes | str) -> Self:
        """Validate a saved file, in any Unicode encoding."""
        values = parse_json(content)
        try:
            return cls.model_validate_json(json.dumps(values))
        except ValidationError as error:
            raise _refusal(error.errors()[0]) from None

    def to_json(self) -> str:
        return self.model_dump_json(indent=2, by_alias=True)

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed."""
        return self.build({**dict(self), **changes})


def parse_json(content: bytes | str) -> Any:
    """Parse JSON, refusing a repeated key where `json` would keep the last one in silence."""
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise Refusal("document.not_json", line=error.lineno, column=error.colno) from None
    except RecursionError:
        raise Refusal("document.too_deep") from None
    except Refusal:
        raise
    except ValueError:
        raise Refusal("document.not_text") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, value in pairs:
        if name in values:
            raise Refusal("document.repeated", field=name)
        values[name] = value
    return values


def _refusal(error: Mapping[str, Any]) -> Refusal:
    context, kind = error.get("ctx", {}), error["type"]
    if isinstance(context.get("error"), Refusal):
        own: Refusal = context["error"]
        return own
    field = ".".join(str(step + 1 if isinstance(step, int) else step) for step in error["loc"]) or "JSON"
    if kind in _LIMITS:
        return Refusal(f"document.{kind}", field=field, limit=context[_LIMITS[kind]])
    if kind == "missing":
        return Refusal("document.missing", field=field)
    if kind == "extra_forbidden":
        return Refusal("document.unknown", field=field)
    if kind == "recursion_loop" or "recursion" in str(context.get("error", "")):
        return Refusal("document.too_deep")
    value = str(error.get("input"))[:60]
    if kind.startswith(("float", "finite")):
        return Refusal("document.not_number", field=field, value=value)
    if kind.startswith("int"):
        return Refusal("document.not_whole", field=field, value=value)
    return Refusal("document.invalid", field=field, value=value)
