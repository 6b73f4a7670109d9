"""Every loading condition in two revisions of a ship."""

import contextlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from manualgen.base.errors import InputError
from manualgen.documents.conditions.sequence_pages import sequence_judgement
from manualgen.loading.assessment import assess_intact
from manualgen.loading.full_assessment import assess, with_flooding
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Judgement, Verdict
from manualgen.planning.sequences.catalogue import worked_sequence
from manualgen.planning.standard.conditions import all_assessed, assessed, condition_names, file_names
from manualgen.ship.ship import Ship

# In m. A change under half a millimetre does not print.
_PRINTS = 5e-4
MEASURES = ("draft_aft", "draft_fore", "gm")


@dataclass(frozen=True)
class Judged:
    """One loading on one revision. It has no judgement if it is not there, or if `reason` says why not."""

    judgement: Judgement | None = None
    reason: str = ""
    # The MEASURES, in m.
    measures: tuple[float, ...] = (math.nan,) * len(MEASURES)

    @property
    def verdict(self) -> Verdict | None:
        """That of its judgement."""
        return self.judgement.verdict if self.judgement else None

    def less(self, other: "Judged") -> list[float]:
        """The change of each of the MEASURES from the other, in m."""
        return [now - was for now, was in zip(self.measures, other.measures)]


@dataclass(frozen=True)
class ConditionChange:
    """The condition of one name in both revisions."""

    name: str
    old: Judged
    new: Judged
    # The old revision's loading on the new ship. None where the new condition is that same loading.
    old_loading: Judged | None = None

    @property
    def afterwards(self) -> list[Judged]:
        """What was judged on the new ship."""
        return [self.new, self.old_loading] if self.old_loading else [self.new]

    @property
    def old_loading_lapses(self) -> bool:
        """Whether a loading that was replaced passed on the old ship, and does not on the new."""
        return self.old_loading is not None and self.old.verdict == Verdict.PASS != self.old_loading.verdict

    @property
    def reasons(self) -> list[str]:
        """Why any of it could not be worked out."""
        return list(dict.fromkeys(each.reason for each in (self.old, *self.afterwards) if each.reason))

    @property
    def is_unchanged(self) -> bool:
        """Whether it was worked out, and has the verdict, the drafts and the GM that it had."""
        return not self.reasons and all(
            each.verdict == self.old.verdict and not any(abs(by) >= _PRINTS for by in each.less(self.old))
            for each in self.afterwards
        )


def _tried(work_out: Callable[[], Assessment]) -> Assessment | str:
    try:
        return work_out()
    except InputError as error:
        return str(error)


def _judged(result: Assessment | str | None) -> Judged:
    if not isinstance(result, Assessment):
        return Judged(reason=result or "")
    return Judged(result.judgement, "", (result.floating.draft_aft, result.floating.draft_fore, result.gm))


def _conditions(ship: Ship) -> tuple[dict[str, Assessment | str], str]:
    """Each condition or its error; and why the standard conditions could not be made, if so."""
    with contextlib.suppress(InputError):
        return {each.name: each for each in all_assessed(ship)}, ""
    try:
        names, reason = condition_names(ship), ""
    except InputError as error:
        names, reason = file_names(ship), str(error)
    return {name: _tried(partial(assessed, ship, name)) for name in names}, reason


def _on(ship: Ship, loadings: Sequence[Assessment]) -> dict[str, Assessment | str]:
    """The other revision's loadings on this ship. They are flooded together if they can be, which is quicker."""
    with contextlib.suppress(InputError):
        intact = [assess_intact(ship, each.name, each.condition, each.title) for each in loadings]
        return {each.name: each for each in with_flooding(ship, intact)}
    return {each.name: _tried(partial(assess, ship, each.name, each.condition)) for each in loadings}


def _sequence(ship: Ship, name: str) -> Judged:
    if name not in ship.inputs.sequences:
        return Judged()
    try:
        return Judged(sequence_judgement(worked_sequence(ship, name), strict=False))
    except InputError as error:
        return Judged(reason=str(error))


def condition_changes(old: Ship, new: Ship) -> list[ConditionChange]:
    """Each condition that the manuals of either revision show, and then each of their own sequences."""
    (before, old_reason), (after, new_reason) = _conditions(old), _conditions(new)
    # A standard condition is planned anew, and may pass although the loading that was approved now fails.
    replaced = [
        was
        for name, was in before.items()
        if isinstance(was, Assessment)
        and not (isinstance(now := after.get(name), Assessment) and now.condition == was.condition)
    ]
    kept = _on(new, replaced)
    found = [
        ConditionChange(
            name,
            _judged(before.get(name, old_reason)),
            _judged(after.get(name, new_reason)),
            _judged(kept[name]) if name in kept else None,
        )
        for name in before | after
    ]
    if old_reason and new_reason:
        found.append(ConditionChange("[standard_conditions]", _judged(old_reason), _judged(new_reason)))
    return found + [
        ConditionChange(f"sequences/{name}", _sequence(old, name), _sequence(new, name))
        for name in {**old.inputs.sequences, **new.inputs.sequences}
    ]
