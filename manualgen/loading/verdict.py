"""What a loading condition, a flooded one or a step of a sequence comes to. No other module decides a pass."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from manualgen.content.text import Label, Text
from manualgen.loading.checks import Check
from manualgen.rules.criterion import Subject
from manualgen.ship.condition import Condition, ConditionKind


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    # Nothing failed, but something that the ship needs could not be checked.
    INCOMPLETE = "incomplete"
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

    @property
    def is_adverse(self) -> bool:
        """Whether it is a fail or incomplete, either of which stops the ship from sailing."""
        return self in (Verdict.FAIL, Verdict.INCOMPLETE)


class Purpose(StrEnum):
    """What a verdict is for. CSV and JSON give it as `kind`. Only a pass for "sea" lets the ship sail."""

    SEA = "sea"
    HARBOUR = "harbour"
    DOCKING = "docking"
    # A design case, which is held to the seagoing limits but for those of draft, propeller and sight line.
    STRENGTH = "strength"

    @staticmethod
    def of(condition: Condition) -> "Purpose":
        is_design_case = condition.for_strength and condition.kind == ConditionKind.SEA
        return Purpose.STRENGTH if is_design_case else Purpose(condition.kind)

    @property
    def cautions(self) -> tuple[Text, ...]:
        """The words that say it is not for sea; none if it is."""
        return () if self == Purpose.SEA else (Text(f"verdict.only_{self}"),)

    def beside(self, words: Label) -> Label:
        """A verdict or a title with this after it in brackets, as in "Pass (harbour)". That for sea stands alone."""
        return words if self == Purpose.SEA else Text(f"verdict.for_{self}", words=words)


@dataclass(frozen=True)
class Unchecked:
    """A subject that the ship's files cover, but that could not be checked in full for this condition."""

    subject: Subject
    # A whole sentence.
    reason: Text


@dataclass(frozen=True)
class Findings:
    """What was checked, what could not be, and what the user is warned of. They add up with +."""

    checks: tuple[Check, ...] = ()
    unchecked: tuple[Unchecked, ...] = ()
    warnings: tuple[Text, ...] = ()
    # How the condition was worked out. They call for no action.
    notes: tuple[Text, ...] = ()

    def __add__(self, other: "Findings") -> "Findings":
        return Findings(
            self.checks + other.checks,
            tuple(dict.fromkeys(self.unchecked + other.unchecked)),
            tuple(dict.fromkeys(self.warnings + other.warnings)),
            tuple(dict.fromkeys(self.notes + other.notes)),
        )


def could_not_check(reason: Text, *subjects: Subject) -> Findings:
    """The findings of subjects that are left unchecked for one reason."""
    return Findings(unchecked=tuple(Unchecked(subject, reason) for subject in subjects))


@dataclass(frozen=True)
class Scope:
    """The subjects that apply to one condition of one ship. With none, it gets no verdict."""

    # Those that the ship's files cover. Each must be checked.
    needed: tuple[Subject, ...] = ()
    # Those on which the files hold nothing. They stand beside the verdict, and do not change it.
    not_covered: tuple[Subject, ...] = ()


@dataclass(frozen=True)
class Judgement:
    """A verdict, with all that must be said beside it."""

    verdict: Verdict
    failed: tuple[Check, ...] = ()
    unchecked: tuple[Unchecked, ...] = ()
    not_covered: tuple[Subject, ...] = ()
    # The subjects that were checked in full, and pass.
    passed: tuple[Subject, ...] = ()
    # Those of the warnings that say what the verdict takes for granted.
    assumed: tuple[Text, ...] = ()
    purpose: Purpose = Purpose.SEA

    @property
    def label(self) -> Label:
        """The verdict for a page, with what it is for."""
        return self.purpose.beside(self.verdict.label)

    @property
    def reasons(self) -> tuple[Text, ...]:
        """Why anything is unchecked, each reason once."""
        return tuple(dict.fromkeys(each.reason for each in self.unchecked))

    @property
    def not_covered_warnings(self) -> tuple[Text, ...]:
        """The one warning that names the subjects not covered; or none."""
        if not self.not_covered:
            return ()
        return (Text("warning.not_covered", subjects=tuple(map(subject_label, self.not_covered))),)

    def strictly(self) -> "Judgement":
        """The same, where a subject that is not covered also withholds the pass."""
        if self.verdict == Verdict.PASS and self.not_covered:
            return replace(self, verdict=Verdict.INCOMPLETE)
        return self


def judged(scope: Scope, findings: Findings, purpose: Purpose = Purpose.SEA) -> Judgement:
    """The verdict of the findings: fail if any check fails, otherwise incomplete if anything is unchecked.

    It starts from what is needed, not from what was done: a needed subject of which the findings say nothing is
    unchecked. So a check that the program leaves out can never give a pass.
    """
    if not scope.needed:
        return Judgement(Verdict.NONE, purpose=purpose)
    has_checks = {check.criterion.subject for check in findings.checks}
    has_reason = {each.subject for each in findings.unchecked}
    unchecked = findings.unchecked + tuple(
        Unchecked(subject, Text("unchecked.not_worked", subject=subject_label(subject)))
        for subject in scope.needed
        if subject not in has_checks | has_reason
    )
    failed = tuple(check for check in findings.checks if not check.passed)
    in_doubt = {each.subject for each in unchecked} | {check.criterion.subject for check in failed}
    passed = tuple(subject for subject in scope.needed if subject not in in_doubt)
    assumed = tuple(each for each in findings.warnings if each.key.startswith("assumed."))
    return Judgement(
        _verdict(failed, unchecked), failed, unchecked, scope.not_covered, passed, assumed, purpose
    )


def _verdict(failed: Sequence[object], unchecked: Sequence[object]) -> Verdict:
    if failed:
        return Verdict.FAIL
    return Verdict.INCOMPLETE if unchecked else Verdict.PASS


def verdict_of_checks(checks: Iterable[Check], *, is_complete: bool = True) -> Verdict:
    """The verdict of one row of a table, such as a criterion or a hold. It is never that of a whole condition."""
    if not all(check.passed for check in checks):
        return Verdict.FAIL
    return Verdict.PASS if is_complete else Verdict.INCOMPLETE


def combined(judgements: Sequence[Judgement]) -> Judgement:
    """What several judgements come to together, as those of the steps of a sequence do.

    It is for sea only if all of them are.
    """
    given = [each for each in judgements if each.verdict != Verdict.NONE]
    purpose = next((each.purpose for each in judgements if each.purpose != Purpose.SEA), Purpose.SEA)
    if not given:
        return Judgement(Verdict.NONE, purpose=purpose)
    failed = tuple(check for each in given for check in each.failed)
    unchecked = tuple(dict.fromkeys(gap for each in given for gap in each.unchecked))
    not_covered = tuple(subject for subject in Subject if any(subject in each.not_covered for each in given))
    in_doubt = {each.subject for each in unchecked} | {check.criterion.subject for check in failed}
    passed = tuple(
        subject
        for subject in Subject
        if subject not in in_doubt and any(subject in each.passed for each in given)
    )
    return Judgement(_verdict(failed, unchecked), failed, unchecked, not_covered, passed, purpose=purpose)


def subject_label(subject: Subject) -> Text:
    """A subject's words, in lower case, for a list within a sentence."""
    return Text(f"subject.{subject}")
