"""How far one value may be from another."""

import math
from dataclasses import dataclass

from manualgen.base.errors import InputError


@dataclass(frozen=True)
class Tolerance:
    """A share of a value, and an amount in its own unit."""

    share: float = 0.0
    amount: float = 0.0

    @staticmethod
    def parsed(text: str) -> "Tolerance":
        """From a percentage such as "0.5%", or an amount such as "0.02"."""
        text = text.strip()
        try:
            number = float(text.removesuffix("%"))
        except ValueError:
            number = math.nan
        if not 0 <= number < 1e9:
            raise InputError(
                f'--tolerance: "{text}" is neither a percentage such as 0.5% nor an amount such as 0.02.'
            )
        return Tolerance(share=number / 100) if text.endswith("%") else Tolerance(amount=number)

    def of(self, value: float) -> float:
        """How far another value may be from this one: the greater of the share and the amount."""
        return max(self.share * abs(value), self.amount)

    def shown(self, unit: str, separator: str = " / ") -> str:
        """As text, such as "1 % / 0.05 m"."""
        parts = []
        if self.share:
            parts.append(f"{100 * self.share:g} %")
        if self.amount or not self.share:
            parts.append(f"{self.amount:g} {unit}".strip())
        return separator.join(parts)
