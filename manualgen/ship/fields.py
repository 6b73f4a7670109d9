"""The kinds of value in a ship's files. Each is converted as it is read.

Once read, values are in metres, tonnes and their products, and x is forward of the aft perpendicular.
"""

import contextlib
import datetime
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

from manualgen.base.numeric import Array
from manualgen.content.translated import LANGUAGES, Translated, name_among, translated
from manualgen.ship.as_typed import Schema, accepts, also, measure
from manualgen.ship.frames import FrameTable
from manualgen.ship.units import METRIC_UNITS, size_of, system_size

MOST_VALUES = 100_000
_LARGEST = 1e12


class Record(BaseModel):
    """A part of a TOML file. It cannot be changed, and an unknown key in it is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def _number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{value!r} is not a number; write it without quotes")
    if not abs(value) < _LARGEST:
        raise ValueError(f"{value} is not a usable number")
    return value


@accepts(also("integer"))
def _words(value: object) -> object:
    """Text on one line. A whole number or a date that was written without quotes is taken as text."""
    if isinstance(value, int | datetime.date) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, str):
        if any(unicodedata.category(c) in ("Cc", "Cs", "Cn") and not c.isspace() for c in value):
            raise ValueError("the text holds a character that cannot be printed")
        return unicodedata.normalize("NFC", " ".join(value.split()))
    return value


def _or_by_language(text: Schema) -> Schema:
    by_language = dict.fromkeys(LANGUAGES, text)
    return {"anyOf": [text, {"type": "object", "properties": by_language, "additionalProperties": False}]}


@accepts(_or_by_language)
def _in_each_language(value: object, as_text: ValidatorFunctionWrapHandler) -> Any:
    """A text, or `{ en = "...", zh = "..." }` with each version read as a text."""
    if isinstance(value, Translated):
        value = value.versions
    if not isinstance(value, dict):
        return as_text(value)
    unknown = [code for code in value if code not in LANGUAGES]
    if unknown or not value:
        cause = f'there is no language "{unknown[0]}"' if unknown else "it is empty"
        raise ValueError(f'{cause}; write a text in quotes, or {{ en = "...", zh = "..." }}')
    return translated({code: as_text(value[code]) for code in LANGUAGES if code in value})


# An editor passes a TOML date on as text.
@accepts(lambda _: {"type": "string"})
def _date(value: object) -> object:
    if isinstance(value, datetime.datetime):
        return value.date()
    if isinstance(value, datetime.date):
        return value
    if isinstance(value, str):
        with contextlib.suppress(ValueError):
            return datetime.date.fromisoformat(value)
    raise ValueError(f"{value!r} is not a date; write it as 2026-03-02")


Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[Number, Field(gt=0)]
Words = Annotated[str, BeforeValidator(_words), Field(max_length=2000), WrapValidator(_in_each_language)]
Name = Annotated[
    str, BeforeValidator(_words), Field(min_length=1, max_length=200), WrapValidator(_in_each_language)
]
Date = Annotated[datetime.date, BeforeValidator(_date)]
Flag = Annotated[bool, Field(strict=True)]


class Conventions(Record):
    """`[conventions]`: the signs, the origin and the units in which the ship's files are written."""

    trim_positive: Literal["stern", "bow"] = "stern"
    """The direction of a positive trim."""
    x_origin: Literal["ap", "midship"] = "ap"
    """Where x is zero: at the aft perpendicular, or amidships."""
    x_positive: Literal["forward", "aft"] = "forward"
    """The direction in which x rises."""
    water_density: Annotated[Number, Field(ge=0.99, le=1.05)] = 1.025
    """Of the water that the tables are for, in t/m3."""
    units: Literal["metric", "imperial"] = "metric"
    """Of the bare numbers in the inputs: with "imperial" they are in feet and long tons. Documents are metric."""

    @property
    def stern_sign(self) -> int:
        """1 if trim by the stern is positive, and -1 if it is negative."""
        return 1 if self.trim_positive == "stern" else -1

    def datum(
        self, length_bp: float, origin: str | None = None, positive: str | None = None
    ) -> tuple[float, int]:
        """Where x is zero, in m forward of the aft perpendicular; and 1 if x runs forward, or -1 if aft.

        `origin` and `positive` are one file's own settings, which override the ship's.
        """
        origin = origin or self.x_origin
        positive = positive or self.x_positive
        zero = length_bp / 2 if origin == "midship" else 0.0
        sign = -1 if positive == "aft" else 1
        return zero, sign

    def as_written(self, x: Any, length_bp: float) -> Any:
        """A position in m forward of the aft perpendicular, converted to this origin and direction, in m."""
        zero, sign = self.datum(length_bp)
        # Adding zero turns -0.0 into 0.0, which prints without a sign.
        return (x - zero) * sign + 0.0


