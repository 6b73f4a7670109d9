"""The blank form on which an officer works out a loading of grain."""

import math
from dataclasses import replace

from manualgen.content.document import Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.documents.kit.common import fact
from manualgen.ship.groups import LIQUIDS
from manualgen.ship.ship import Ship
from manualgen.tables.conditions import DEADWEIGHT_COLUMNS
from manualgen.tables.glossary import holds_numbers, records

# The VCG stands in the table of weights. With it here too, `verify` would take this for a table of hold volumes.
HOLD_COLUMNS = "hold filling ullage volume stowage_factor item_mass heeling_moment factor grain_moment"
_VOYAGE_FIELDS = ("voyage", "trim")
_RESULT_FIELDS = (
    "displacement",
    "km",
    "kg",
    "gm",
    "free_surface_correction",
    "max_kg",
    "kg_fluid",
    "grain_moment",
    "master",
    "allowable_moment",
    "date",
)


def blank_table(name: str, columns: str, labels: list[Label]) -> Table:
    """A table to be filled in by hand, with only its first column written. `columns` are as `records` takes them."""
    empty = [math.nan if holds_numbers(each) else "" for each in columns.split()[1:]]
    table = records(name, columns, [(label, *empty) for label in labels])
    return _as_form(table)


def _as_form(table: Table) -> Table:
    # An empty cell of a column that is rounded to its safe side would print as a dash.
    return replace(
        table, columns=tuple(replace(each, rounding="nearest") for each in table.columns), is_form=True
    )


def hold_labels(ship: Ship) -> list[Label]:
    """The names of her holds; or, if her files list none, four lines on which to write them."""
    return [hold.name for hold in ship.holds] or ["", "", "", ""]


def _weights(ship: Ship) -> Table:
    """The table of weights (CCS appendix 2, table 2.3.8), with only the lightship filled in."""
    light = ship.particulars.lightship
    lcg = ship.x_as_written(light.lcg)
    labels: list[Label] = [
        Text("grain_manual.constant"),
        *(Text(f"group.{group}") for group in LIQUIDS),
        "",
        *hold_labels(ship),
        Text("condition.deadweight"),
    ]
    rows: list[tuple[Label | float, ...]] = [(label, *[math.nan] * 9) for label in labels]
    known = light.mass, light.vcg, light.mass * light.vcg, lcg, light.mass * lcg, light.tcg
    rows += [
        (Text("group.lightship"), math.nan, *known, math.nan, math.nan),
        (Text("condition.displacement"), *[math.nan] * 9),
    ]
    return _as_form(records("form", DEADWEIGHT_COLUMNS, rows).without("percent"))


def blank_fields(names: tuple[str, ...]) -> Facts:
    """Labelled spaces to write in."""
    return Facts(tuple(fact(name, "") for name in names), two_columns=True, is_form=True)


def blank_form(ship: Ship) -> Section:
    """The form, in the order of the worked example: the holds, the weights, and the results."""
    blocks = (
        blank_fields(_VOYAGE_FIELDS),
        blank_table("form-holds", HOLD_COLUMNS, [*hold_labels(ship), Text("common.total")]),
        Prose(Text("grain_manual.form_note"), "note"),
        _weights(ship),
        blank_fields(_RESULT_FIELDS),
    )
    return Section(Text("grain_manual.form"), blocks, new_page=True)
