"""The kinds of value in a ship's files. Each is brought to our units and axes as it is read."""

import datetime
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo

from manualgen.base.numeric import Array
from manualgen.ship.frames import FrameTable
from manualgen.ship.units import size_of, system_size

MOST_VALUES = 100_000
_LARGEST = 1e12


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def _number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{value!r} is not a number; write it without quotes")
    if not abs(value) < _LARGEST:
        raise ValueError(f"{value} is not a usable number")
    return value


def _words(value: object) -> object:
    if isinstance(value, int | datetime.date) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, str):
        if any(unicodedata.category(c) in ("Cc", "Cs", "Cn") and not c.isspace() for c in value):
            raise ValueError("the text holds a character that cannot be printed")
        return " ".join(value.split())
    return value


def _date(value: object) -> object:
    if isinstance(value, datetime.datetime):
        return value.date()
    if isinstance(value, datetime.date):
        return value
    try:
        return datetime.date.fromisoformat(value if isinstance(value, str) else "")
    except ValueError:
        raise ValueError(f"{value!r} is not a date; write it as 2026-03-02") from None


Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[Number, Field(gt=0)]
Words = Annotated[str, BeforeValidator(_words), Field(max_length=2000)]
Name = Annotated[str, BeforeValidator(_words), Field(min_length=1, max_length=200)]
Date = Annotated[datetime.date, BeforeValidator(_date)]
Flag = Annotated[bool, Field(strict=True)]


class Conventions(Record):
    trim_positive: Literal["stern", "bow"] = "stern"
    x_origin: Literal["ap", "midship"] = "ap"
    x_positive: Literal["forward", "aft"] = "forward"
    water_density: Annotated[Number, Field(ge=0.99, le=1.05)] = 1.025
    # Of the inputs alone; documents are metric.
    units: Literal["metric", "imperial"] = "metric"

    @property
    def stern_sign(self) -> int:
        return 1 if self.trim_positive == "stern" else -1

    def datum(
        self, length_bp: float, origin: str | None = None, positive: str | None = None
    ) -> tuple[float, int]:
        """Where x is zero, in m forward of the aft perpendicular, and which way it runs."""
        midship, aft = (origin or self.x_origin) == "midship", (positive or self.x_positive) == "aft"
        return length_bp / 2 if midship else 0.0, -1 if aft else 1

    def as_written(self, x: Any, length_bp: float) -> Any:
        zero, sign = self.datum(length_bp)
        return (x - zero) * sign + 0.0


@dataclass(frozen=True)
class ReadingContext:
    conventions: Conventions
    length_bp: float = 0.0
    frames: FrameTable = field(default_factory=FrameTable)

    def from_ap(self, x: float, origin: str | None = None, positive: str | None = None) -> float:
        zero, sign = self.conventions.datum(self.length_bp, origin, positive)
        return round(zero + sign * x, 9)


def _in_our_units(value: Any, dimension: str, info: ValidationInfo) -> float:
    """A bare number is in the ship's units; text such as "590 ft" names its own."""
    if isinstance(value, str) and (
        match := re.fullmatch(r"([+-]?\d+(?:\.\d+)?)\s*([^\d\s.,].*)", value.strip())
    ):
        return float(match[1]) * size_of(match[2], dimension)
    _number(value)
    return float(value * system_size(info.context.conventions.units if info.context else "metric", dimension))


def measured(dimension: str) -> BeforeValidator:
    return BeforeValidator(lambda value, info: _in_our_units(value, dimension, info))


def _position(value: Any, info: ValidationInfo) -> float:
    context: Any = info.context
    if isinstance(value, str):
        x = context.frames.parsed(value, system_size(context.conventions.units, "length"))
        if x is not None:
            return float(x)
    return float(context.from_ap(_in_our_units(value, "length", info)))


# No ship is 10 km long; a bound keeps a slip from becoming an endless table.
Offset = Annotated[float, Field(ge=-1e4, le=1e4), measured("length")]
Length = Annotated[float, Field(ge=1e-3, le=1e4), measured("length")]
Extra = Annotated[float, Field(ge=0, le=1e4), measured("length")]
Position = Annotated[float, Field(ge=-1e4, le=1e4), BeforeValidator(_position)]
Mass = Annotated[float, Field(gt=0), measured("mass")]
AnyMass = Annotated[float, Field(ge=0), measured("mass")]
Volume = Annotated[float, Field(gt=0), measured("volume")]
StowageFactor = Annotated[float, Field(ge=0.1, le=10), measured("stowage")]


def stepped(first: float, last: float, step: float) -> Array:
    """From first to last, both included even where the step does not divide the span."""
    if step <= 0 or last < first:
        raise ValueError("a range runs from a lower value to a higher one, by a step above zero")
    count = (last - first) / step
    if count > MOST_VALUES:
        raise ValueError(f"a step of {step:g} makes {count:,.0f} values; the limit is {MOST_VALUES:,}")
    return np.unique(np.round(np.append(first + step * np.arange(int(count + 1e-6) + 1), last), 9))


def _expanded(value: object) -> object:
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if set(value) != {"from", "to", "step"}:
        raise ValueError('a range has the keys "from", "to" and "step", and no others')
    for end in value.values():
        _number(end)
    return stepped(value["from"], value["to"], value["step"]).tolist()


Series = Annotated[tuple[Number, ...], BeforeValidator(_expanded), Field(min_length=1)]
