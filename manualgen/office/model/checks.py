"""Checks in working cells, and the verdict that they come to. As in `loading.verdict`, unchecked is not passed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from manualgen.content.text import Text
from manualgen.office.kit.formulas import Working, first_of, missing

# The states of a check, from the best to the worst.
NOT_APPLIED, MET, UNCHECKED, FAILED = 0, 1, 2, 3


@dataclass(frozen=True)
class Check:
    """One criterion at one stage. The last three are cells."""

    label: Text
    unit: str
    decimals: int
    attained: str
    limit: str
    state: str


@dataclass(frozen=True)
class Gap:
    """A reason that something cannot be checked, and the condition under which it holds."""

    condition: str
    reason: Text


def check(
    working: Working,
    label: Text,
    unit: str,
    decimals: int,
    attained: str,
    *,
    most: str = "",
    least: str = "",
    applies: str = "TRUE",
    doubt: str | float = 0,
) -> Check:
    """Writes a check against a greatest or a least value.

    `doubt` is how far the workbook's tables may be out, in the check's unit. A value that is within its limit by
    less than that is unchecked, as is one that cannot be had.
    """
    name = working.book.say.languages[0](label)
    value, limit = working.let(name, attained), working.let("limit", most or least)
    excess = f"{value}-{limit}" if most else f"{limit}-{value}"
    cases = [
        (f"NOT({applies})", str(NOT_APPLIED)),
        (missing(value, limit), str(UNCHECKED)),
        (f"{excess}>1E-9", str(FAILED)),
        (f"{excess}+{doubt}>1E-9", str(UNCHECKED)),
    ]
    return Check(
        label, unit, decimals, value, limit, working.let("state", first_of(cases, str(MET)), str(UNCHECKED))
    )


def worse_of(working: Working, given: Check, at_sea: Check) -> Check:
    """The check in the water that she lies in, unless it is worse in sea water."""
    is_worse = f"{at_sea.state}>MAX({given.state},{MET})"
    cells = {
        name: working.let(name, f"IF({is_worse},{getattr(at_sea, name)},{getattr(given, name)})")
        for name in ("attained", "limit", "state")
    }
    return replace(given, attained=cells["attained"], limit=cells["limit"], state=cells["state"])


@dataclass(frozen=True)
class Verdict:
    """Two cells."""

    # PASS, FAIL, or a sentence.
    word: str
    # What fails, what is entered wrongly, and what could not be checked.
    reasons: str


def verdict(working: Working, checks: Sequence[Check], gaps: Sequence[Gap], rows_at_fault: str) -> Verdict:
    """Writes the verdict. The cell `rows_at_fault` names the wrong entries, or is empty text."""
    separator = working.punctuation("separator")

    def named(state: int) -> str:
        parts = [(f"{each.state}={state}", f"{working.words(each.label)}&{separator}") for each in checks]
        return working.joined("checks", parts)

    def sentence(opening: str, items: str) -> str:
        """Each item ends with the separator, which the last one loses."""
        listed = f"LEFT({items},LEN({items})-LEN({separator}))"
        return f"{working.words(Text(f'office.{opening}'))}&{listed}&{working.punctuation('full_stop')}"

    failed, unchecked = named(FAILED), named(UNCHECKED)
    # A gap that cannot be worked out follows from a wrong entry, or from a check that is unchecked.
    why = working.joined(
        "gaps",
        [(working.let("gap", gap.condition, "FALSE"), f'{working.words(gap.reason)}&" "') for gap in gaps],
    )
    has_fault, has_failed, has_unchecked = (f"LEN({each})>0" for each in (rows_at_fault, failed, unchecked))
    reasons = working.joined(
        "reasons",
        [
            (has_fault, sentence("entries_at_fault", rows_at_fault)),
            (has_failed, sentence("not_met", failed)),
            ("TRUE", why),
            (f"AND({has_unchecked},NOT({has_fault}))", sentence("not_checked", unchecked)),
        ],
    )
    cases = [
        (has_failed, '"FAIL"'),
        (has_fault, working.words(Text("office.wrong_entry"))),
        (f"LEN({unchecked}&{why})>0", working.words(Text("office.not_all_checked"))),
    ]
    return Verdict(working.let("verdict", first_of(cases, '"PASS"')), reasons)
