"""A criterion, and how a ship stands against it."""

from dataclasses import dataclass
from enum import StrEnum

from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, Mask, Rounding, floats

# A value that meets its limit exactly must not fail by the last digit of floating-point arithmetic.
_NOISE = 1e-11


class Subject(StrEnum):
    """What a criterion guards."""

    STABILITY = "stability"
    WEATHER = "weather"
    GRAIN = "grain"
    LOAD_LINE = "load_line"
    HULL_GIRDER = "hull_girder"
    HOLD_MASS = "hold_mass"
    FLOODING = "flooding"
    OPERATING_LIMITS = "operating_limits"


@dataclass(frozen=True)
class Criterion:
    """The one declaration of a criterion. Its words are `criterion.NAME` in each file under templates/text."""

    # Its key in JSON, and its column in CSV.
    name: str
    # Empty for a limit that the ship's own files set, or that the other criteria take for granted.
    clause: str
    subject: Subject
    unit: str
    # Whether the limit is a maximum; otherwise it is a minimum.
    at_most: bool = False
    # Of the attained value: the same as wherever else that value is printed.
    rounding: Rounding = "nearest"

    def applied(self, required: ArrayLike, attained: ArrayLike) -> "Outcome":
        """The outcome for a limit and a value in this criterion's unit, or for arrays of them."""
        return Outcome(self, floats(required), floats(attained))


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a criterion requires and what is attained, for one loading or for many."""

    criterion: Criterion
    required: Array
    attained: Array

    @property
    def passed(self) -> Mask:
        """A value on the limit passes. NaN, on either side, fails."""
        if self.criterion.at_most:
            return self.attained - self.required <= _NOISE
        return self.required - self.attained <= _NOISE