@dataclass(frozen=True)
class ReadingContext:
    """What must be known of a ship before the positions, units and names in her files can be read."""

    conventions: Conventions
    # In m.
    length_bp: float = 0.0
    frames: FrameTable = field(default_factory=FrameTable)
    # In t/m3: of the liquid in the tank whose table is being read.
    liquid_density: float = 1.0
    # As ship.toml gives them, with their translations. The tanks are each pair, and each of its sides.
    hold_names: tuple[str, ...] = ()
    tank_names: tuple[str, ...] = ()
    # Of the text files in the ship's folder, unless a file has its own.
    encoding: str = "utf-8"

    def from_ap(self, x: float, origin: str | None = None, positive: str | None = None) -> float:
        """A position in m from a file's origin, converted to m forward of the aft perpendicular."""
        zero, sign = self.conventions.datum(self.length_bp, origin, positive)
        return round(zero + sign * x, 9)


def _hold_name(written: str, info: ValidationInfo) -> str:
    return name_among(written, info.context.hold_names if info.context else ())


def _tank_name(written: str, info: ValidationInfo) -> str:
    return name_among(written, info.context.tank_names if info.context else ())


# A reference in either language, which is read as the name that ship.toml gives. One to no such space is kept as
# it is written, for the code that uses it to report.
HoldName = Annotated[Name, AfterValidator(_hold_name)]
TankName = Annotated[Name, AfterValidator(_tank_name)]


def _in_metric_units(value: Any, dimension: str, info: ValidationInfo) -> float:
    """A measure in m, t or their products. A bare number is in the ship's units; "590 ft" names its own."""
    if isinstance(value, str):
        with_unit = re.fullmatch(r"([+-]?\d+(?:\.\d+)?)\s*([^\d\s.,].*)", value.strip())
        if with_unit:
            number, unit = with_unit.groups()
            return float(number) * size_of(unit, dimension)
    _number(value)
    system = info.context.conventions.units if info.context else "metric"
    return float(value * system_size(system, dimension))


def measured(dimension: str) -> BeforeValidator:
    """A validator that converts a field to the metric unit of a dimension, such as "mass"."""

    @accepts(measure(METRIC_UNITS[dimension]))
    def converted(value: Any, info: ValidationInfo) -> float:
        return _in_metric_units(value, dimension, info)

    return BeforeValidator(converted)


@accepts(measure('m, or a frame such as "Fr 45"'))
def _position(value: Any, info: ValidationInfo) -> float:
    """A frame, or a distance from the ship's origin, in m forward of the aft perpendicular."""
    context: Any = info.context
    if isinstance(value, str):
        x = context.frames.parsed(value, system_size(context.conventions.units, "length"))
        if x is not None:
            return float(x)
    return float(context.from_ap(_in_metric_units(value, "length", info)))


# Lengths, in m. No ship is 10 km long; a bound keeps a slip from becoming an endless table.
# An Offset has either sign, a Length is above zero, and a Position is along the ship.
Offset = Annotated[float, Field(ge=-1e4, le=1e4), measured("length")]
Length = Annotated[float, Field(ge=1e-3, le=1e4), measured("length")]
LengthOrZero = Annotated[float, Field(ge=0, le=1e4), measured("length")]
Position = Annotated[float, Field(ge=-1e4, le=1e4), BeforeValidator(_position)]
# In t.
Mass = Annotated[float, Field(gt=0), measured("mass")]
MassOrZero = Annotated[float, Field(ge=0), measured("mass")]
# In m3.
Volume = Annotated[float, Field(gt=0), measured("volume")]
# In m3/t.
StowageFactor = Annotated[float, Field(ge=0.1, le=10), measured("stowage")]


def stepped(first: float, last: float, step: float) -> Array:
    """The values from first to last by a step, with both ends even where the step does not divide the span."""
    if step <= 0 or last < first:
        raise ValueError("a range runs from a lower value to a higher one, by a step above zero")
    count = (last - first) / step
    if count > MOST_VALUES:
        raise ValueError(f"a step of {step:g} makes {count:,.0f} values; the limit is {MOST_VALUES:,}")
    values = first + step * np.arange(int(count + 1e-6) + 1)
    return np.unique(np.round(np.append(values, last), 9))


def _or_range(numbers: Schema) -> Schema:
    ends = dict.fromkeys(("from", "to", "step"), numbers["items"])
    a_range = {"type": "object", "properties": ends, "required": list(ends), "additionalProperties": False}
    return {"anyOf": [numbers, numbers["items"], a_range]}


@accepts(_or_range)
def _expanded(value: object) -> object:
    """A list of numbers, from a list, from one number, or from `{from, to, step}`."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if set(value) != {"from", "to", "step"}:
        raise ValueError('a range has the keys "from", "to" and "step", and no others')
    for end in value.values():
        _number(end)
    return stepped(value["from"], value["to"], value["step"]).tolist()


Series = Annotated[tuple[Number, ...], BeforeValidator(_expanded), Field(min_length=1)]
