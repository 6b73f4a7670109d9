"""What its case makes of a condition: the ship that it is judged on, the water in its timber, and its ice."""

import re
from collections.abc import Sequence
from enum import StrEnum

from manualgen.base.errors import MissingValue, OutsideTables
from manualgen.content.text import Text
from manualgen.content.translated import spellings, translated
from manualgen.limits.cases import (
    END_TOLERANCE,
    breadth_on,
    ice_on_timber,
    in_case,
    least_stow_area,
    named_case,
    stacks_area,
    stow_width,
)
from manualgen.limits.stability import windage_at
from manualgen.loading.deadweight import Item, total
from manualgen.loading.deck_cargo import (
    HEAP_RISE_SHARE,
    STOW_RISE_SHARE,
    deck_cargo,
    loaded_windage,
    named_as_timber,
    stacks_of,
    too_low,
)
from manualgen.loading.floating import FloatingPosition
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.loading.weight_names import names_other_than_timber
from manualgen.rules import ice
from manualgen.rules.criterion import Subject
from manualgen.rules.load_line import seasonal_drafts, timber_drafts
from manualgen.rules.timber import WATER_ABSORBED, greatest_winter_height
from manualgen.ship.case import Case, Stack, Timber
from manualgen.ship.condition import Condition, Weight
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines

# The names of weights, which carry their translations as a user's names do.
_WATER = translated({"en": "Water absorbed by timber", "zh": "木材吸水"})
_DECK_ICE = translated({"en": "Ice on decks", "zh": "甲板结冰"})
_SIDE_ICE = translated({"en": "Ice on sides", "zh": "舷侧结冰"})
_TIMBER_ICE = translated({"en": "Ice on timber", "zh": "木材结冰"})
# In t for each m3 of the stow. Far lighter than any timber, so that a token weight earns no buoyancy.
LEAST_STOW_DENSITY = 0.2
# In m: how far below the top of the case's stow the timber on board may end.
TOP_TOLERANCE = 0.05
# The share of the side of a case's stacks that the cargo on board may leave open, and still earn their buoyancy.
MOST_UNCOVERED = 0.02


class Icing(StrEnum):
    """Where the ice lies on a timber deck cargo: the three load cases of IS Code B 6.2.3."""

    WHOLE = "whole"
    ONE_SIDE = "one_side"
    FORWARD = "forward"


def _case(ship: Ship, condition: Condition) -> Case | None:
    return named_case(ship, condition.case) if condition.case else None


def _timber_on_deck(ship: Ship, condition: Condition) -> list[Weight]:
    """In a timber case, all deck cargo is taken as timber."""
    case = _case(ship, condition)
    return [each for each in deck_cargo(ship, condition) if not each.stores] if case and case.timber else []


def all_timber(ship: Ship, condition: Condition) -> list[Weight]:
    """The timber of the case, and whatever is named so: it absorbs water in any case, and on the bare ship."""
    timber = {*_timber_on_deck(ship, condition), *named_as_timber(ship, condition)}
    return [each for each in condition.weights if each in timber]


def _up_to_top(weights: Sequence[Weight], outline: Stack) -> list[Weight]:
    return [each for each in weights if (each.top or 0) >= outline.top - TOP_TOLERANCE]


def _reaches(weights: Sequence[Weight], outline: Stack) -> bool:
    """Whether the weights fill the outline as it is seen from the side: from end to end, and to its top."""
    reached = outline.aft
    for stack in sorted(stacks_of(_up_to_top(weights, outline)), key=lambda each: each.aft):
        if stack.aft <= reached + END_TOLERANCE:
            reached = max(reached, stack.fore)
    return reached >= outline.fore - END_TOLERANCE


def _share_within(weight: Weight, outline: Stack) -> float:
    """The share of a weight's length that lies along the outline."""
    aft, fore = weight.extent or (0.0, 0.0)
    return max(min(fore, outline.fore) - max(aft, outline.aft), 0) / (fore - aft) if fore > aft else 0.0


def _breadth_on_board(ship: Ship, weights: Sequence[Weight], stow: Timber) -> float | None:
    """The breadth in m of a stow on the area that the timber has. None if the timber does not make a full stow."""
    timber = [each for each in weights if not names_other_than_timber(each.name)]
    area = sum((each.area or 0) * _share_within(each, stow) for each in _up_to_top(timber, stow))
    mass = sum(each.mass * _share_within(each, stow) for each in timber)
    is_solid = mass >= LEAST_STOW_DENSITY * stow_width(ship, stow) * stacks_area(ship, [stow])[0]
    is_full = is_solid and area >= least_stow_area(ship, stow) - 1e-6 and _reaches(timber, stow)
    return breadth_on(ship, stow, area) if is_full else None


def _fills_stacks(ship: Ship, weights: Sequence[Weight], stacks: Sequence[Stack]) -> bool:
    """Whether the weights, seen from the side, cover the stacks."""
    cargo = list(stacks_of(weights))
    uncovered = stacks_area(ship, [*cargo, *stacks])[0] - stacks_area(ship, cargo)[0]
    return uncovered <= MOST_UNCOVERED * stacks_area(ship, stacks)[0]


