"""Writes a loading condition as the file that would give it."""

import json

from manualgen.ship.condition import Condition
from manualgen.ship.fields import ReadingContext, Record

_POSITIONS = ("lcg", "aft", "fore")
_UNITS = {"mass": "t", "area": "m2", "stowage_factor": "m3/t", "fsm": "t m", "grain_moment": "t m"}


def condition_text(condition: Condition, context: ReadingContext) -> str:
    def value(name: str, given: object) -> str:
        if not isinstance(given, float):
            return json.dumps(given, ensure_ascii=False)
        number = round(
            context.conventions.as_written(given, context.length_bp) if name in _POSITIONS else given, 6
        )
        needs_unit = context.conventions.units == "imperial" and name not in (
            "percent",
            "water_density",
            "permeability",
        )
        return f'"{number} {_UNITS.get(name, "m")}"' if needs_unit else str(number)

    def inline(record: Record) -> str:
        keys = record.model_dump(exclude_defaults=True).items()
        return "  { " + ", ".join(f"{name} = {value(name, given)}" for name, given in keys) + " },\n"

    return "".join(
        f"{name} = [\n{''.join(map(inline, given))}]\n"
        if isinstance(given, tuple)
        else f"{name} = {value(name, given)}\n"
        for name, given in condition
        if given != Condition.model_fields[name].default
    )
