"""Seeded placings and loadings of a ship with bulkheads and decks: as a workbook's entries, and as a condition."""

from support.bulker import bulker
from support.files import edit

from manualgen.spaces.compartments import compartments, spaces_made
from manualgen.spaces.deck_spaces import deck_spaces

BULK = "Bulk cargo, not grain"
BULKHEADS = (
    '[[bulkheads]]\nname = "A"\nmass = 140\nvcg = 8\nstowed = { aft = 65, fore = 66 }\n'
    '[[bulkheads]]\nname = "B"\nmass = 90\nvcg = 7\n'
)
DIVISIONS = {
    "No.1": 'decks = [{ name = "tween", height = 8, load = 4, hatch = { aft = 105, fore = 125, breadth = 14, '
    "end_beam_bottom = 7.4, side_girder_bottom = 7.4, cover_void = 0 } }]",
    "No.2": 'flooded_max_mass = 8000\npositions = [{ name = "P3", aft = 90, fore = 91 }, '
    '{ name = "P1", aft = 74, fore = 75 }, { name = "P2", aft = 82, fore = 82 }]\n'
    'decks = [{ name = "tween", height = 7, thickness = 0.5, load = 3, movable = true, mass = 200 }]',
}


def placing_entries(ship, placing):
    return {
        f"in_bulkhead_{number}": placing.get(
            each.name, f"Not in use: {'stowed' if each.stowed else 'ashore'}"
        )
        for number, each in enumerate(ship.description.bulkheads, 1)
    }


def row_endings(ship, placing):
    """The compartment of each row, or None, by what the names of its cells end with; as the manual gives them."""
    rows = {}
    for number, hold in enumerate(ship.holds, 1):
        made = [each for each in spaces_made(ship, placing).values() if each.hold == hold.name]
        names = [each.name for each in sorted(made, key=lambda each: each.extent)]
        names += [None] * (1 + min(len(hold.positions), len(ship.description.bulkheads)) - len(names))
        names += [each.name for each in deck_spaces(ship).get(hold.name, ()) if each.can_be_loaded_alone]
        rows |= {f"{number}_{row}" if row > 1 else str(number): name for row, name in enumerate(names, 1)}
    return rows


def cargo_entries(ship, placing, cargo):
    entries, by_name = placing_entries(ship, placing), {each["hold"]: each for each in cargo}
    for ending, name in row_endings(ship, placing).items():
        given = by_name.get(name, {})
        filling = (
            "Filled, trimmed" if "filled" in given else "Partly filled" if given.get("grain", True) else BULK
        )
        entries |= {
            f"hold_{ending}_filling": filling if given else "Empty",
            f"in_mass_{ending}": given.get("mass"),
            f"in_ullage_{ending}": given.get("ullage"),
            f"in_factor_{ending}": given.get("stowage_factor", 1.3),
        }
    return entries


def seeded_stow(ship, rng, bulk_factors=(0.7, 0.9, 1.4)):
    """A placing, and the cargo entries of a condition file."""
    positions = [each.name for hold in ship.holds for each in hold.positions]
    bulkheads = [each.name for each in ship.description.bulkheads if rng.random() < 0.7]
    placing = dict(zip(bulkheads, rng.sample(positions, len(positions))))
    names = []
    for name in spaces_made(ship, placing):
        by_space = [each.name for each in deck_spaces(ship).get(name, ())]
        names += by_space if by_space and rng.random() < 0.7 else [name]
    cargo = []
    for name in names:
        space, factor = compartments(ship)[name].capacity, rng.choice([1.3, 1.5, 1.8])
        ways = [
            {"filled": "trimmed"} if space.fillings else None,
            {"filled": "trimmed"} if space.fillings else None,
            {"mass": round(rng.uniform(0.1, 0.9) * space.capacity / factor)},
            {"ullage": round(rng.uniform(0.02, 0.8) * (space.levels[1] - space.levels[0]), 2)},
            {"mass": round(rng.uniform(0.2, 0.65) * space.capacity), "grain": False},
            None,
        ]
        if way := rng.choice(ways):
            factor = rng.choice(bulk_factors) if "grain" in way else factor
            cargo.append({"hold": name, "stowage_factor": factor, **way})
    return placing, cargo


def divided_bulker(folder, without=(), more=""):
    """No.1 has a fixed deck. No.2 has pontoons, and three positions, one with no thickness, for two bulkheads.

    One of those is stowed in it.
    """
    bulker(folder, without, BULKHEADS + more)
    for name, keys in DIVISIONS.items():
        edit(folder / "ship.toml", f'name = "{name}"\n', f'name = "{name}"\n{keys}\n')
    return folder
