"""Values in ship.toml that are allowed, but unlikely for this ship: slips of unit, datum or decimal point.

Each range is wide enough for any real ship, so that a warning is worth reading.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from manualgen.ship.groups import Group
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship

# In t/m3. Fuel may be anything from liquefied gas to heavy oil.
_DENSITIES = {
    Group.FUEL: (0.4, 1.02),
    Group.DIESEL: (0.78, 0.95),
    Group.LUBE_OIL: (0.82, 0.98),
    Group.FRESH_WATER: (0.99, 1.01),
    Group.BALLAST: (0.99, 1.05),
}


@dataclass(frozen=True)
class Likely:
    """A value, with the range in which it is likely to lie."""

    # Its place in ship.toml.
    key: str
    value: float | None
    unit: str
    least: float
    most: float
    # The side of that range on which a slip would let her pass where she should fail.
    flatters: Literal["below", "above"] | None = None

    @property
    def name(self) -> str:
        """The last part of its key, by which `[ship] confirmed` names it."""
        return self.key.rpartition(".")[2]


def _figure(value: float) -> str:
    return f"{value:.3g}" if abs(value) < 100 else f"{value:.0f}"


def unlikely(ship: Ship, values: Iterable[Likely]) -> Iterator[str]:
    """A warning for each value that is given, lies outside its range, and is not confirmed."""
    for each in values:
        if each.name in ship.particulars.confirmed:
            continue
        if each.value is not None and not each.least <= each.value <= each.most:
            unit = f" {each.unit}" if each.unit else ""
            yield (
                f"{ship.file}, {each.key}: {each.value:g}{unit} is unlikely; for this ship, {_figure(each.least)} to "
                f"{_figure(each.most)}{unit} is to be expected. Check the value, its unit and its origin."
            )


def _settings(ship: Ship) -> Iterator[Likely]:
    for values in (_particulars, _weather_and_angles, _operation, _strength, _holds, _tanks):
        yield from values(ship)


def unlikely_settings(ship: Ship) -> Iterator[str]:
    """A warning for each unlikely value that ship.toml holds itself."""
    return unlikely(ship, _settings(ship))


@once_per_ship
def flattering_settings(ship: Ship) -> list[tuple[str, str]]:
    """The name and the warning of each of those that is unlikely on the side that flatters her."""
    return [
        (each.name, warning)
        for each in _settings(ship)
        if each.value is not None and each.flatters == ("below" if each.value < each.least else "above")
        for warning in unlikely(ship, [each])
    ]


def _particulars(ship: Ship) -> Iterator[Likely]:
    given = ship.particulars
    length = given.length_bp
    yield Likely("ship.length_overall", given.length_overall, "m", length, 1.3 * length)
    yield Likely("ship.scantling_draft", given.scantling_draft, "m", given.summer_draft, given.depth)
    yield Likely("ship.summer_draft", given.summer_draft, "m", 0.15 * given.depth, given.depth)
    yield Likely(
        "ship.lightship.vcg", given.lightship.vcg, "m", 0.15 * given.depth, 1.8 * given.depth, "below"
    )
    marks = ship.description.draft_marks
    for name, value, least, most in (
        ("aft", marks.aft, -0.1, 0.3),
        ("midship", marks.midship, 0.35, 0.65),
        ("fore", marks.fore, 0.7, 1.1),
    ):
        yield _position(ship, f"draft_marks.{name}", value, least, most)
    yield Likely("draft_marks.keel_thickness", marks.keel_thickness, "m", 0, 0.1)
    for factor in ship.description.grain.stowage_factors:
        yield Likely("grain.stowage_factors", factor, "m3/t", 1.0, 3.5)
    if stowage := ship.description.grain.without_authorization:
        yield Likely("grain.without_authorization.void_depth", stowage.void_depth, "m", 0.1, 2)


def _position(ship: Ship, key: str, x: float | None, least_share: float, most_share: float) -> Likely:
    """A position that is likely between two shares of her length, quoted as her files measure it."""
    ends = sorted(
        ship.x_as_written(share * ship.particulars.length_bp) for share in (least_share, most_share)
    )
    return Likely(key, None if x is None else ship.x_as_written(x), "m", ends[0], ends[1])


def _weather_and_angles(ship: Ship) -> Iterator[Likely]:
    given = ship.particulars
    weather = ship.description.weather
    # Administrations allow less than 504 Pa for restricted service, down to about a third of it.
    yield Likely("weather.pressure", weather.pressure, "Pa", 160, 2000, "below")
    # The Code's table of k ends at 4 % of length times breadth.
    most_keel = 0.04 * given.length_bp * given.breadth
    yield Likely("weather.bilge_keel_area", weather.bilge_keel_area, "m2", 0, most_keel, "above")
    for key in ("flooding_angles", "deck_edge_angles"):
        angle = getattr(ship.description.tables, key)
        if isinstance(angle, float):
            yield Likely(f"tables.{key}", angle, "degrees", 1.6, 90)


def _operation(ship: Ship) -> Iterator[Likely]:
    given = ship.particulars
    operation = ship.description.operation
    summer = given.summer_draft
    yield Likely("operation.min_draft_fore", operation.min_draft_fore, "m", 0.1 * summer, summer)
    yield Likely("operation.min_draft_aft", operation.min_draft_aft, "m", 0.1 * summer, 1.1 * summer)
    yield Likely("operation.max_draft_fore", operation.max_draft_fore, "m", 0.5 * summer, given.depth)
    # The deck line lies on the deck plating, a little above the moulded depth.
    moulded = given.depth - summer
    yield Likely("operation.summer_freeboard", operation.summer_freeboard, "m", moulded - 0.01, moulded + 0.2)
    for cargo in operation.cargoes:
        most = operation.max_cargo_density or 8
        yield Likely(f'operation.cargoes["{cargo.name}"].density', cargo.density, "t/m3", 0.1, most)
    if room := operation.engine_room:
        yield _position(ship, "operation.engine_room.aft", room.aft, -0.1, 1.0)
        yield _position(ship, "operation.engine_room.fore", room.fore, 0.0, 1.1)
    yield Likely("operation.deck_load", operation.deck_load, "t/m2", 0, 15, "above")
    yield Likely("operation.hatch_load", operation.hatch_load, "t/m2", 0, 15, "above")
    yield Likely("operation.max_cargo_density", operation.max_cargo_density, "t/m3", 0.5, 8)
    # No ship pumps her whole displacement in an hour.
    yield Likely(
        "operation.ballast_rate", operation.ballast_rate, "m3/h", 5, given.length_bp * given.breadth * summer
    )
    if propeller := operation.propeller:
        yield Likely("operation.propeller.diameter", propeller.diameter, "m", 0.2 * summer, 1.2 * summer)
        radius = propeller.diameter / 2
        yield Likely("operation.propeller.shaft_height", propeller.shaft_height, "m", 0.7 * radius, summer)
        yield Likely("operation.propeller.least_immersion", propeller.least_immersion, "%", 40, 200, "below")
        yield _position(ship, "operation.propeller.x", propeller.x, -0.1, 0.2)
    if operation.eye:
        yield Likely(
            "operation.eye.z", operation.eye.z, "m", given.depth, given.depth + 2 * given.breadth + 5
        )
        yield _position(ship, "operation.eye.x", operation.eye.x, -0.1, 1.0)
        for each in operation.obstructions:
            yield Likely("operation.obstructions.z", each.z, "m", 0.9 * given.depth, operation.eye.z)
        foremost = max(each.x for each in operation.obstructions)
        yield _position(ship, "operation.obstructions: the foremost x", foremost, 0.85, 1.2)


def _strength(ship: Ship) -> Iterator[Likely]:
    strength = ship.description.strength
    if strength is None:
        return
    given = ship.particulars
    yield Likely(
        "strength.rule_length", strength.rule_length, "m", 0.93 * given.length_bp, 1.07 * given.length_bp
    )
    yield Likely("strength.block_coefficient", strength.block_coefficient, "", 0.45, 1)
    for number, section in enumerate(strength.sections, 1):
        key = f"strength.sections[{number}]"
        yield _position(ship, f"{key}.x", section.x, -0.1, 1.1)
        # The lesser modulus is the inertia over the greater distance from the neutral axis: half the depth or more.
        most_modulus = section.inertia / (0.4 * given.depth)
        yield Likely(f"{key}.modulus", section.modulus, "m3", most_modulus / 4, most_modulus, "above")
        # In a thin-walled section, I / S is a little less than the depth.
        least_moment = section.inertia / (1.3 * given.depth)
        yield Likely(f"{key}.first_moment", section.first_moment, "m3", least_moment, 4 * least_moment)
        yield Likely(f"{key}.shell_thickness", section.shell_thickness, "mm", 4, 60, "above")


def _holds(ship: Ship) -> Iterator[Likely]:
    given = ship.particulars
    box_displacement = ship.density * given.length_bp * given.breadth * given.summer_draft
    holds = ship.description.holds
    if any(hold.homogeneous_mass for hold in holds):
        homogeneous = sum(hold.homogeneous_mass or 0.0 for hold in holds)
        yield Likely("holds: the sum of homogeneous_mass", homogeneous, "t", 0, box_displacement)
    if settings := ship.description.hold_mass:
        least = 0.3 * given.summer_draft
        yield Likely(
            "hold_mass.heavy_ballast_draft", settings.heavy_ballast_draft, "m", least, given.summer_draft
        )
    for hold in holds:
        yield from _hold(ship, hold)


def _hold(ship: Ship, hold: Hold) -> Iterator[Likely]:
    key = f'holds["{hold.name}"]'
    depth = ship.particulars.depth
    yield Likely(f"{key}.volume_factor", hold.volume_factor, "", 0.85, 1)
    # In kN/m2 it would be ten times as much.
    yield Likely(f"{key}.tank_top_load", hold.tank_top_load, "t/m2", 1, 60, "above")
    for deck in hold.decks:
        yield Likely(f'{key}.decks["{deck.name}"].load', deck.load, "t/m2", 0.2, 15, "above")
    yield Likely(f"{key}.flooded_capacity", hold.flooded_capacity, "kN/m2", 30, 600, "above")
    yield Likely(f"{key}.height", hold.height, "m", 0.4 * depth, 1.3 * depth)
    if homogeneous := hold.homogeneous_mass:
        yield Likely(f"{key}.alternate_mass", hold.alternate_mass, "t", homogeneous, 3 * homogeneous, "above")
        yield Likely(
            f"{key}.flooded_max_mass", hold.flooded_max_mass, "t", 0.3 * homogeneous, 4 * homogeneous, "above"
        )
        yield Likely(f"{key}.block_mass", hold.block_mass, "t", homogeneous, 3 * homogeneous, "above")
        yield Likely(f"{key}.full_mass", hold.full_mass, "t", 0.3 * homogeneous, 3 * homogeneous)
        yield Likely(f"{key}.double_bottom_fuel", hold.double_bottom_fuel, "t", 0, 0.4 * homogeneous)
        yield Likely(f"{key}.volume", hold.volume, "m3", 0.25 * homogeneous, 3 * homogeneous)
    for hatch in hold.hatch:
        yield Likely(f"{key}.hatch.cover_void", hatch.cover_void, "m", 0, 2)


def _tanks(ship: Ship) -> Iterator[Likely]:
    for tank in ship.description.tanks:
        key = f'tanks["{tank.name}"]'
        yield Likely(f"{key}.volume_factor", tank.volume_factor, "", 0.8, 1)
        if tank.contents in _DENSITIES:
            yield Likely(f"{key}.density", tank.density, "t/m3", *_DENSITIES[tank.contents])
        yield _position(ship, f"{key}.aft", tank.aft, -0.1, 1.1)
        yield _position(ship, f"{key}.fore", tank.fore, -0.1, 1.1)
        half_breadth = ship.particulars.breadth / 2
        yield Likely(f"{key}.tcg", tank.tcg, "m", -half_breadth, half_breadth)
