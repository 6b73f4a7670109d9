"""Seeded loadings of any bulk carrier, for the workbook and for `condition`, and the true loads with a hold flooded."""

from manualgen.inputs.toml_file import validated
from manualgen.loading.assessment import assess_intact
from manualgen.loading.flooded_strength import flooded_loads
from manualgen.ship.condition import Condition
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.tables.tanks import tanks_by_contents

KINDS = ("ore", "alternate", "grain", "ballast", "part", "steel")
LOADS = ("shear", "bending")


def _cargo(rng, kind, number, hold, share):
    """The keys of one hold's cargo; None if it is empty."""
    usual = hold.hold.homogeneous_mass * share * rng.uniform(0.85, 1.15)
    if kind == "grain" and rng.random() < 0.8:
        return {"stowage_factor": rng.uniform(1.25, 1.6), "filled": "trimmed"}
    mass, factor = {
        "ore": (usual, rng.uniform(0.34, 0.8)),
        "alternate": (1.6 * usual * (number % 2), rng.uniform(0.34, 0.5)),
        "grain": (0.6 * usual, 1.3),
        "ballast": (0, 1),
        "part": (usual * rng.choice([0, 0.3, 0.6, 1]), rng.choice([0.2, 0.5, 0.9, 1.3])),
        "steel": (usual * rng.choice([0, 0.3]), 0.6),
    }[kind]
    mass = round(min(mass, 0.97 * hold.capacity / factor))
    return {"stowage_factor": factor, "mass": mass, "grain": kind == "grain"} if mass else None


def seeded_loading(ship, rng, kind):
    """The entries for a workbook that opened with the empty ship, and the same as a condition."""
    entries, cargo, tanks, weights, percents = {"departure_kind": "At sea"}, [], [], [], {}
    share, holds = rng.uniform(0.75, 1), list(hold_capacities(ship).values())
    for number, hold in enumerate(holds, 1):
        if keys := _cargo(rng, kind, number, hold, share):
            if rng.random() < 0.3:
                keys["permeability"] = entries[f"hold_{number}_permeability"] = rng.choice([0.3, 0.4, 0.8])
                entries[f"hold_{number}_permeability_for"] = keys["stowage_factor"]
            cargo.append({"hold": hold.hold.name, **keys})
            slack = "Partly filled" if kind == "grain" else "Bulk cargo, not grain"
            entries[f"hold_{number}_filling"] = "Filled, trimmed" if "filled" in keys else slack
            entries[f"hold_{number}_stowage_factor"] = keys["stowage_factor"]
            entries[f"in_mass_{number}"] = keys.get("mass")
    for number, tank in enumerate(sorted(tanks_by_contents(ship), key=lambda each: bool(each.tank.hold)), 1):
        if tank.tank.contents.is_consumable:
            choices = [98, 55, 10]
        elif kind == "ballast":
            choices = [100, 100, 0] if tank.tank.hold else [100, 100, 100, 60]
        else:
            choices = [0] if tank.tank.hold else [0, 0, 0, 100] if kind == "part" else [0]
        percent = percents.setdefault(tank.pair, rng.choice(choices))
        entries |= {f"tank_{number}_unit": "%", f"tank_{number}_departure": percent}
        tanks.append({"tank": tank.name, "percent": percent})
    for hold in rng.sample(holds, 3) if kind == "steel" else ():
        aft, fore = hold.hold.extent
        aft, fore = aft + rng.uniform(0, 8), fore - rng.uniform(0, 8)
        mass, vcg = 0.6 * share * hold.hold.homogeneous_mass, hold.levels[0] + rng.uniform(1, 5)
        weights.append(
            {
                "mass": mass,
                "lcg": (aft + fore) / 2,
                "vcg": vcg,
                "aft": aft,
                "fore": fore,
                "hold": hold.hold.name,
            }
        )
    if rng.random() < 0.3:
        weights.append({"mass": 400, "lcg": rng.uniform(0.2, 0.8) * ship.particulars.length_bp, "vcg": 9})
    for number, weight in enumerate(weights, 1):
        weight["name"] = "Steel plate"
        entries |= {
            f"weight_{number}_{'departure' if key == 'mass' else key}": value for key, value in weight.items()
        }
    density = entries["departure_water_density"] = rng.choice([1.025, 1.025, 1.0])
    given = {"cargo": cargo, "tanks": tanks, "weights": weights, "water_density": density}
    return entries, validated(Condition, given, ship.file, ship.context)


def true_percents(ship, condition):
    """By load and by hold: the greatest percent with that hold flooded, in the given water or in the sea."""
    found = {load: {} for load in LOADS}
    for density in {condition.water_density or ship.density, ship.density}:
        intact = assess_intact(ship, "", condition.model_copy(update={"water_density": density}))
        for hold in ship.holds:
            loads, _ = flooded_loads(ship, intact, hold)
            for load, by_hold in found.items():
                by_hold[hold.name] = max(by_hold.get(hold.name, 0), loads.greatest(load))
    return found
