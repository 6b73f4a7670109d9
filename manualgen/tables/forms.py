"""The blank tables on which an officer works out a loading by hand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from manualgen.base.numeric import floats
from manualgen.content.table import Column, Table
from manualgen.content.text import Label, Text
from manualgen.limits.hold_limits import hold_limits
from manualgen.loading.pontoons import pontoons
from manualgen.ship.groups import LIQUIDS
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import TankCapacity
from manualgen.tables.conditions import DEADWEIGHT_COLUMNS
from manualgen.tables.glossary import holds_numbers, records, words
from manualgen.tables.tanks import tanks_by_contents

# The VCG stands in the table of weights. With it here too, `verify` would take this for a table of hold volumes.
GRAIN_HOLD_COLUMNS = "hold filling ullage volume stowage_factor item_mass heeling_moment factor grain_moment"


def _as_form(table: Table) -> Table:
    # An empty cell of a column that is rounded to its safe side would print as a dash.
    return replace(
        table, columns=tuple(replace(each, rounding="nearest") for each in table.columns), is_form=True
    )


def blank_table(name: str, columns: str, labels: list[Label]) -> Table:
    """A table to be filled in by hand, with only its first column written. `columns` are as `records` takes them."""
    empty = [math.nan if holds_numbers(each) else "" for each in columns.split()[1:]]
    table = records(name, columns, [(label, *empty) for label in labels])
    return _as_form(table)


def hold_labels(ship: Ship) -> list[Label]:
    """The names of the holds; or, if the ship's files list none, four lines on which to write them."""
    return _cargo_lines(ship) or ["", "", "", ""]


def _cargo_lines(ship: Ship) -> list[Label]:
    """Each hold, and an empty line for each further compartment that it can have at one time."""
    lines: list[Label] = []
    for hold in ship.holds:
        further = max(len(hold.decks), min(len(hold.positions), len(ship.description.bulkheads)))
        lines += [hold.name, *[""] * further]
    return lines


def _equipment(ship: Ship) -> list[Label]:
    """The movable bulkheads and the pontoons, which every loading shall add to the lightship."""
    bulkheads = [Text("bulkheads.item", name=each.name) for each in ship.description.bulkheads]
    return [*bulkheads, *(each.name for each in pontoons(ship, ()))]


def _tank_line(ship: Ship, tank: TankCapacity) -> tuple[Label | float, ...]:
    full, empty = tank.full, math.nan
    lcg = ship.x_as_written(full.lcg[0])
    return tank.name, empty, empty, full.vcg[0], empty, lcg, empty, full.tcg[0], empty, empty


def _weights(ship: Ship, labels: Sequence[Label], tanks: Sequence[TankCapacity] = ()) -> Table:
    """A line for each label, and for each tank with its centre when full; then the totals and the lightship."""
    light = ship.particulars.lightship
    lcg = ship.x_as_written(light.lcg)
    blank = [math.nan] * 9
    known = light.mass, light.vcg, light.mass * light.vcg, lcg, light.mass * lcg, light.tcg
    rows: list[tuple[Label | float, ...]] = [
        *((label, *blank) for label in (*_equipment(ship), *labels)),
        *(_tank_line(ship, tank) for tank in tanks),
        (Text("condition.deadweight"), *blank),
        (Text("group.lightship"), math.nan, *known, math.nan, math.nan),
        (Text("condition.displacement"), *blank),
    ]
    return _as_form(records("form", DEADWEIGHT_COLUMNS, rows).without("percent"))


def weights_form(ship: Ship) -> Table:
    """The loading manual's table of weights, with a line for each hold and each tank.

    If the ship's files list no tanks, it has a line for each kind of liquid.
    """
    tanks = tanks_by_contents(ship) if ship.tanks else []
    liquids = [] if tanks else [Text(f"group.{group}") for group in LIQUIDS]
    cargo = _cargo_lines(ship) or [Text("group.cargo"), ""]
    return _weights(ship, [Text("group.weights"), "", *cargo, "", *liquids], tanks).without("grain_moment")


def cargo_form(ship: Ship) -> Table:
    """A line for the cargo in each hold, from its mass to its load on the tank top."""
    table = blank_table("form-cargo", "hold item_mass stowage_factor volume", hold_labels(ship))
    empty = floats([math.nan] * len(table))
    further = (
        Column("cargo_height", empty, Text("column.cargo_height"), "m"),
        Column("cargo_load", empty, Text("column.cargo_load"), "t/m²"),
    )
    return replace(table, columns=(*table.columns, *further))


def hold_mass_form(ship: Ship) -> Table:
    """A line for each hold and pair of holds that has mass curves."""
    names: list[Label] = [limits.name for limits in hold_limits(ship)]
    return blank_table("form-hold-mass", "holds draft least_mass mass most_mass", names)


def grain_weights_form(ship: Ship) -> Table:
    """The grain manual's table of weights (CCS appendix 2, table 2.3.8)."""
    liquids = (Text(f"group.{group}") for group in LIQUIDS)
    return _weights(ship, [Text("grain_manual.constant"), *liquids, "", *hold_labels(ship)])


def grain_holds_form(ship: Ship) -> Table:
    """The grain manual's table of each hold's grain and heeling moment."""
    return blank_table("form-holds", GRAIN_HOLD_COLUMNS, [*hold_labels(ship), Text("common.total")])


def checks_form(checks: Mapping[str, tuple[Text, ...]]) -> Table:
    """A line for each of the master's checks. `checks` gives, by its name, the sections that hold its limits."""
    columns = (
        words("criterion", [Text(f"step_title.{name}") for name in checks]),
        words("section", [Text("contents.list", parts=sections) for sections in checks.values()]),
        *(words(name, [""] * len(checks)) for name in ("form_attained", "form_limit", "form_met")),
    )
    return Table("form-checks", columns, is_form=True)
