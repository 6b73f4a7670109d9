"""Generates the standard loading conditions from the ship's own holds and tanks."""

import contextlib
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from manualgen.base.errors import MissingValue, OutsideTables
from manualgen.content.text import Text
from manualgen.content.translated import joined_names
from manualgen.loading.assessment import assess_intact
from manualgen.loading.deadweight import cargo_item, deadweight, lightship, total
from manualgen.loading.floating import FloatingPosition, floating_position
from manualgen.rules.hull_girder import needs_own_permeability
from manualgen.rules.operating import CONSUMABLES_AT, HEAVY_CARGO_DENSITY
from manualgen.ship.condition import Cargo, Condition, Ends, TankFilling, Weight
from manualgen.ship.description import HoldMassSettings
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_displacements, at_drafts
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.spaces.tank_capacity import tank_capacities

# Shares a mass of cargo in t among the holds.
Stowage = Callable[[float], tuple[Cargo, ...]]


@dataclass(frozen=True)
class Voyage:
    """A way of loading, which gives a condition at each stage."""

    title: Text
    # The stowages to choose from, each for a given mass of cargo.
    stowages: Sequence[Stowage]
    # The groups of ballast tanks that are full to begin with.
    ballast: tuple[str, ...] = ()
    stages: tuple[str, ...] = ("departure", "arrival")
    # The share of the usual consumables that she has before arrival.
    bunkers: float = 1.0
    deck_cargo: tuple[Weight, ...] = ()


def hold_cargo(hold: str, stowage_factor: float, **keys: object) -> Cargo:
    """The cargo of one hold, with its stowage factor in m3/t. `keys` are further fields, such as `mass` in t."""
    # Made here in our own units, so not read through the ship's conventions.
    return Cargo.model_construct(None, hold=hold, stowage_factor=stowage_factor, **keys)


def ballast_groups(ship: Ship, *, holds: bool) -> dict[str, list[str]]:
    """The names of the ballast tanks that are filled together, such as a port and starboard pair, by group.

    `holds` says whether cargo holds that can be ballasted are included.
    """
    groups: dict[str, list[str]] = {}
    for tank in tank_capacities(ship).values():
        if tank.tank.contents == Group.BALLAST and (holds or not tank.tank.hold):
            groups.setdefault(tank.pair, []).append(tank.name)
    return groups


def _condition(
    ship: Ship, voyage: Voyage, stowed: tuple[Cargo, ...], consumables: float, ballast: Mapping[str, float]
) -> Condition:
    """A condition of the voyage. `consumables`, and `ballast` by group of tanks, are fillings in per cent."""
    groups = ballast_groups(ship, holds=True)
    percents = {
        name: consumables for name, tank in tank_capacities(ship).items() if tank.tank.contents.is_consumable
    }
    for group, names in groups.items():
        if ballast.get(group):
            percents |= dict.fromkeys(names, ballast[group])
    tanks = tuple(
        TankFilling.model_construct(tank=name, percent=percent) for name, percent in percents.items()
    )
    if permeability := ship.description.standard_conditions.permeability:
        stowed = tuple(
            cargo.model_copy(update={"permeability": permeability})
            if needs_own_permeability(cargo.stowage_factor)
            else cargo
            for cargo in stowed
        )
    return Condition.model_construct(
        weights=(*ship.description.standard_conditions.stores, *voyage.deck_cargo), cargo=stowed, tanks=tanks
    )


