"""The blank tables on which an officer works out a loading by hand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.loading.pontoons import pontoons
from manualgen.ship.groups import LIQUIDS
from manualgen.ship.ship import Ship
from manualgen.tables.conditions import DEADWEIGHT_COLUMNS
from manualgen.tables.glossary import holds_numbers, records, words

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


def _weights(ship: Ship, labels: Sequence[Label]) -> Table:
    """An empty line for each label, and then the deadweight, the lightship, which is filled in, and the total."""
    light = ship.particulars.lightship
    lcg = ship.x_as_written(light.lcg)
    blank = [math.nan] * 9
    known = light.mass, light.vcg, light.mass * light.vcg, lcg, light.mass * lcg, light.tcg
    rows: list[tuple[Label | float, ...]] = [
        *((label, *blank) for label in (*_equipment(ship), *labels, Text("condition.deadweight"))),
        (Text("group.lightship"), math.nan, *known, math.nan, math.nan),
        (Text("condition.displacement"), *blank),
    ]
    return _as_form(records("form", DEADWEIGHT_COLUMNS, rows).without("percent"))


def weights_form(ship: Ship) -> Table:
    """The loading manual's table of weights, with a line for each hold and each kind of liquid that the ship has."""
    liquids = [
        group for group in LIQUIDS if not ship.tanks or any(tank.contents == group for tank in ship.tanks)
    ]
    cargo = _cargo_lines(ship) or [Text("group.cargo"), ""]
    labels = [Text("group.weights"), *(Text(f"group.{group}") for group in liquids), "", *cargo, ""]
    return _weights(ship, labels).without("grain_moment")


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