def _has_grain(condition: Condition) -> bool:
    """The Grain Code gives no credit for the buoyancy of a deck cargo."""
    in_holds = any(each.grain and each.mass != 0 for each in condition.cargo)
    return in_holds or any(each.grain_moment for each in condition.weights)


def ship_for(ship: Ship, condition: Condition, place: str) -> Ship:
    """The ship on which a condition's stability and load line are judged. Raises InputError for an unknown case."""
    if not condition.case:
        return ship
    case = named_case(ship, condition.case, f"{place}, case")
    if case.timber:
        breadth = _breadth_on_board(ship, _timber_on_deck(ship, condition), case.timber)
        is_filled = breadth is not None
    elif case.has_buoyant_cargo:
        breadth, is_filled = None, _fills_stacks(ship, deck_cargo(ship, condition), case.stacks)
    else:
        return in_case(ship, case.name)
    return in_case(ship, case.name, is_stowed=is_filled and not _has_grain(condition), breadth=breadth)


def load_line_mark(ship: Ship, condition: Condition, place: str = "") -> float:
    """The maximum draft in m: at the timber load line if the condition earns it, and otherwise at the ordinary one."""
    summer, length = ship.particulars.summer_draft, ship.particulars.length_bp
    case = ship_for(ship, condition, place).case
    if case and case.timber and case.timber.summer_draft:
        return timber_drafts(case.timber.summer_draft, summer, length)[condition.load_line]
    return seasonal_drafts(summer, length)[condition.load_line]


def is_departure(name: str, condition: Condition) -> bool:
    """As its `stage` says; otherwise only if its name or title says departure, and neither says arrival."""
    if condition.stage:
        return condition.stage == "departure"
    words = " ".join([name, *spellings(condition.title or "")]).lower()
    return bool(re.search("departure|出港|离港", words)) and not re.search("arriv|到港|抵港", words)


def _wet_timber(ship: Ship, name: str, condition: Condition) -> list[Weight]:
    return [] if condition.water_included or is_departure(name, condition) else all_timber(ship, condition)


def absorbed_water(ship: Ship, name: str, condition: Condition) -> list[Item]:
    """A tenth of each timber weight, at its centre; nothing at departure (IS Code B 3.4.2)."""
    return [
        Item(_WATER, Group.WEIGHTS, WATER_ABSORBED * each.mass, each.lcg, each.tcg, each.vcg, each.extent)
        for each in _wet_timber(ship, name, condition)
    ]


def with_wet_timber(ship: Ship, name: str, condition: Condition) -> Condition:
    """The condition with the `absorbed_water` in the mass of its timber, for the load on the deck."""
    if not (wet := set(_wet_timber(ship, name, condition))):
        return condition
    weights = tuple(
        each.model_copy(update={"mass": (1 + WATER_ABSORBED) * each.mass}) if each in wet else each
        for each in condition.weights
    )
    return condition.model_copy(update={"weights": weights})


def icings(ship: Ship, condition: Condition) -> tuple[Icing, ...]:
    """The load cases that the condition shall meet. There is only one, unless it has ice on timber."""
    case = _case(ship, condition)
    return tuple(Icing) if case and case.ice and _timber_on_deck(ship, condition) else (Icing.WHOLE,)


def has_ice_on_one_side(ship: Ship, items: Sequence[Item]) -> bool:
    """Whether the ship is listed by ice, and not by its loading alone."""
    is_iced = bool(ship.case and ship.case.ice)
    return is_iced and any(item.name == _TIMBER_ICE and item.tcg for item in items)


def _side(condition: Condition, waterlines: Waterlines, draft: float) -> tuple[float, float]:
    """The side area above the water in m2, with the deck cargo, and its centre above the baseline in m."""
    ship = waterlines.ship
    cargo = deck_cargo(ship, condition)
    if ship.has(WINDAGE):
        try:
            wind = loaded_windage(waterlines, windage_at(waterlines), cargo)
            return float(wind.area[0]), float((wind.lever + wind.underwater_centre)[0])
        except (OutsideTables, MissingValue):
            pass  # the weather criterion is left unchecked for the same reason
    given = ship.particulars
    area, moment = stacks_area(ship, [*(ship.case.outline if ship.case else ()), *stacks_of(cargo)])
    hull = given.length_bp * max(given.depth - draft, 1e-3)
    return hull + area, (hull * (given.depth + draft) / 2 + moment) / (hull + area)


def ice_items(
    ship: Ship, condition: Condition, floating: FloatingPosition, icing: Icing, tcg: float
) -> list[Item]:
    """The ice on the ship that floats so without it. Ice on one side lies to the side of `tcg`."""
    return ice_at(ship, condition, floating.waterlines, floating.draft, icing, tcg)


