"""What a user may type for a value, where that is more than the type which the value has once it is read.

A position is a number in a record, but "Fr 45" in a file. Each validator that converts a value says so here, in
JSON Schema, for `manualgen schema`.
"""

from collections.abc import Callable
from typing import Any, TypeVar

Schema = dict[str, Any]
# From the schema of a value as it is read, to that of the value as it is typed.
Widening = Callable[[Schema], Schema]
F = TypeVar("F", bound=Callable[..., Any])


def accepts(widening: Widening) -> Callable[[F], F]:
    """A decorator for a validator's function."""

    def marked(function: F) -> F:
        vars(function)["widening"] = widening
        return function

    return marked


def widening_of(function: Callable[..., Any]) -> Widening:
    """That which the function was marked with. Without a mark, a value is typed as it is read."""
    return getattr(function, "widening", lambda schema: schema)


def also(*types: str) -> Widening:
    """For a value that may also be typed as any of these JSON types."""

    def widened(schema: Schema) -> Schema:
        if "type" in schema:
            return schema | {"type": [schema["type"], *types]}
        return {"anyOf": [schema, {"type": list(types)}]}

    return widened


def measure(unit: str) -> Widening:
    """For a number in a unit, or a text that names its own. The limits hold in metric units alone, so they go."""
    return lambda _: {"type": ["number", "string"], "unit": unit}


def or_one_item(schema: Schema) -> Schema:
    """For a list whose brackets may be left out round a single item."""
    return {"anyOf": [schema["items"], schema]}


@accepts(or_one_item)
def one_or_more(value: object) -> object:
    """A validator for such a list."""
    return value if isinstance(value, list | tuple) else [value]
