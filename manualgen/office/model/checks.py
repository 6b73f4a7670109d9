"""Checks in working cells, and the verdict that they come to. As in `loading.verdict`, unchecked is not passed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from manualgen.content.text import Label, Text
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
    return _either(working, f"{at_sea.state}>MAX({given.state},{MET})", at_sea, given)


def worst_of(working: Working, checks: Sequence[CheckCells]) -> CheckCells:
    """The first of these checks that has the worst state among them."""
    return reduce(lambda worst, each: _either(working, f"{each.state}>{worst.state}", each, worst), checks)


def _either(working: Working, condition: str, if_so: CheckCells, otherwise: CheckCells) -> CheckCells:
    cells = {
        name: working.let(name, f"IF({condition},{getattr(if_so, name)},{getattr(otherwise, name)})")
        for name in ("attained", "limit", "state")
    }
    return replace(otherwise, attained=cells["attained"], limit=cells["limit"], state=cells["state"])


@dataclass(frozen=True)
class Proviso:
    """A condition under which a pass is not a plain PASS: the words in its place, and what they mean."""

    condition: str
    word: Text
    reason: Text


@dataclass(frozen=True)
class VerdictCells:
    """The cells with the verdict of one stage, and with the reasons for it."""

    # PASS, FAIL, the words of a proviso, or a sentence that says why there is no verdict.
    word: str
    # What is entered wrongly, what fails, and what could not be checked; and the first of all those.
    reasons: str
    first_reason: str


def verdict(
    working: Working,
    checks: Sequence[CheckCells],
    gaps: Sequence[Gap],
    rows_at_fault: str,
    provisos: Sequence[Proviso],
) -> VerdictCells:
    """Writes the verdict. The cell `rows_at_fault` names the wrong entries, or is empty text."""
    separator = working.punctuation("separator")

    def named(state: int) -> str:
        parts = [(f"{each.state}={state}", f"{working.words(each.label)}&{separator}") for each in checks]
        return working.joined("checks", parts)

    def sentence(opening: Label, items: str, *, first_only: bool = False) -> str:
        """Each item ends with the separator, which the last one loses."""
        length = f"FIND({separator},{items})-1" if first_only else f"LEN({items})-LEN({separator})"
        listed = f"LEFT({items},{length})"
        return f"{working.words(opening)}&{listed}&{working.punctuation('full_stop')}"

    failed, unchecked = named(FAILED), named(UNCHECKED)
    # A gap that cannot be worked out follows from a wrong entry, or from a check that is unchecked.
    open_gaps = [
        (working.let("gap", gap.condition, "FALSE"), f'{working.words(gap.reason)}&" "') for gap in gaps
    ]
    why = working.joined("gaps", open_gaps)
    has_fault, has_failed, has_unchecked, has_gap = (
        f"LEN({each})>0" for each in (rows_at_fault, failed, unchecked, why)
    )
    limited = [(working.let("proviso", each.condition, "FALSE"), each) for each in provisos]
    meaning = working.first("proviso", [(holds, working.words(each.reason)) for holds, each in limited])

    def reasons(of_gaps: str, *, first_only: bool) -> list[tuple[str, str]]:
        return [
            (
                has_fault,
                sentence(
                    "" if first_only else Text("office.entries_at_fault"),
                    rows_at_fault,
                    first_only=first_only,
                ),
            ),
            (has_failed, sentence(Text("office.not_met"), failed, first_only=first_only)),
            (has_gap, of_gaps),
            (
                f"AND({has_unchecked},NOT({has_fault}))",
                sentence(Text("office.not_checked"), unchecked, first_only=first_only),
            ),
            ("TRUE", meaning),
        ]

    cases = [
        (has_failed, '"FAIL"'),
        (has_fault, working.words(Text("office.wrong_entry"))),
        (f"OR({has_unchecked},{has_gap})", working.words(Text("office.not_all_checked"))),
        *((holds, working.words(each.word)) for holds, each in limited),
    ]
    return VerdictCells(
        working.let("verdict", first_of(cases, '"PASS"')),
        working.joined("reasons", reasons(why, first_only=False)),
        working.first("first reason", reasons(working.first("first gap", open_gaps), first_only=True)),
    )
