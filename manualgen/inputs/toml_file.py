"""TOML files into records, with messages that name the key."""

import tomllib
import typing
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from manualgen.errors import InputError, suggest
from manualgen.inputs.files import read_text

M = TypeVar("M", bound=BaseModel)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path}: this is not valid TOML: {error}.") from None


def validated(model: type[M], data: Any, path: Path, context: Any = None, section: str = "") -> M:
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        problems: dict[str, str] = {}
        for detail in error.errors():
            place, keys = _place(model, data, detail["loc"])
            place = ".".join(filter(None, [section, place]))
            # A list with a bad item is also reported as too short; the item says enough.
            if not any(known.startswith((f"{place}[", f"{place}.")) for known in problems):
                problems.setdefault(place, _cause(detail, keys))
        raise InputError(
            *(f"{path}{place and ', '}{place}: {cause}" for place, cause in problems.items())
        ) from None


def _place(model: type[BaseModel], data: Any, location: tuple[int | str, ...]) -> tuple[str, list[str]]:
    """The path to a value, naming list items where they have names, and the keys allowed beside it."""
    place, keys = "", list(model.model_fields)
    current: type[BaseModel] | None = model
    for step in location:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list) and step < len(data) else data
            name = data.get("name") if isinstance(data, dict) else None
            place += f'["{name}"]' if name else f"[{step + 1}]"
        elif current is not None and (
            step in current.model_fields or (isinstance(data, dict) and step in data)
        ):
            keys = list(current.model_fields)
            place += f".{step}" if place else step
            data = data.get(step) if isinstance(data, dict) else None
            current = _record_in(current.model_fields[step].annotation) if step in keys else None
    return place, keys


def _record_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_record_in, typing.get_args(annotation))), None)


def _cause(detail: ErrorDetails, keys: list[str]) -> str:
    kind = detail["type"]
    if kind == "extra_forbidden":
        return f"unknown key. {suggest(str(detail['loc'][-1]), keys)}"
    if kind == "missing":
        return "this is required."
    if kind == "value_error":
        return f"{detail['ctx']['error']}."
    if kind in ("model_type", "dict_type"):
        return "this should be a table of keys and values."
    if kind == "tuple_type":
        return "this should be a list."
    wanted = detail["msg"].replace("Input", "it").replace("Tuple", "it").replace(" after validation", "")
    return f"{str(detail['input'])[:60]!r} is not allowed: {wanted}."
