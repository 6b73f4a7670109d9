"""A criterion as it stands in one loading condition."""

from dataclasses import dataclass

import numpy as np

from manualgen.content.text import Text
from manualgen.rules.criterion import Criterion


@dataclass(frozen=True)
class Check:
    name: str
    label: Text
    clause: str
    unit: str
    required: float
    attained: float
    at_most: bool
    passed: bool

    @property
    def shortfall(self) -> float:
        """Zero if passed; otherwise above zero, and larger the worse it fails."""
        miss = abs(self.attained - self.required) / max(abs(self.required), abs(self.attained), 1e-9)
        return 0.0 if self.passed else 0.01 + (miss if miss == miss else 1.0)


def checked(name: str, criterion: Criterion, of: str = "") -> Check:
    """`of` is the hold, pair or item that the criterion is applied to."""
    required, attained = (float(np.ravel(each)[0]) for each in (criterion.required, criterion.attained))
    label = Text(f"criterion.{name}", name=of)
    passed = bool(np.all(criterion.passed))
    return Check(
        f"{name} {of}".strip(),
        label,
        criterion.clause,
        criterion.unit,
        required,
        attained,
        criterion.at_most,
        passed,
    )


def limit(
    name: str, clause: str, unit: str, required: float, attained: float, *, at_most: bool, of: str = ""
) -> Check:
    return checked(name, Criterion(clause, unit, required, np.array([attained]), at_most), of)
