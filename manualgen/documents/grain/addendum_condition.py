"""The addendum's loading condition: one of the ship's own with the new case, or one made from a grain condition."""

from collections.abc import Iterator
from itertools import islice

from manualgen.base.errors import InputError, MissingInput
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.conditions.condition_pages import condition_blocks, verdict_blocks
from manualgen.documents.drawings.sketches import load_sketch
from manualgen.documents.holds.bulkheads import where_bulkheads_stand
from manualgen.loading.full_assessment import assess
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Verdict
from manualgen.planning.standard.conditions import assessed, file_names, named_condition
from manualgen.planning.standard.planned import usual_names
from manualgen.ship.condition import Cargo, Condition, Ends, Filling
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.compartments import compartment_capacities

# Each trial is a whole condition to work out, so only so many are made.
_MOST_TRIALS = 6


def _uses_the_case(condition: Condition) -> bool:
    return any(each.grain and each.ends == Ends.UNTRIMMED and each.mass != 0 for each in condition.cargo)


def _grain_conditions(ship: Ship) -> Iterator[str]:
    """The names of the ship's own conditions, and then of the standard ones with grain, which take long to plan."""
    yield from file_names(ship)
    if ship.description.standard_conditions.generate:
        yield from (name for name in usual_names(ship) if name.startswith("grain"))


def _trials(ship: Ship) -> Iterator[Assessment]:
    """Each grain condition, with one hold in turn loaded to the middle of the new case's range."""
    holds = compartment_capacities(ship)
    for name in _grain_conditions(ship):
        try:
            title, condition = named_condition(ship, name)
        except InputError:
            # A standard condition that cannot be planned is no source.
            continue
        loaded = [each.hold for each in condition.cargo]
        # A hold that is slack already comes first, as a second slack hold adds most to the heeling moment.
        for cargo in sorted(condition.cargo, key=lambda each: bool(each.filled)):
            hold = holds.get(cargo.hold)
            is_alone = cargo.grain and cargo.mass != 0 and loaded.count(cargo.hold) == 1
            if not (is_alone and hold and hold.untrimmed_levels):
                continue
            ullage = round(hold.levels[1] - sum(hold.untrimmed_levels) / 2, 2)
            entry = Cargo.model_construct(
                hold=cargo.hold, stowage_factor=cargo.stowage_factor, ullage=ullage, ends=Ends.UNTRIMMED
            )
            entries = tuple(entry if each is cargo else each for each in condition.cargo)
            changed = condition.model_copy(update={"cargo": entries, "note": ""})
            try:
                yield assess(ship, "", changed, Text("addendum.changed", title=title, name=cargo.hold))
            except MissingInput:
                raise
            except InputError:
                # This loading is ours, so a fault in it is none of the user's.
                continue


def _conditions(ship: Ship) -> list[Assessment]:
    """All the ship's own that use the case; else the first trial that passes, or the one that fails least."""
    if own := [name for name in file_names(ship) if _uses_the_case(named_condition(ship, name)[1])]:
        return [assessed(ship, name) for name in own]
    tried = []
    for trial in islice(_trials(ship), _MOST_TRIALS):
        if trial.verdict == Verdict.PASS:
            return [trial]
        tried.append(trial)
    return sorted(tried, key=lambda each: len(each.judgement.failed))[:1]


def _worked(ship: Ship, result: Assessment) -> Section:
    holds = compartment_capacities(ship)
    readings = (
        Text(
            "addendum.reading",
            name=item.name,
            ullage=holds[item.name].levels[1] - item.level,
            level=item.level,
        )
        for item in result.items
        if item.filling == Filling.PARTLY_UNTRIMMED and item.name in holds
    )
    blocks: tuple[Block, ...] = (
        *verdict_blocks(result.judgement),
        *map(Prose, readings),
        load_sketch(ship, result),
        *where_bulkheads_stand(ship, result.condition),
        *condition_blocks(ship, result),
    )
    return Section(Text("addendum.condition", title=result.title), blocks, new_page=True)


@once_per_ship
def _found(ship: Ship) -> list[Assessment] | Text:
    """The conditions, or what is wanting for one."""
    try:
        return _conditions(ship) or Text("addendum.wants_condition")
    except MissingInput:
        return Text("addendum.wants_tables")


def condition_warnings(ship: Ship) -> list[Text]:
    """That the addendum has no condition, or has one that does not pass."""
    found = _found(ship)
    if isinstance(found, Text):
        return [found]
    return [
        Text("addendum.not_passing", title=each.title, verdict=each.judgement.label)
        for each in found
        if each.verdict != Verdict.PASS
    ]


def condition_sections(ship: Ship) -> list[Section]:
    """Each condition worked through to its verdict, or a section that says what is wanting."""
    found = _found(ship)
    if isinstance(found, Text):
        return [Section(Text("addendum.no_condition"), (Prose(found, "warning"),))]
    return [_worked(ship, each) for each in found]
