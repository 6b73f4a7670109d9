"""TOML files into records, with messages that name the key."""

import re
import typing
import unicodedata
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from manualgen.base.errors import InputError, suggest
from manualgen.base.toml_text import parsed_toml
from manualgen.inputs.marked_gaps import refuse_gaps
from manualgen.inputs.text import file_text
from manualgen.ship.input_file import InputFile
from manualgen.ship.table_files import known_encoding

_MOST_MEGABYTES = 5
_ENCODING_KEY = re.compile(rb"""\s*["']?encoding["']?\s*=\s*["']+([^"']+)""")
M = TypeVar("M", bound=BaseModel)


def _own_encoding(file: InputFile) -> str | None:
    """The file's key `encoding`, which is needed before it can be parsed. One under a [section] is not its own."""
    for number, line in enumerate(file.content(_MOST_MEGABYTES).splitlines(), 1):
        if line.lstrip().startswith(b"["):
            break
        if named := _ENCODING_KEY.match(line):
            try:
                return known_encoding(named[1].decode("ascii", "replace"))
            except ValueError as error:
                raise InputError(f"{file.path}, line {number}, encoding: {error}.") from None
    return None


def read_toml(file: InputFile) -> dict[str, Any]:
    """The file's keys and values."""
    encoding = _own_encoding(file)
    if encoding and file.path.name == "ship.toml":
        # Its line is the setting of the whole folder.
        file, encoding = replace(file, folder_encoding=encoding), None
    text = file_text(file, encoding)
    try:
        data = parsed_toml(text)
    except ValueError as error:
        hint = _odd_space(text, str(error))
        if re.search("[“”‘’]", text):
            hint += ' Use straight quotes, ", not typographic ones.'
        if "\\" in text:
            hint += " Write file paths with / between folders."
        raise InputError(f"{file.path}: this is not valid TOML: {error}.{hint}") from None
    refuse_gaps(data, file.path)
    return data


def _odd_space(text: str, error: str) -> str:
    """A sentence on a space in the error's line that looks ordinary and is not, as word processors write; or empty."""
    number = re.search(r"line (\d+)", error)
    line = text.split("\n")[int(number[1]) - 1 if number else -1]
    for column, letter in enumerate(line, 1):
        if letter != " " and unicodedata.category(letter) in ("Zs", "Cf"):
            name = unicodedata.name(letter, "character").lower()
            return f" Column {column} of that line holds a {name}. Type an ordinary space in its place."
    return ""


def _folded(choice: str) -> str:
    return re.sub(r"[\s-]+", "_", choice.strip()).casefold()


def with_choices_as_listed(kind: Any, value: Any) -> Any:
    """A value of this type, in which each choice is spelt as it is listed: "STERN" is "stern"."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    is_class = isinstance(kind, type)
    if origin is typing.Literal or (is_class and issubclass(kind, StrEnum)):
        listed = {_folded(each): str(each) for each in inner or kind if isinstance(each, str)}
        return listed.get(_folded(value), value) if isinstance(value, str) else value
    if is_class and issubclass(kind, BaseModel) and isinstance(value, dict):
        kinds = {field.alias or name: field.annotation for name, field in kind.model_fields.items()}
        return {key: with_choices_as_listed(kinds.get(key), each) for key, each in value.items()}
    if origin is tuple and isinstance(value, list):
        return [with_choices_as_listed(inner[0], each) for each in value]
    if origin is dict and isinstance(value, dict):
        return {key: with_choices_as_listed(inner[1], each) for key, each in value.items()}
    # Each member of a union is tried. One item may be written without a list round it.
    for member in inner if isinstance(value, str | list | dict) and origin is not dict else ():
        value = with_choices_as_listed(member, value)
    return value


def validated(model: type[M], data: Any, path: Path, context: Any = None, section: str = "") -> M:
    """The data as a record. Raises InputError with a line for each key that is wrong.

    `path` is the file that the data came from, and `section` its key there if it is only a part of the file.
    """
    try:
        return model.model_validate(with_choices_as_listed(model, data), context=context)
    except ValidationError as error:
        problems: dict[str, str] = {}
        for detail in error.errors():
            place, keys = _place(model, data, detail["loc"])
            place = ".".join(filter(None, [section, place]))
            # A list with a bad item is also reported as too short; the item says enough.
            if not any(known.startswith((f"{place}[", f"{place}.")) for known in problems):
                problems.setdefault(place, _cause(detail, keys))
        lines = [
            f"{path}, {place}: {cause}" if place else f"{path}: {cause}" for place, cause in problems.items()
        ]
        raise InputError(*lines) from None


def read_record(model: type[M], file: InputFile, context: Any) -> M:
    """A whole file as one record, such as a condition."""
    data = read_toml(file)
    # It has served to decode the file.
    data.pop("encoding", None)
    return validated(model, data, file.path, context)


def _place(model: type[BaseModel], data: Any, location: tuple[int | str, ...]) -> tuple[str, list[str]]:
    """The path to a value, naming list items where they have names, and the keys allowed beside it."""
    place, keys = "", list(model.model_fields)
    current: type[BaseModel] | None = model
    for step in location:
        if isinstance(step, int):
            if not isinstance(data, list):
                continue  # one item, written without a list round it
            data = data[step] if step < len(data) else None
            name = data.get("name") if isinstance(data, dict) else None
            if isinstance(name, dict):
                name = name.get("en") or name.get("zh")
            place += f'["{name}"]' if name else f"[{step + 1}]"
        elif current is not None and (
            step in current.model_fields
            or step in ("from", "to")
            or (isinstance(data, dict) and step in data)
        ):
            fields = {field.alias or name: field for name, field in current.model_fields.items()}
            keys = list(fields)
            place += f".{step}" if place else step
            data = data.get(step) if isinstance(data, dict) else None
            current = _record_in(fields[step].annotation) if step in keys else None
    return place, keys


def _record_in(annotation: Any) -> type[BaseModel] | None:
    """The kind of record that a field holds, looking inside lists and unions; None if it holds none."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    for inner in typing.get_args(annotation):
        if record := _record_in(inner):
            return record
    return None


def _cause(detail: ErrorDetails, keys: list[str]) -> str:
    """One of pydantic's errors in plain words. `keys` are those allowed there, to suggest for a misspelt one."""
    kind = detail["type"]
    if kind == "extra_forbidden":
        return f"unknown key. {suggest(str(detail['loc'][-1]), keys)}"
    if kind == "missing":
        return "this is required."
    if kind == "value_error":
        return f"{detail['ctx']['error']}."
    if detail["input"] == "":
        return "it must not be empty."
    if kind in ("model_type", "dict_type"):
        return "this should be a table of keys and values."
    if kind == "tuple_type":
        return "this should be a list."
    wanted = detail["msg"].replace("Input", "it").replace("Tuple", "it").replace(" after validation", "")
    return f"{str(detail['input'])[:60]!r} is not allowed: {wanted}."
