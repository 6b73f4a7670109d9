"""What a loading condition, a flooded one or a step of a sequence comes to."""

from collections.abc import Iterable
from enum import StrEnum

from manualgen.content.text import Text
from manualgen.loading.checks import Check


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    # For lightship and docking, which are not seagoing conditions.
    NONE = "none"

    @property
    def label(self) -> Text:
        """Its word, for a page."""
        return Text(f"verdict.{self}")

    @property
    def passed(self) -> bool | None:
        """As JSON gives it: None where there is no verdict."""
        return None if self == Verdict.NONE else self == Verdict.PASS


def verdict_of(checks: Iterable[Check]) -> Verdict:
    """A pass if every check passes, and otherwise a fail."""
    return Verdict.PASS if all(check.passed for check in checks) else Verdict.FAIL
