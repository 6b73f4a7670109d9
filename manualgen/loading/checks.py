"""A criterion as it stands in one loading condition."""

import math
from dataclasses import dataclass

from manualgen.content.text import Text
from manualgen.rules.criterion import Criterion, Outcome


@dataclass(frozen=True)
class Check:
    """What one criterion requires of a condition, and what the condition attains."""

    criterion: Criterion
    # Both in the criterion's unit.
    required: float
    attained: float
    passed: bool
    # The hold or the pair that it is applied to, if any.
    of: str = ""
    # The hold that is open to the sea, where that is one of several in a condition's checks.
    flooded: str = ""

    @property
    def name(self) -> str:
        """Its key in JSON."""
        return f"{self.criterion.name} {self.of or self.flooded}".strip()

    @property
    def label(self) -> Text:
        """Its words, for a page."""
        label = self.criterion.label_for(self.of)
        return Text("condition.with_flooded", criterion=label, hold=self.flooded) if self.flooded else label

    @property
    def shortfall(self) -> float:
        """Zero if it passes; otherwise above zero, and larger the worse it fails."""
        if self.passed:
            return 0.0
        miss = abs(self.attained - self.required) / max(abs(self.required), abs(self.attained), 1e-9)
        return 0.01 + (1.0 if math.isnan(miss) else miss)

    @property
    def margin(self) -> float:
        """What is in hand, in the criterion's unit; negative if it fails."""
        return self.required - self.attained if self.criterion.at_most else self.attained - self.required


def checked(outcome: Outcome, of: str = "") -> Check:
    """The check for an outcome of one loading. `of` is the hold or the pair that it concerns."""
    required, attained = float(outcome.required[0]), float(outcome.attained[0])
    return Check(outcome.criterion, required, attained, bool(outcome.passed[0]), of)
