"""The working behind the hold mass curves at one draft."""

import math
from collections.abc import Iterator
from dataclasses import replace

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import digits
from manualgen.content.chart import Curve
from manualgen.content.document import Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.content.translated import name_among
from manualgen.documents.holds.hold_mass import curves_chart
from manualgen.documents.kit.common import remarks
from manualgen.limits.hold_limits import HoldLimits, hold_limits, settings_of
from manualgen.rules.hold_mass import CURVES
from manualgen.ship.ship import Ship
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.glossary import numbers, records


def _service(ship: Ship, limits: HoldLimits, draft: float) -> Prose:
    """The notation and the design drafts that the curves rest on."""
    settings = settings_of(ship)
    text = Text(
        "explain.service",
        notation=settings.notation,
        multi_port=Text("common.yes" if settings.multi_port else "common.no"),
        summer=limits.service.design_draft,
        ballast=digits(limits.service.heavy_ballast_draft or math.nan, 3),
        draft=draft,
    )
    return Prose(text)


def _sizes(limits: HoldLimits) -> Iterator[Prose]:
    for hold in limits.holds:
        volume, height = hold.volume_to_deck or 0, hold.height_to_deck or 0
        yield Prose(Text("explain.hold_size", name=hold.name, volume=volume, height=height), "note")


def _design_values(limits: HoldLimits) -> Table:
    """The values that go into the formulas, less those that are zero or not given."""
    design = limits.design
    given = {
        "buoyancy": design.s,
        "homogeneous_mass": design.homogeneous,
        "full_mass": design.full,
        "alternate_mass": design.alternate,
        "block_mass": design.block,
        "double_bottom_fuel": design.fuel,
    }
    return Table("design", tuple(numbers(name, value) for name, value in given.items() if value))


def _section(ship: Ship, table: Table, limits: HoldLimits, draft: float, *, new_page: bool) -> Section:
    """One hold or pair: its inputs, each curve's formula and mass, and its chart with those masses marked."""
    row = table.part("holds", limits.name)
    printed = {name: row[name][0] for name in CURVES}
    rows = [
        (Text(f"column.{name}"), limits.curves[name].formula, float(limits.curves[name](draft)), mass)
        for name, mass in printed.items()
    ]
    points = Curve(Text("explain.this_draft"), [draft] * len(printed), list(printed.values()), "points", "o")
    chart = curves_chart(ship, limits)
    blocks = (
        _service(ship, limits, draft),
        *_sizes(limits),
        _design_values(limits),
        Prose(Text(f"hold_mass.{settings_of(ship).rule}_{'hold' if len(limits.holds) == 1 else 'pair'}")),
        records("working", "curve formula unrounded mass", rows),
        Prose(Text("explain.hold_rounding"), "note"),
        *remarks(table),
        replace(chart, curves=(*chart.curves, points)),
    )
    return Section(chart.title, blocks, new_page=new_page)


def hold_mass_sections(ship: Ship, axes: Axes, hold: str | None) -> list[Section]:
    """A section for the named hold or pair; or, with None, for each of them."""
    if not axes.draft:
        raise InputError("explain needs --draft for this table.")
    table = named_table(ship, "hold-mass", axes)
    names = [limits.name for limits in hold_limits(ship)]
    hold = hold and name_among(hold, names)
    if hold and hold not in names:
        raise InputError(f'--hold: there is no hold or pair "{hold}". {suggest(hold, names)}')
    chosen = [limits for limits in hold_limits(ship) if hold in (None, limits.name)]
    return [
        _section(ship, table, limits, axes.draft[0], new_page=number > 0)
        for number, limits in enumerate(chosen)
    ]
