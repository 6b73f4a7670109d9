"""The hold mass curves of a ship's holds and pairs of holds."""

from dataclasses import dataclass
from itertools import pairwise

from manualgen.base.errors import InputError, MissingInput
from manualgen.rules import hold_mass
from manualgen.rules.hold_mass import Curves, Design, Service
from manualgen.ship.description import HoldMassSettings
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship


@dataclass(frozen=True, eq=False)
class HoldLimits:
    """The curves of one hold, or of two neighbours together."""

    holds: tuple[Hold, ...]
    design: Design
    curves: Curves

    @property
    def name(self) -> str:
        """Such as "No.1" or "No.1+No.2"."""
        return "+".join(hold.name for hold in self.holds)


def settings_of(ship: Ship) -> HoldMassSettings:
    """Her `[hold_mass]`. Raises MissingInput if she lacks it, or has no holds."""
    if not (ship.description.hold_mass and ship.description.holds):
        raise MissingInput(f"{ship.file}: hold mass curves need [hold_mass] and [[holds]].")
    return ship.description.hold_mass


@once_per_ship
def hold_limits(ship: Ship) -> list[HoldLimits]:
    """The curves, in t against draft in m, of each hold and then of each pair of neighbours."""
    settings = settings_of(ship)
    service = _service(ship, settings)
    hold_curves = hold_mass.ccs_hold if settings.rule == "ccs" else hold_mass.csr_hold
    pair_curves = hold_mass.ccs_pair if settings.rule == "ccs" else hold_mass.csr_pair
    singles = []
    for hold in ship.holds:
        design = _design(ship, hold, settings)
        singles.append(HoldLimits((hold,), design, hold_curves(design, service)))
    pairs = []
    for first, second in pairwise(singles):
        design = hold_mass.pair_design(first.design, second.design)
        pairs.append(HoldLimits(first.holds + second.holds, design, pair_curves(design, service)))
    return singles + pairs


def _service(ship: Ship, settings: HoldMassSettings) -> Service:
    summer = ship.particulars.summer_draft
    ballast = settings.heavy_ballast_draft
    place = f"{ship.file}, hold_mass.heavy_ballast_draft"
    if ballast is None and (settings.rule == "ccs" or not settings.multi_port):
        raise InputError(f"{place}: this is required, as the minimum masses depend on it.")
    if ballast and ballast > summer:
        raise InputError(f"{place}: {ballast:g} m is deeper than the summer draft, {summer:g} m.")
    return Service(summer, ballast or 0.0, settings.multi_port)


def _design(ship: Ship, hold: Hold, settings: HoldMassSettings) -> Design:
    place = f'{ship.file}, holds["{hold.name}"]'
    volume, height = hold.volume_to_deck, hold.height_to_deck
    if not (volume and height):
        raise InputError(f'{place}: hold mass curves need "sections", or "volume" and "height".')
    if not hold.homogeneous_mass:
        raise InputError(f'{place}: hold mass curves need "homogeneous_mass".')
    alternate_loading = settings.notation == "BC-A"
    if alternate_loading and bool(hold.alternate_mass) == hold.may_be_empty:
        raise InputError(
            f'{place}: in a BC-A ship a hold has either "alternate_mass" or "may_be_empty = true".'
        )
    return Design(
        s=hold_mass.buoyancy_per_metre(volume, height),
        homogeneous=hold.homogeneous_mass,
        full=hold_mass.full_mass(hold.homogeneous_mass, hold.full_mass or volume + hold.hatchway_volume),
        alternate=(hold.alternate_mass or 0.0) if alternate_loading else 0.0,
        block=(hold.block_mass or 0.0) if settings.rule == "csr" else 0.0,
        fuel=hold.double_bottom_fuel if settings.rule == "ccs" else 0.0,
        may_be_empty=alternate_loading and hold.may_be_empty,
    )
