"""The ways of loading that the rules ask a manual to show (CCS guidelines 2.3.1 and 3.6; IACS UR S11 and S25)."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from manualgen.content.text import Text
from manualgen.limits.hold_limits import block_pairs, design_draft
from manualgen.loading.deadweight import deadweight
from manualgen.loading.operating import DESIGN_BALLAST_NAMED, most_cargo_density
from manualgen.loading.scope import has_strength_limits
from manualgen.planning.standard.case_cargo import case_cargo
from manualgen.planning.standard.defined_cargo import (
    Sharing,
    filled_alike,
    filled_with_grain,
    on_the_hatches,
    to_her_marks,
)
from manualgen.planning.stowage.problem import FULL, LEAST_SLACK, Commodity, ballast_groups, hold_cargo
from manualgen.rules import hold_mass
from manualgen.rules.operating import CONSUMABLES_AT, HEAVY_CARGO_DENSITY
from manualgen.ship.condition import Cargo, Condition, TankFilling, Weight
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import roughly_at
from manualgen.spaces.compartments import capacity_left
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.spaces.tank_capacity import tank_capacities

_ENDS_ONLY = ("departure", "arrival")
# In m: the length from which UR S11 asks for its ballast cases.
_S11_FROM = 90
# In m3/t: about the heaviest grain that is shipped.
_HEAVIEST_GRAIN = 1.15
# The share of one hold that is left empty in the example of slack grain. The first is tried first, because a hold
# that is 65 % full has a large heeling moment.
_LEFT_EMPTY = (0.35, 0.1)
# Of the approved load on the hatch covers: the shares that are tried in turn for the example of deck cargo.
_ON_THE_COVERS = (1.0, 0.5, 0.25, 0.1)
# The same for a stow of timber, of its usual mass.
_OF_TIMBER = (1.0, 0.75, 0.5)
# In percent. Under deck cargo, stability limits the cargo, and the first few tonnes in each tank lie lowest. So the
# greatest cargo would come with a little water in many tanks, which no officer would carry.
_REAL_BALLAST = 25.0


@dataclass(frozen=True)
class Freedom:
    """What the planner may choose in a way of loading."""

    # Groups of ballast tanks.
    tanks: Sequence[Sequence[str]] = ()
    holds: Sequence[str] = ()
    # A function that gives the cargo. It is called late, because its stowage factor may need a calculation.
    cargo: Callable[[], Commodity] | None = None
    # In m, amidships at departure, where the rule names one.
    draft: float | None = None
    # Whether a plan with no ballast is better, even with less cargo.
    shuns_ballast: bool = False
    # As for `Problem`.
    least_ballast: float = LEAST_SLACK


@dataclass(frozen=True)
class Loading:
    """A way of loading, which gives a condition at each stage."""

    title: Text
    # The stages that the manuals show: "departure", "midway" or "arrival".
    stages: tuple[str, ...]
    # What is on board at every stage, beside stores and consumables.
    given: Condition
    # None where the rule leaves nothing to choose.
    freedom: Freedom | None = None
    # Where there is nothing to choose, or no plan passes, the condition has this cargo and these ballast tanks full.
    sharing: Sharing | None = None
    full_tanks: Sequence[str] = ()
    # The title of that condition, if `title` would no longer be true of it.
    title_otherwise: Text | None = None
    # The share of the usual consumables that she has before arrival.
    bunkers: float = 1.0
    # Other loadings that are tried in turn if no plan passes. Only for amounts that are our choice, and no rule's.
    alternatives: Sequence["Loading"] = ()


def _given(**keys: object) -> Condition:
    return Condition.model_construct(None, **keys)


def filled_tanks(names: Sequence[str], percent: float = FULL) -> tuple[TankFilling, ...]:
    """The entries of tanks that are filled alike."""
    return tuple(TankFilling.model_construct(tank=name, percent=percent) for name in names)


def at_stage(ship: Ship, loading: Loading, stage: str) -> Condition:
    """What is on board at a stage, before any cargo or ballast is chosen."""
    percent = CONSUMABLES_AT[stage] * (1 if stage == "arrival" else loading.bunkers)
    consumables = [name for name, tank in tank_capacities(ship).items() if tank.tank.contents.is_consumable]
    weights: tuple[Weight, ...] = (*ship.description.standard_conditions.stores, *loading.given.weights)
    tanks = (*filled_tanks(consumables, percent), *loading.given.tanks)
    given = loading.given.model_copy(update={"weights": weights, "tanks": tanks})
    # Timber is taken as wet from the time that the ship has sailed.
    return (
        given.model_copy(update={"stage": stage if stage == "departure" else "arrival"})
        if given.case
        else given
    )


def defined_cargo(ship: Ship, loading: Loading) -> tuple[Cargo, ...]:
    """The cargo that its `sharing` gives, with her at her marks if there is room for so much."""
    return (
        to_her_marks(ship, at_stage(ship, loading, "departure"), loading.sharing) if loading.sharing else ()
    )


def _stages(ship: Ship) -> tuple[str, ...]:
    return tuple(CONSUMABLES_AT) if ship.description.hold_mass else _ENDS_ONLY


def _tanks(ship: Ship) -> list[list[str]]:
    return list(ballast_groups(ship, holds=False).values())


def _volumes(ship: Ship) -> dict[str, float]:
    return {name: capacity_left(ship, name).capacity for name in hold_capacities(ship)}


def needs_strength_cases(ship: Ship) -> bool:
    """Whether she must show the ballast cases that are for strength alone."""
    return bool(ship.description.hold_mass) or (
        ship.particulars.length_bp >= _S11_FROM and has_strength_limits(ship)
    )


def _in_ballast(ship: Ship) -> Iterator[tuple[str, Loading]]:
    tanks = tank_capacities(ship)
    groups = _tanks(ship)
    holds = [
        name for names in ballast_groups(ship, holds=True).values() for name in names if tanks[name].tank.hold
    ]

    def ballast(
        name: str, stages: tuple[str, ...], given: Condition, free: list[list[str]]
    ) -> tuple[str, Loading]:
        every_tank = [tank for names in free for tank in names]
        title = Text(f"standard.{name.replace('-', '_')}")
        if ship.description.hold_mass:
            given = given.model_copy(update={"design_ballast": DESIGN_BALLAST_NAMED.get(name)})
        return name, Loading(title, stages, given, Freedom(free), full_tanks=every_tank)

    def adjoins_a_hold(name: str) -> bool:
        aft, fore = tanks[name].extent
        return any(min(fore, tanks[hold].extent[1]) - max(aft, tanks[hold].extent[0]) > 0.5 for hold in holds)

    if groups:
        yield ballast("ballast", _stages(ship), _given(), groups)
    if holds:
        yield ballast("heavy-ballast", _stages(ship), _given(tanks=filled_tanks(holds)), groups)
    apart = [names for names in groups if not any(map(adjoins_a_hold, names))]
    if needs_strength_cases(ship) and apart != groups:
        yield ballast("ballast-hold", _ENDS_ONLY, _given(tanks=filled_tanks(holds), for_strength=True), apart)


def _at_full_draft(ship: Ship) -> Iterator[tuple[str, Loading]]:
    """The homogeneous, alternate and short-voyage loadings at the summer draft (CCS 3.6.1).

    Each has the same filling ratio in every loaded hold and no ballast, whether the ship then passes or not.
    """
    settings, volumes = ship.description.hold_mass, _volumes(ship)
    heavy = ship.description.operation.max_cargo_density or HEAVY_CARGO_DENSITY

    def alike(name: str, holds: dict[str, float], density: float | None) -> tuple[str, Loading]:
        title = Text(f"standard.{name.replace('-', '_')}")
        return name, Loading(
            title, _stages(ship), _given(), sharing=partial(filled_alike, ship, holds, density)
        )

    yield alike("homogeneous", volumes, None)
    if settings is None:
        return
    if settings.notation != "BC-C":
        yield alike("homogeneous-heavy", volumes, heavy)
    loaded = {
        hold.name: volumes[hold.name] for hold in ship.holds if hold.alternate_mass and hold.name in volumes
    }
    if settings.notation == "BC-A" and loaded:
        yield alike("alternate-heavy", loaded, heavy)
        yield alike("alternate-light", loaded, None)
    name, short = alike("short-voyage", volumes, None)
    yield name, replace(short, stages=_ENDS_ONLY, bunkers=0.5)


def _blocks(ship: Ship) -> Iterator[tuple[str, Loading]]:
    """Each pair that is designed for it has its block masses of heavy cargo, with the next holds empty."""
    volumes, holds = _volumes(ship), ship.holds
    density = most_cargo_density(ship) or HEAVY_CARGO_DENSITY
    factor = math.ceil(1e4 / density) / 1e4
    for first, is_block in enumerate(block_pairs(ship)):
        pair = holds[first : first + 2]
        if not is_block or any((hold.block_mass or 0) * factor > volumes.get(hold.name, 0) for hold in pair):
            continue
        cargo = tuple(hold_cargo(hold.name, factor, mass=hold.block_mass, grain=False) for hold in pair)
        beyond = {
            hold.name: volumes[hold.name]
            for hold in (*holds[: max(first - 1, 0)], *holds[first + 3 :])
            if hold.name in volumes
        }
        loading = Loading(
            Text("standard.block", names=tuple(hold.name for hold in pair)), _ENDS_ONLY, _given(cargo=cargo)
        )
        if beyond:
            freedom = Freedom(
                holds=list(beyond),
                cargo=partial(Commodity, factor, grain=False),
                draft=ship.particulars.summer_draft - 0.002,
            )
            loading = replace(loading, freedom=freedom, sharing=partial(filled_alike, ship, beyond, density))
        yield f"block-{first + 1}-{first + 2}", loading


def _in_several_ports(ship: Ship) -> Iterator[tuple[str, Loading]]:
    """The multi-port loadings, at 0.67, 0.75 or 0.83 of the design draft T (UR S25.5.3).

    The hold mass curves have their corners at those drafts. Some holds are empty, and the cargo in the others is
    planned within the curves.
    """
    volumes = _volumes(ship)
    names = list(volumes)
    # M_Full is that of cargo at 1.0 t/m3.
    factor = max(1.0, math.ceil(1e4 / (most_cargo_density(ship) or 1.0)) / 1e4)
    middle = names[(len(names) - 2) // 2 :][:2]
    cases = {"odd": (names[::2], hold_mass.HOLD_EMPTY_TO), "even": (names[1::2], hold_mass.FULL_FROM)}
    if len(names) > 3:
        cases["pair"] = middle, hold_mass.FULL_FROM
        cases["pair-empty"] = [name for name in names if name not in middle], hold_mass.PAIR_EMPTY_TO
    usual = {hold.name: hold.homogeneous_mass or 0.0 for hold in ship.holds}

    def part_cargo(holds: Sequence[str], mass: float) -> tuple[Cargo, ...]:
        most = sum(usual[name] for name in holds)
        return filled_alike(ship, {name: usual[name] for name in holds}, None, min(mass, most))

    for case, (holds, share) in cases.items():
        title = Text(f"standard.multi_port_{case.replace('-', '_')}_at", names=tuple(middle), share=share)
        freedom = Freedom(
            _tanks(ship), holds, partial(Commodity, factor, grain=False), share * design_draft(ship)
        )
        stages = _ENDS_ONLY if "pair" in case else _stages(ship)
        otherwise = Text("standard.multi_port_short", names=tuple(holds), share=share)
        loading = Loading(
            title, stages, _given(), freedom, partial(part_cargo, holds), title_otherwise=otherwise
        )
        yield f"multi-port-{case}", loading


def _with_deck_cargo(ship: Ship, on_hatches: tuple[Weight, ...], case: str | None = None) -> Loading:
    volumes = _volumes(ship)
    loading = Loading(
        Text("standard.case", name=case) if case else Text("standard.deck_cargo"),
        _stages(ship),
        _given(weights=on_hatches, case=case),
        sharing=partial(filled_alike, ship, volumes, None),
    )

    def cargo() -> Commodity:
        return Commodity(defined_cargo(ship, loading)[0].stowage_factor, grain=False, shares=volumes)

    return replace(loading, freedom=Freedom(_tanks(ship), list(volumes), cargo, least_ballast=_REAL_BALLAST))


def _in_cases(ship: Ship) -> Iterator[tuple[str, Loading]]:
    """Each case with a homogeneous cargo below (IS Code B 3.4); and in ballast too, if it has only ice."""
    for case in ship.description.cases:
        name = "case-" + re.sub(r"[^\w.]+", "-", case.name)
        shares = _OF_TIMBER if case.timber else _ON_THE_COVERS if case.stacks else (1.0,)
        first, *others = (_with_deck_cargo(ship, case_cargo(ship, case, each), case.name) for each in shares)
        if first.given.weights or not case.outline:
            yield name, replace(first, alternatives=others)
        if case.ice and not case.outline and (ballast := dict(_in_ballast(ship)).get("ballast")):
            title = Text("standard.case_ballast", name=case.name)
            yield (
                f"{name}-ballast",
                replace(ballast, title=title, given=_given(case=case.name, design_ballast=False)),
            )


def _with_grain(ship: Ship) -> Iterator[tuple[str, Loading]]:
    volumes = _volumes(ship)
    capacity = sum(volumes.values())

    def grain(title: Text, factor: float, mass: float | None = None, *, slack: bool = False) -> Loading:
        def sharing(room: float) -> tuple[Cargo, ...]:
            return filled_with_grain(ship, factor, min(room, mass or room))

        cargo = partial(Commodity, factor, grain=True, mass=mass, needs_slack_hold=slack)
        freedom = Freedom(_tanks(ship), list(volumes), cargo, shuns_ballast=True)
        return Loading(title, _ENDS_ONLY, _given(), freedom, sharing)

    factors = ship.description.grain.stowage_factors
    for factor in factors:
        yield f"grain-{factor:.2f}", grain(Text("standard.grain", factor=factor), factor)
    room = _summer_deadweight(ship) - _without_cargo(ship)
    if room > 0 and capacity / min(factors) <= room:
        # No listed stowage factor leaves a hold slack. So a heavier grain is added that does so at the summer draft;
        # if even the heaviest would fill every hold, a part cargo is used.
        stowed = [capacity * (1 - share / len(volumes)) for share in _LEFT_EMPTY]
        factor = max(round(stowed[0] / room, 2), _HEAVIEST_GRAIN)
        masses = [] if capacity / factor > room else [float(math.floor(each / factor)) for each in stowed]
        title = Text("standard.grain_slack", factor=factor)
        first, *others = (grain(title, factor, mass, slack=True) for mass in (*masses, None))
        yield "grain-slack", replace(first, alternatives=others)


def _summer_deadweight(ship: Ship) -> float:
    trim = min(ship.hydrostatics.trims or [0.0], key=abs)
    draft = min(ship.particulars.summer_draft, ship.hydrostatics.span(trim)[1])
    return float(roughly_at(ship, trim, "draft", draft).displacement[0]) - ship.particulars.lightship.mass


def _without_cargo(ship: Ship) -> float:
    """Her stores and consumables at departure, in t."""
    departure = at_stage(ship, Loading(Text("standard.departure"), (), _given()), "departure")
    return sum(item.mass for item in deadweight(ship, departure, f"{ship.file}, standard_conditions"))


@once_per_ship
def standard_loadings(ship: Ship) -> dict[str, Loading]:
    """The standard ways of loading that the ship's holds and tanks allow, by name."""
    loadings = dict(_in_ballast(ship))
    if not any(hold.has_shape or hold.approved for hold in ship.description.holds):
        return loadings
    loadings |= _at_full_draft(ship)
    if settings := ship.description.hold_mass:
        if settings.rule == "csr":
            loadings |= _blocks(ship)
        if (
            settings.multi_port
            and len(_volumes(ship)) > 1
            and all(hold.homogeneous_mass for hold in ship.holds)
        ):
            loadings |= _in_several_ports(ship)
    if on_the_hatches(ship):
        first, *others = (_with_deck_cargo(ship, on_the_hatches(ship, share)) for share in _ON_THE_COVERS)
        loadings["deck-cargo"] = replace(first, alternatives=others)
    return loadings | dict(_in_cases(ship)) | dict(_with_grain(ship))