def _shortfall(ship: Ship, name: str, condition: Condition) -> float:
    """How badly a condition of this name fails when intact: zero if it does not.

    One that floats outside the tables scores 100 plus its trimming lever in m, to rank below those inside.
    """
    with contextlib.suppress(OutsideTables, MissingValue):
        result = assess_intact(ship, name, condition)
        if not result.is_beyond_tables:
            return sum(check.shortfall for check in result.checks)
    total_weight = total([lightship(ship), *deadweight(ship, condition, "")])
    trims = ship.hydrostatics.trims
    trim = trims[len(trims) // 2] if trims else 0.0
    try:
        lcb = float(at_displacements(ship, trim, total_weight.mass).value(HYDROSTATICS, "lcb")[0])
    except (OutsideTables, MissingValue):
        return math.inf
    return 100 + abs(lcb - total_weight.lcg)


def _ballasted(
    ship: Ship, name: str, make: Callable[[Mapping[str, float]], Condition], start: Mapping[str, float]
) -> dict[str, float]:
    """The filling of each group of ballast tanks in per cent, chosen so that the condition passes if it can.

    Each round fills or empties the one group that helps most, until the condition passes or nothing helps.
    """
    ballast = dict(start)
    shortfall = _shortfall(ship, name, make(start))
    while shortfall:
        trials = [
            ballast | {group: 100.0 - ballast.get(group, 0.0)} for group in ballast_groups(ship, holds=False)
        ]
        scored = [(_shortfall(ship, name, make(trial)), trial) for trial in trials]
        least, best = min(scored, key=lambda pair: pair[0], default=(math.inf, ballast))
        if least > shortfall - 1e-3:
            break
        ballast = best
        shortfall = least
    return ballast


def _to_her_marks(ship: Ship, voyage: Voyage, stowage: Stowage, ballast: Mapping[str, float]) -> Condition:
    """The departure condition with as much cargo as the holds and the summer load line allow."""
    consumables = CONSUMABLES_AT["departure"] * voyage.bunkers
    summer_draft = ship.particulars.summer_draft
    source = ship.hydrostatics
    trim = min(source.trims or [0.0], key=abs)
    without_cargo = total(
        [lightship(ship), *deadweight(ship, _condition(ship, voyage, (), consumables, ballast), "")]
    )
    allowed = float(at_drafts(ship, trim, summer_draft).displacement[0])
    tonnes_per_metre = (allowed - float(at_drafts(ship, trim, 0.99 * summer_draft).displacement[0])) / (
        0.01 * summer_draft
    )
    mass = allowed - without_cargo.mass
    for _ in range(4):
        stowed = stowage(max(math.floor(mass), 0))
        total_weight = total([without_cargo, *(cargo_item(ship, entry) for entry in stowed)])
        try:
            draft = floating_position(ship, total_weight.mass, total_weight.lcg).draft
        except OutsideTables:
            break
        # Trim moves the draft amidships, so the cargo is corrected until she is 0.5 to 1.5 mm short of her marks.
        spare = (summer_draft - 0.0005 - draft) * tonnes_per_metre
        if 0 <= spare < 0.001 * tonnes_per_metre:
            break
        mass = total_weight.mass - without_cargo.mass + spare - 0.0003 * tonnes_per_metre
    return _condition(ship, voyage, stowed, consumables, ballast)


def _grain(ship: Ship, stowage_factor: float, first_slack: str, mass: float) -> tuple[Cargo, ...]:
    """All holds filled; where the deadweight runs out first, one hold takes less, and then the next."""
    full = {name: hold.capacity / stowage_factor for name, hold in hold_capacities(ship).items()}
    excess = sum(full.values()) - mass
    stowed = {}
    for name in sorted(full, key=lambda name: name != first_slack):
        if excess <= 0 and Ends.TRIMMED in hold_capacities(ship)[name].fillings:
            stowed[name] = hold_cargo(name, stowage_factor, filled=Ends.TRIMMED)
        elif excess < full[name] - 1:
            stowed[name] = hold_cargo(
                name, stowage_factor, mass=float(math.floor(full[name] - max(excess, 0)))
            )
        excess -= full[name]
    return tuple(stowed[name] for name in full if name in stowed)


def _in_proportion(
    ship: Ship, shares: Mapping[str, float], density: float | None, mass: float, most: float = math.inf
) -> tuple[Cargo, ...]:
    """A mass of cargo in t, or `most` if that is less, divided among the holds in proportion to their shares.

    Its density in t/m3 is the one given, or that at which the fullest hold is just full if that is greater.
    """
    masses = {
        name: float(math.floor(min(mass, most) * share / sum(shares.values()) + 1e-9))
        for name, share in shares.items()
    }
    just_full = min(hold_capacities(ship)[name].capacity / max(each, 1) for name, each in masses.items())
    # The stowage factor in m3/t, to four decimals: rounded so that the cargo fits, and is no denser than given.
    factor = math.floor(1e4 * min(just_full, 10)) / 1e4
    if density:
        factor = min(factor, math.ceil(1e4 / density) / 1e4)
    return tuple(hold_cargo(name, factor, mass=each, grain=False) for name, each in masses.items())


def _deck_cargo(ship: Ship) -> tuple[Weight, ...]:
    """Each hatch cover loaded as approved, with cargo that stows at 1.5 m3/t."""
    load = ship.description.operation.hatch_load  # t/m2
    if not load:
        return ()
    height = 1.5 * load
    weights = []
    for hold in ship.holds:
        for hatch in hold.hatches:
            area = (hatch.fore - hatch.aft) * hatch.breadth
            weights.append(
                Weight.model_construct(
                    None,
                    name=joined_names(" ", ["↑", hold.name]),
                    mass=float(math.floor(load * area)),
                    on="hatch",
                    area=area,
                    top=hatch.coaming_top + height,
                    lcg=(hatch.aft + hatch.fore) / 2,
                    aft=hatch.aft,
                    fore=hatch.fore,
                    vcg=hatch.coaming_top + height / 2,
                )
            )
    return tuple(weights)


def _design_voyages(
    ship: Ship, settings: HoldMassSettings, volumes: Mapping[str, float]
) -> Iterator[tuple[str, Voyage]]:
    """The further voyages that the ship's notation calls for, by name (CCS guidelines 2.3.1 and 3.6)."""
    heavy = ship.description.operation.max_cargo_density or HEAVY_CARGO_DENSITY
    even = partial(_in_proportion, ship, volumes, None)

    def voyage(name: str, *stowages: Stowage) -> tuple[str, Voyage]:
        return name, Voyage(
            Text(f"standard.{name.replace('-', '_')}"), stowages, stages=tuple(CONSUMABLES_AT)
        )

    def limited(masses: Mapping[str, float], density: float | None) -> Stowage:
        return partial(_in_proportion, ship, masses, density, most=sum(masses.values()))

    if settings.notation != "BC-C":
        yield voyage("homogeneous-heavy", partial(_in_proportion, ship, volumes, heavy))
    alternate = {
        hold.name: hold.alternate_mass for hold in ship.holds if hold.alternate_mass and hold.name in volumes
    }
    if settings.notation == "BC-A" and alternate:
        yield voyage("alternate-heavy", limited(alternate, heavy))
        yield voyage("alternate-light", limited(alternate, None))
    yield "short-voyage", Voyage(Text("standard.short_voyage"), [even], bunkers=0.5)
    usual = {hold.name: hold.homogeneous_mass or 0.0 for hold in ship.holds if hold.name in volumes}
    if settings.multi_port and len(usual) > 1 and all(usual.values()):
        # Every other hold has been unloaded at the first port, or is still to be loaded.
        yield voyage("multi-port-odd", limited(dict(list(usual.items())[::2]), None))
        yield voyage("multi-port-even", limited(dict(list(usual.items())[1::2]), None))


def _voyages(ship: Ship) -> Iterator[tuple[str, Voyage]]:
    settings = ship.description.hold_mass
    stages = tuple(CONSUMABLES_AT) if settings else ("departure", "arrival")
    normal = tuple(ballast_groups(ship, holds=False))
    heavy = tuple(ballast_groups(ship, holds=True))
    if normal:
        yield "ballast", Voyage(Text("standard.ballast"), (), normal, stages)
    if heavy != normal:
        yield "heavy-ballast", Voyage(Text("standard.heavy_ballast"), (), heavy, stages)
    if any(hold.has_shape or hold.approved for hold in ship.description.holds):
        volumes = {name: hold.capacity for name, hold in hold_capacities(ship).items()}
        even = [partial(_in_proportion, ship, volumes, None)]
        yield "homogeneous", Voyage(Text("standard.homogeneous"), even, stages=stages)
        if settings:
            yield from _design_voyages(ship, settings, volumes)
        if on_hatches := _deck_cargo(ship):
            yield (
                "deck-cargo",
                Voyage(Text("standard.deck_cargo"), even, stages=stages, deck_cargo=on_hatches),
            )
        for factor in ship.description.grain.stowage_factors:
            stowages = [partial(_grain, ship, factor, name) for name in volumes]
            yield f"grain-{factor:.2f}", Voyage(Text("standard.grain", factor=factor), stowages)


@once_per_ship
def voyages(ship: Ship) -> dict[str, Voyage]:
    """The standard voyages that her holds and tanks allow, by name."""
    return dict(_voyages(ship))


@once_per_ship
def _departure(ship: Ship, name: str) -> tuple[tuple[Cargo, ...], dict[str, float]]:
    """The cargo that she sails with, and the filling of each group of ballast tanks in per cent."""
    voyage = voyages(ship)[name]
    departure = f"{name}-departure"
    start = dict.fromkeys(voyage.ballast, 100.0)
    if not voyage.stowages:
        return (), _ballasted(
            ship, departure, partial(_condition, ship, voyage, (), CONSUMABLES_AT["departure"]), start
        )
    stowage_of = {_to_her_marks(ship, voyage, stowage, start): stowage for stowage in voyage.stowages}

    def rank(condition: Condition) -> tuple[float, float]:
        shortfall = _shortfall(ship, departure, condition)
        if shortfall:
            return shortfall, 0.0
        # Of those that pass, the best is the one nearest to half a metre by the stern.
        return shortfall, abs(assess_intact(ship, "", condition).floating.stern_trim - 0.5)

    candidates = list(stowage_of)
    best = min(candidates, key=rank) if len(candidates) > 1 else candidates[0]
    make = partial(_to_her_marks, ship, voyage, stowage_of[best])
    ballast = _ballasted(ship, departure, make, start)
    return make(ballast).cargo, ballast


def in_deepest_ballast(ship: Ship) -> FloatingPosition:
    """How she floats at departure with every ballast tank and ballast hold full."""
    ballast = dict.fromkeys(ballast_groups(ship, holds=True), 100.0)
    voyage = Voyage(Text("standard.heavy_ballast"), ())
    condition = _condition(ship, voyage, (), CONSUMABLES_AT["departure"], ballast)
    weight = total([lightship(ship), *deadweight(ship, condition, "")])
    return floating_position(ship, weight.mass, weight.lcg)


def standard_names(ship: Ship) -> list[str]:
    """The names of her standard conditions, such as "ballast-departure".

    Lightship is left out where the tables do not reach it: they often start deeper.
    """
    names = [f"{name}-{stage}" for name, voyage in voyages(ship).items() for stage in voyage.stages]
    try:
        floating_position(ship, ship.particulars.lightship.mass, ship.particulars.lightship.lcg)
    except OutsideTables:
        return names
    return ["lightship", *names]


@once_per_ship
def standard_condition(ship: Ship, name: str) -> tuple[Text, Condition]:
    """The title and the condition for one of `standard_names`."""
    if name == "lightship":
        return Text("standard.lightship"), Condition.model_construct()
    loading, _, stage = name.rpartition("-")
    voyage = voyages(ship)[loading]
    stowed, ballast = _departure(ship, loading)
    consumables = CONSUMABLES_AT[stage]
    if stage != "arrival":
        consumables *= voyage.bunkers
    make = partial(_condition, ship, voyage, stowed, consumables)
    title = Text("standard.title", loading=voyage.title, stage=Text(f"standard.{stage}"))
    if stage != "departure":
        ballast = _ballasted(ship, name, make, ballast)
    return title, make(ballast)
