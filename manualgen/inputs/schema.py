"""JSON Schema for each kind of TOML file, from the records that read it. An editor uses it to help while typing.

A key's meaning is the string under its field in the record. Its unit comes from its type.
"""

import ast
import inspect
import json
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from manualgen.ship.as_typed import Schema, widening_of
from manualgen.ship.condition import Condition
from manualgen.ship.description import Description
from manualgen.ship.sequence import CargoSequence
from manualgen.ship.voyage import Voyage

RECORDS: dict[str, type[BaseModel]] = {
    "ship": Description,
    "condition": Condition,
    "voyage": Voyage,
    "sequence": CargoSequence,
}
# Pydantic leaves a limit under its own name where a validator stands between it and the type.
_LIMITS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}
_ENCODING = {"type": "string", "description": 'The encoding of this file, if it is not UTF-8, such as "gbk".'}


@cache
def _own_meanings(record: type) -> dict[str, str]:
    """By field, the string that stands under it. Pydantic can read these too, but would do so in every command."""
    try:
        (definition,) = ast.parse(inspect.getsource(record)).body
    except OSError:
        return {}  # made by `create_model`, which takes each description with its field
    return {
        ast.unparse(field.target): " ".join(ast.literal_eval(under.value).split())
        for field, under in pairwise(getattr(definition, "body", []))
        if isinstance(field, ast.AnnAssign) and isinstance(under, ast.Expr)
    }


def _unit_in(schema: Schema) -> str | None:
    """The unit of a value, or of the one kind of number that it holds."""
    parts = [*schema.get("anyOf", ()), *schema.get("prefixItems", ()), schema.get("items")]
    return schema.get("unit") or next(filter(None, (_unit_in(each) for each in parts if each)), None)


def _without_docstring(schema: Schema) -> Schema:
    """That of a class is for programmers, and an editor would show it in place of the key's meaning."""
    return {name: value for name, value in schema.items() if name not in ("title", "description")}


class _AsTyped(GenerateJsonSchema):
    """Describes the values as they stand in a TOML file."""

    def function_before_schema(self, schema: Any) -> Schema:
        return widening_of(schema["function"]["function"])(super().function_before_schema(schema))

    def function_wrap_schema(self, schema: Any) -> Schema:
        return widening_of(schema["function"]["function"])(super().function_wrap_schema(schema))

    def nullable_schema(self, schema: Any) -> Schema:
        """TOML has no null: such a key is left out."""
        return self.generate_inner(schema["schema"])

    def tagged_union_schema(self, schema: Any) -> Schema:
        return {"anyOf": [self.generate_inner(each) for each in schema["choices"].values()]}

    def default_schema(self, schema: Any) -> Schema:
        """Only a plain default is shown: an editor would type any other into the file."""
        inner, default = self.generate_inner(schema["schema"]), schema.get("default")
        return (
            inner | {"default": default}
            if isinstance(default, str | int | float) and default != ""
            else inner
        )

    def enum_schema(self, schema: Any) -> Schema:
        return _without_docstring(super().enum_schema(schema))

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def model_schema(self, schema: Any) -> Schema:
        record, found = schema["cls"], super().model_schema(schema)
        meanings = {
            name: text for each in reversed(record.__mro__[:-2]) for name, text in _own_meanings(each).items()
        }
        for name, field in record.model_fields.items():
            key = found["properties"][field.alias or name]
            unit = _unit_in(key)
            key["description"] = meanings.get(name, field.description or "") + (
                f" Unit: {unit}." if unit else ""
            )
        return _without_docstring(found)


def _in_standard_words(value: Any) -> Any:
    if isinstance(value, list):
        return [_in_standard_words(each) for each in value]
    if not isinstance(value, dict):
        return value
    return {_LIMITS.get(name, name): _in_standard_words(each) for name, each in value.items()}


def schema_text(kind: str) -> str:
    """The schema of one of RECORDS, as JSON."""
    found = RECORDS[kind].model_json_schema(schema_generator=_AsTyped)
    found["properties"].setdefault("encoding", _ENCODING)
    head = {"$schema": GenerateJsonSchema.schema_dialect, "title": f"manualgen: {kind}"}
    return json.dumps(head | _in_standard_words(found), indent=1, ensure_ascii=False) + "\n"
