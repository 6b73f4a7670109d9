"""The grain loading plan that the port of loading approves, with the contents that the 1980 textbook lists for it."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from manualgen.base.errors import MissingValue, OutsideTables
from manualgen.content.chart import Chart, Shape
from manualgen.content.document import Block, Fact, Facts, Prose, Section
from manualgen.content.text import Label, Text
from manualgen.documents.drawings.outlines import PLAN, PROFILE, Polygon, View
from manualgen.documents.drawings.sheet import tag_in
from manualgen.documents.drawings.sketches import arrangement, hold_outlines, part_outline
from manualgen.documents.holds.bulkheads import where_bulkheads_stand
from manualgen.documents.kit.common import fact
from manualgen.loading.deadweight import Item
from manualgen.loading.level_hydrostatics import tpc
from manualgen.loading.results import Assessment
from manualgen.ship.condition import Filling
from manualgen.ship.groups import CONSUMABLES, Group
from manualgen.ship.ship import Ship
from manualgen.tables.grain_plan import FILLED, blank_stowage_table, depth_and_ullage, stowage, stowage_table

_REGISTRY = ("port_of_registry", "official_number", "call_sign")
_VOYAGE = ("loading_port", "discharge_port", "stability_approved_by", "stability_approved_on")
_SIGNATURES = ("master", "port_approval")
# The weights at sailing, by their labels.
_WEIGHTS = {
    "constant": (Group.WEIGHTS,),
    "fuel": tuple(group for group in CONSUMABLES if group != Group.FRESH_WATER),
    "fresh_water": (Group.FRESH_WATER,),
    "ballast": (Group.BALLAST,),
    "other_liquids": (Group.OTHER_LIQUID,),
    "cargo": (Group.CARGO,),
}
_AFLOAT = ("load_line", "draft", "freeboard", "tpc")


def _outlines(ship: Ship, cargo: Sequence[Item], view: View) -> dict[str, Polygon]:
    """The outline of each hold; or of each loaded compartment, where a hold is loaded in parts."""
    outlines: dict[str, Polygon] = {}
    for hold, whole in hold_outlines(ship, view).items():
        parts = [item.name for item in cargo if item.hold == hold and item.name != hold]
        outlines |= {name: part_outline(ship, name, view) or whole for name in parts} or {hold: whole}
    return outlines


def _view(ship: Ship, base: Chart, cargo: Sequence[Item], *, in_profile: bool, with_masses: bool) -> Chart:
    """One view of the arrangement without its tanks, with each hold's name, mass and depth of grain."""
    by_hold = {item.name: item for item in cargo}
    shapes = []
    # Of the arrangement's own tags, only a scale under the keel is kept.
    tags = [tag for tag in base.tags if in_profile and tag.y < 0]
    for name, outline in _outlines(ship, cargo, PROFILE if in_profile else PLAN).items():
        x, other = ship.x_as_written(outline[0]), outline[1]
        lines: list[Label] = []
        if item := by_hold.get(name):
            if item.filling in FILLED:
                shapes.append(Shape(Text("grain_plan.filled"), x, other, "medium", outlined=False))
            else:
                label = Text("filling.bulk" if item.filling == Filling.BULK else "filling.partly")
                top = np.minimum(other, item.level) if in_profile else other
                shapes.append(
                    Shape(label, x, top, "dark" if item.filling == Filling.BULK else "light", outlined=False)
                )
            depth, _ = depth_and_ullage(ship, item)
            if with_masses:
                lines.append(f"{item.mass:.1f} t")
            elif item.filling in FILLED:
                lines.append(Text("grain_plan.filled"))
            elif not math.isnan(depth):
                lines.append(f"{depth:.3f} m")
        tags.append(replace(tag_in(ship, name, outline), under=tuple(lines)))
    title = base.title if in_profile else Text("grain_plan.plan")
    outlines = tuple(curve for curve in base.curves if curve.pen != "points")
    return replace(base, title=title, curves=outlines, shapes=tuple(shapes), tags=tuple(tags))


def stowage_views(ship: Ship, cargo: Sequence[Item], *, with_masses: bool = False) -> list[Chart]:
    """The profile and the plan; nothing if the ship's files do not say where any hold is.

    The plan gives each hold's mass, and `with_masses` so does the profile.
    """
    if not any(hold.extent for hold in ship.holds):
        return []
    profile, plan, *_ = arrangement(ship)
    return [
        _view(ship, profile, cargo, in_profile=True, with_masses=with_masses),
        _view(ship, plan, cargo, in_profile=False, with_masses=True),
    ]


def _registry(ship: Ship) -> list[Fact]:
    return [
        fact("ship_name", ship.name),
        *(fact(name, getattr(ship.particulars, name) or "") for name in _REGISTRY),
    ]


def _kind_of_calculation() -> Fact:
    return fact("kind_of_calculation", Text("grain_plan.by_table"))


def _at_sailing(ship: Ship, result: Assessment) -> list[Fact]:
    """The load line, the draft, freeboard and TPC, and the deadweight by its parts."""
    floating = result.floating
    facts = [
        fact("load_line", Text(f"load_line.{result.condition.load_line}")),
        fact("draft", floating.draft, "m"),
        fact("freeboard", ship.particulars.depth - floating.draft, "m"),
    ]
    with contextlib.suppress(OutsideTables, MissingValue):
        facts.append(
            fact("tpc", float(tpc(floating.waterlines)[0]) * floating.density / ship.density, "t/cm", 2)
        )
    for name, groups in _WEIGHTS.items():
        mass = math.fsum(item.mass for item in result.items if item.group in groups)
        if mass or name != "other_liquids":
            facts.append(fact(name, mass, "t", 1))
    return [*facts, fact("total_deadweight", math.fsum(item.mass for item in result.items), "t", 1)]


def loading_plan(ship: Ship, result: Assessment) -> Section:
    """The plan of one of the manual's conditions. It has no voyage, so only `blank_plan` has ports and approvals."""
    cargo = stowage(result)
    given = [each for each in _registry(ship) if each.value]
    facts = Facts((*given, *_at_sailing(ship, result), _kind_of_calculation()), two_columns=True)
    blocks: list[Block] = [facts, *where_bulkheads_stand(ship, result.condition)]
    if views := stowage_views(ship, cargo):
        blocks += [Prose(Text("grain_plan.key"), "note"), *views]
    return Section(Text("grain_plan.title"), (*blocks, stowage_table(ship, result)), new_page=True)


def blank_plan(ship: Ship) -> Section:
    """The plan to be filled in for a voyage."""
    to_fill = (*_VOYAGE, *_AFLOAT, *_WEIGHTS, "total_deadweight")
    facts = (*_registry(ship), *(fact(name, "") for name in to_fill), _kind_of_calculation())
    signatures = tuple(fact(name, "") for name in _SIGNATURES)
    blocks: tuple[Block, ...] = (
        Prose(Text("grain_plan.how"), "note"),
        Facts((*facts, *signatures), two_columns=True, is_form=True),
        *stowage_views(ship, ()),
        blank_stowage_table(ship),
    )
    return Section(Text("grain_plan.blank"), blocks, new_page=True)
