"""The kinds of value in a ship's files. Each is brought to our units and axes as it is read."""

import datetime
import unicodedata
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo

from manualgen.numeric import Array

MOST_VALUES = 100_000
_LARGEST = 1e12


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def _number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{value!r} is not a number; write numbers without quotes or units")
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
NotNegative = Annotated[Number, Field(ge=0)]
Words = Annotated[str, BeforeValidator(_words), Field(max_length=2000)]
Name = Annotated[str, BeforeValidator(_words), Field(min_length=1, max_length=200)]
Date = Annotated[datetime.date, BeforeValidator(_date)]
Flag = Annotated[bool, Field(strict=True)]


class Conventions(Record):
    trim_positive: Literal["stern", "bow"] = "stern"
    x_origin: Literal["ap", "midship"] = "ap"
    water_density: Annotated[Number, Field(ge=0.99, le=1.05)] = 1.025

    @property
    def stern_sign(self) -> int:
        return 1 if self.trim_positive == "stern" else -1

    def from_ap(self, x: Any, length_bp: float) -> Any:
        """A position as the ship's files write it, in m forward of the aft perpendicular."""
        return x + (length_bp / 2 if self.x_origin == "midship" else 0.0)

    def as_written(self, x: Any, length_bp: float) -> Any:
        return x - self.from_ap(0.0, length_bp)


def _position(x: float, info: ValidationInfo) -> float:
    assert info.context is not None
    return float(info.context["conventions"].from_ap(x, info.context["length_bp"]))


Position = Annotated[Number, AfterValidator(_position)]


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
