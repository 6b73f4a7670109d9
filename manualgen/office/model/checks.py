"""Checks in working cells, and the verdict that they come to. As in `loading.verdict`, unchecked is not passed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from manualgen.content.text import Text
from manualgen.office.kit.formulas import Working, first_of, missing
from manualgen.office.model.register import CheckKey
from manualgen.rules.criterion import Criterion

# The states of a check, from the best to the worst.
NOT_APPLIED, MET, UNCHECKED, FAILED = 0, 1, 2, 3


@dataclass(frozen=True)
class CheckCells:
    """One criterion at one stage, for the ship or for one hold or pair."""

    key: CheckKey
    label: Text
    decimals: int
    # Cells: the value and its limit in the unit of the key, and one of the four states.
    attained: str
    limit: str
    state: str


@dataclass(frozen=True)
class Gap:
    """A reason that something cannot be checked, and the condition under which it holds."""

    condition: str
    reason: Text
    # The criteria that need no check of their own, as this gap holds wherever they may fail.
    criteria: tuple[Criterion, ...] = ()


def check(
    working: Working,
    key: CheckKey,
    decimals: int,
    attained: str,
    limit: str,
    *,
    label: Text | None = None,
    applies: str = "TRUE",
    doubt: str | float = 0,
) -> CheckCells:
    """Writes a check of the expression `attained` against `limit`, which is a maximum or a minimum as the key says.

    `label` replaces the key's own words, as it must for a check of one hold. `applies` is the condition under which
    the check counts.

    `doubt` is how far the workbook's tables may be out, in the check's unit. A value that is within its limit by
    less than that is unchecked, as is one that cannot be had.
    """
    label = label or key.label
    name = working.book.say.languages[0](label)
    value, limit = working.let(name, attained), working.let("limit", limit)
    excess = f"{value}-{limit}" if key.at_most else f"{limit}-{value}"
    cases = [
        (f"NOT({applies})", str(NOT_APPLIED)),
        (missing(value, limit), str(UNCHECKED)),
        (f"{excess}>1E-9", str(FAILED)),
        (f"{excess}+{doubt}>1E-9", str(UNCHECKED)),
    ]
    return CheckCells(
        key, label, decimals, value, limit, working.let("state", first_of(cases, str(MET)), str(UNCHECKED))
    )


def worse_of(working: Working, given: CheckCells, at_sea: CheckCells) -> CheckCells:
    """The check in the water that the ship lies in, unless it is worse in sea water."""
    is_worse = f"{at_sea.state}>MAX({given.state},{MET})"
    cells = {
        name: working.let(name, f"IF({is_worse},{getattr(at_sea, name)},{getattr(given, name)})")
        for name in ("attained", "limit", "state")
    }
    return replace(given, attained=cells["attained"], limit=cells["limit"], state=cells["state"])


@dataclass(frozen=True)
class VerdictCells:
    """The cells with the verdict of one stage, and with the reasons for it."""

    # PASS, FAIL, or a sentence.
    word: str
    # What fails, what is entered wrongly, and what could not be checked.
    reasons: str


def verdict(
    working: Working, checks: Sequence[CheckCells], gaps: Sequence[Gap], rows_at_fault: str
) -> VerdictCells:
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
    return VerdictCells(working.let("verdict", first_of(cases, '"PASS"')), reasons)
