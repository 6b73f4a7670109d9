"""The part of a faulty ship.toml that can still be drawn. Nothing is ever calculated for a document from it."""

import copy
import datetime
import difflib
import typing
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from manualgen.base.errors import InputError
from manualgen.inputs.load import reading_context
from manualgen.inputs.toml_file import with_choices_as_listed
from manualgen.ship.description import Description

Location = tuple[int | str, ...]
# For the required keys that no drawing shows.
_STAND_INS: dict[Location, Any] = {
    ("format",): 1,
    ("ship", "name"): "ship.toml",
    ("ship", "keel_laid"): datetime.date(2000, 1, 1),
    ("ship", "lightship"): {"mass": 1.0, "lcg": 0.0, "vcg": 1.0},
}


@dataclass(frozen=True)
class SoundPart:
    """What ship.toml says, without its faults."""

    data: dict[str, Any]
    # Words by which a message names what was left out or stood in for. Such a message is not the user's fault.
    missing: tuple[str, ...]


def sound_part(written: dict[str, Any], path: Path) -> SoundPart:
    """Reads each misspelt key as the nearest known one, and leaves out each entry that has any other fault.

    An entry is one key of a section, or one hold, tank or opening. The conventions and the main dimensions
    are never left out, as nothing could be drawn in its right place without them: the result then stays faulty.
    """
    data = copy.deepcopy(written)
    _respell(data, Description)
    missing: list[str] = []
    stand_ins = dict(_STAND_INS)
    while locations := _faulty(data, path):
        # From the last, so that the numbers of those before it stay the same.
        entries = sorted({location[:2] for location in locations}, reverse=True, key=_order)
        changed = False
        for entry in entries:
            if entry in stand_ins and isinstance(section := _at(data, entry[:-1]), dict):
                section[entry[-1]] = stand_ins.pop(entry)
                missing.append(".".join(map(str, entry)))
                changed = True
            elif entry and entry[0] != "conventions":
                changed |= _leave_out(data, entry, missing)
        if not changed:
            break
    return SoundPart(data, tuple(missing))


def _order(entry: Location) -> list[tuple[bool, int | str]]:
    return [(isinstance(step, str), step) for step in entry]


def _records_in(annotation: Any) -> Iterator[type[BaseModel]]:
    """Each kind of record that a field may hold, looking inside lists and unions."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in typing.get_args(annotation):
        yield from _records_in(inner)


def _respell(data: Any, annotation: Any) -> None:
    """Gives each unknown key, at any depth, the nearest name that is not in use; or takes it out."""
    if isinstance(data, list):
        for item in data:
            _respell(item, annotation)
    fields = {
        field.alias or name: field
        for record in _records_in(annotation)
        for name, field in record.model_fields.items()
    }
    if not (fields and isinstance(data, dict)):
        return
    for key in [key for key in data if key not in fields]:
        value = data.pop(key)
        for nearest in difflib.get_close_matches(key.lower(), fields, n=1):
            data.setdefault(nearest, value)
    for key, value in data.items():
        _respell(value, fields[key].annotation)


def _faulty(data: dict[str, Any], path: Path) -> list[Location]:
    """Where each fault is."""
    try:
        context = reading_context(data, path)
    except InputError:
        # It rests on these, and on the conventions.
        return next(([(key,)] for key in ("frames", "encoding") if key in data), [])
    try:
        Description.model_validate(with_choices_as_listed(Description, data), context=context)
    except ValidationError as error:
        return [detail["loc"] or _repeated_hold(data) for detail in error.errors()]
    return []


def _repeated_hold(data: dict[str, Any]) -> Location:
    """The first hold that has the name of one before it, which is the only fault of the file as a whole."""
    names = [hold["name"] for hold in data.get("holds", ())]
    return next((("holds", i) for i, name in enumerate(names) if name in names[:i]), ("holds",))


def _at(data: Any, location: Location) -> Any:
    """The value at a location; None if there is none."""
    for step in location:
        try:
            data = data[step]
        except (LookupError, TypeError):
            return None
    return data


def _leave_out(data: dict[str, Any], entry: Location, missing: list[str]) -> bool:
    """Takes out the entry; or its section, if the fault is that the entry is not there. False if it cannot."""
    if _at(data, entry) is None or not isinstance(_at(data, entry[:-1]), dict | list):
        entry = entry[:1]
    if entry == ("ship",) or _at(data, entry) is None:
        return False
    value = _at(data, entry[:-1]).pop(entry[-1])
    name = _at(value, ("name",))
    missing += [f'"{each}"' for each in (name.values() if isinstance(name, dict) else [name]) if each]
    return True
