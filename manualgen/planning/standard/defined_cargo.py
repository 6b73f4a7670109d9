"""Cargoes whose distribution a rule defines. Only their total is found: that which brings the ship to its marks."""

import math
from collections.abc import Callable, Mapping

from manualgen.base.errors import OutsideTables
from manualgen.content.translated import joined_names
from manualgen.loading.case_loads import load_line_mark
from manualgen.loading.deadweight import cargo_item, deadweight, lightship, total
from manualgen.loading.floating import floating_position
from manualgen.planning.stowage.problem import hold_cargo
from manualgen.ship.condition import Cargo, Condition, Ends, Weight
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_drafts
from manualgen.spaces.compartments import capacity_left
from manualgen.spaces.hold_capacity import hold_capacities

# Shares a mass of cargo in t among the holds.
Sharing = Callable[[float], tuple[Cargo, ...]]


def to_her_marks(ship: Ship, given: Condition, sharing: Sharing) -> tuple[Cargo, ...]:
    """As much cargo as the holds and the summer load line allow, beside what is given."""
    summer_draft = load_line_mark(ship, given)
    trim = min(ship.hydrostatics.trims or [0.0], key=abs)
    without_cargo = total([lightship(ship), *deadweight(ship, given, "")])
    lighter, allowed = at_drafts(ship, trim, [0.99 * summer_draft, summer_draft]).displacement.tolist()
    tonnes_per_metre = (allowed - lighter) / (0.01 * summer_draft)
    mass = allowed - without_cargo.mass
    for _ in range(4):
        stowed = sharing(max(math.floor(mass), 0))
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
    return stowed


def filled_with_grain(ship: Ship, stowage_factor: float, mass: float) -> tuple[Cargo, ...]:
    """Grain of this mass in t, with as many holds filled as it allows.

    If the holds could take more, the middle hold is left slack or empty first, and then the others in their order.
    """
    full = {name: capacity_left(ship, name).capacity / stowage_factor for name in hold_capacities(ship)}
    first_slack = list(full)[len(full) // 2]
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


def filled_alike(
    ship: Ship, volumes: Mapping[str, float], density: float | None, mass: float
) -> tuple[Cargo, ...]:
    """A mass of cargo in t, with the same filling ratio in each hold of these volumes (CCS 3.6.1).

    Its density in t/m3 is the one given, or that at which the holds are just full if that is greater.
    """
    masses = {
        name: float(math.floor(mass * volume / sum(volumes.values()) + 1e-9))
        for name, volume in volumes.items()
    }
    just_full = min(capacity_left(ship, name).capacity / max(each, 1) for name, each in masses.items())
    # The stowage factor in m3/t, to four decimals: rounded so that the cargo fits, and is no denser than given.
    factor = math.floor(1e4 * min(just_full, 10)) / 1e4
    if density:
        factor = min(factor, math.ceil(1e4 / density) / 1e4)
    return tuple(hold_cargo(name, factor, mass=each, grain=False) for name, each in masses.items())


def on_the_hatches(ship: Ship, share: float = 1.0) -> tuple[Weight, ...]:
    """Each hatch cover with this share of its approved load, of cargo that stows at 1.5 m3/t."""
    load = share * (ship.description.operation.hatch_load or 0.0)  # t/m2
    if not load:
        return ()
    height = 1.5 * load
    weights = []
    for hold in ship.holds:
        for hatch in hold.hatches:
            area = hatch.area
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