def without_ice(items: Sequence[Item]) -> list[Item]:
    """The items, but for those of `ice_items`."""
    return [item for item in items if item.name not in (_DECK_ICE, _SIDE_ICE, _TIMBER_ICE)]


def ice_at(
    ship: Ship, condition: Condition, waterlines: Waterlines, draft: float, icing: Icing, tcg: float
) -> list[Item]:
    """As `ice_items`, at one waterline of the ship in its case, whose draft is given in m.

    The open decks are taken as length times breadth, at the mean height of the side view. That counts the ice on
    the houses, the covers and the deck cargo at their heights.
    """
    case = _case(ship, condition)
    if not (case and case.ice):
        return []
    length, breadth, depth = ship.particulars.length_bp, ship.particulars.breadth, ship.particulars.depth

    def sheet(name: str, per_area: float, stack: Stack, width: float, y: float = 0.0) -> Item:
        mass = case.ice * per_area * (stack.fore - stack.aft) * width
        return Item(
            name, Group.WEIGHTS, mass, (stack.aft + stack.fore) / 2, y, stack.top, (stack.aft, stack.fore)
        )

    area, centre = _side(condition, waterlines, draft)
    mass, height = ice.on_sides(area, centre)
    sides = Item(_SIDE_ICE, Group.WEIGHTS, case.ice * mass, length / 2, 0.0, height, (0.0, length))
    whole = Stack.model_construct(aft=0.0, fore=length, top=max(depth, draft + area / length))
    decks = sheet(_DECK_ICE, ice.ON_DECK, whole, breadth)
    timber = _timber_on_deck(ship, condition)
    if not (timber and case.timber):
        return [decks, sides]
    # Timber that stands beyond the stow of the case gathers ice too.
    afts, fores, tops = zip(*((each.aft, each.fore, each.top) for each in (case.timber, *stacks_of(timber))))
    stow = case.timber.model_copy(update={"aft": min(afts), "fore": max(fores), "top": max(tops)})
    width = stow_width(ship, stow)
    rest = total([decks, sheet("", -ice.ON_DECK, stow, width)])
    per_area = ice_on_timber(ship, case.timber)
    if icing == Icing.ONE_SIDE:
        on_timber = sheet(_TIMBER_ICE, per_area, stow, width / 2, width / 4 if tcg >= 0 else -width / 4)
    else:
        aft = stow.aft if icing == Icing.WHOLE else stow.fore - (stow.fore - stow.aft) / 3
        on_timber = sheet(_TIMBER_ICE, per_area, stow.model_copy(update={"aft": aft}), width)
    if not rest.mass > 1e-6:
        return [sides, on_timber]
    lcg = min(max(rest.lcg, length / 3), 2 * length / 3)
    uncovered = Item(_DECK_ICE, Group.WEIGHTS, rest.mass, lcg, 0.0, max(rest.vcg, depth), decks.extent)
    return [uncovered, sides, on_timber]


def _winter_height(ship: Ship, condition: Condition) -> Findings:
    """Load Lines 44. Timber that gives no top is taken as an even stow on the deck."""
    depth = ship.particulars.depth
    highest = depth + greatest_winter_height(ship.particulars.breadth)
    tops = [each.top or 2 * each.vcg - depth for each in all_timber(ship, condition)]
    if condition.load_line.startswith("winter") and max(tops, default=0) > highest + 1e-6:
        return could_not_check(Text("cases.winter_height", top=highest), Subject.LOAD_LINE)
    return Findings()


def _low_centres(ship: Ship, judged_on: Ship, condition: Condition) -> Findings:
    share = STOW_RISE_SHARE if judged_on.case and judged_on.case.timber else HEAP_RISE_SHARE
    timber = {each for each in all_timber(ship, condition) if not names_other_than_timber(each.name)}
    found = (too_low(ship, each, share if each in timber else None) for each in deck_cargo(ship, condition))
    return sum(found, Findings())


def case_findings(ship: Ship, judged_on: Ship, name: str, condition: Condition, icing: Icing) -> Findings:
    """What the user is told of the case and the timber; and no pass for deck cargo that cannot be as entered."""
    case = _case(ship, condition)
    notes, warnings = [Text("cases.applied", name=case.name)] if case else [], []
    if case and case.timber and not (judged_on.case and judged_on.case.timber):
        is_full = in_case(ship, case.name).case == case
        warnings.append(Text("cases.not_on_board" if is_full else "cases.not_full"))
    if _wet_timber(ship, name, condition):
        notes.append(Text("cases.water" if condition.stage else "cases.water_assumed"))
    elif condition.water_included and all_timber(ship, condition):
        notes.append(Text("cases.water_included"))
    if case and case.ice:
        notes.append(Text("cases.ice_added", factor=case.ice))
    if len(icings(ship, condition)) > 1:
        notes.append(Text(f"icing.{icing}"))
    findings = Findings(warnings=tuple(warnings), notes=tuple(notes))
    return findings + _winter_height(ship, condition) + _low_centres(ship, judged_on, condition)
