"""A criterion, and how a ship stands against it."""

import re
from dataclasses import dataclass
from enum import StrEnum

from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, Mask, Rounding, floats
from manualgen.content.text import Label, Text

# A value that meets its limit exactly must not fail by the last digit of floating-point arithmetic.
_NOISE = 1e-11
# The forms of clause that have words in them, by their key in the wording. The others are abbreviations and numbers.
_CLAUSE_FORMS = {
    "is_code": r"IS Code (.+)",
    "grain_code": r"Grain Code (.+)",
    "load_lines_article": r"Load Lines, art\. (.+)",
    "load_lines": r"Load Lines (.+)",
    "ccs_appendix_1": r"CCS App\. 1, (.+)",
    "csr_appendix": r"CSR 1-4, App\. (.+)",
}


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
    """The one declaration of a criterion. Declared in a module of `rules/`, it joins `rules.register`."""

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

    @property
    def label(self) -> Text:
        """Its words, for a page. One that is applied to a hold or a pair needs `label_for`."""
        return Text(f"criterion.{self.name}")

    def label_for(self, name: str) -> Text:
        """Its words, with the name of the hold or the pair that it is applied to."""
        return Text(self.label.key, name=name)

    @property
    def reference(self) -> Label:
        """The clause as documents print it, in their language."""
        for key, form in _CLAUSE_FORMS.items():
            if match := re.fullmatch(form, self.clause):
                return Text(f"clause.{key}", number=match[1])
        return self.clause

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
