"""What a surveyor needs to check one hold of the addendum: its dimensions, and the working of one level."""

import math
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.document import Block, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.drawings.hold_drawings import drawings
from manualgen.documents.grain.addendum_columns import figures, in_metres
from manualgen.documents.holds.hold_volumes import feeding_hole_notes
from manualgen.ship.hold import Dimensions, Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.shape_beside_table import ShapeBesideTable
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.spaces.voids import ShiftedVoids

_HATCH_HEIGHTS = ("coaming_top", "end_beam_bottom", "side_girder_bottom", "cover_void")


def _sections(ship: Ship, hold: Hold) -> Table:
    """The sections as they were given; for a mesh, the section at the middle of each hatch."""
    name = f"sections {hold.name}"
    if hold.dimensions:
        keys = [key for key in Dimensions.model_fields if key != "x"]
        keys = [key for key in keys if any(getattr(each, key) for each in hold.dimensions)]
        rows = [
            (ship.x_as_written(each.x), *(getattr(each, key) for key in keys)) for each in hold.dimensions
        ]
        return figures(name, in_metres("x", *keys), rows)
    middles = [(each.aft + each.fore) / 2 for each in hold.hatches]
    outlines = [(each.x, floats(each.points)) for each in hold.sections]
    outlines = outlines or [(x, hold.shape.outline_at(x)) for x in middles]
    points = [(ship.x_as_written(x), y, z) for x, outline in outlines for y, z in outline]
    return figures(name, in_metres("x", "y", "z"), points)


def dimensions_section(ship: Ship, shape: ShapedHold) -> Section:
    """The hold's drawings, and every dimension on which the case with untrimmed ends rests."""
    hold = shape.hold
    hatches = [
        (
            *ship.x_as_written(floats([each.aft, each.fore])),
            each.breadth,
            each.breadth_at(each.fore),
            *(getattr(each, key) for key in _HATCH_HEIGHTS),
        )
        for each in hold.hatches
    ]
    columns = in_metres("hatch_aft", "hatch_fore", "breadth_aft", "breadth_fore", *_HATCH_HEIGHTS)
    fittings = [
        *(Text(f"addendum.stool_{each.end}", length=each.length, height=each.height) for each in hold.stools),
        *(Text("addendum.girder", y=each.y, bottom=each.bottom) for each in hold.girders),
        *(
            Text("addendum.division", y=each.y, bottom=each.bottom, top=each.top)
            for each in hold.all_divisions
        ),
    ]
    # The voids of the trimmed hold are no part of this case.
    of_trimmed_hold = Text("hold_volumes.drawing_trimmed").key
    blocks = (
        *(each for each in drawings(ship, shape) if getattr(each.title, "key", "") != of_trimmed_hold),
        Prose(Text("addendum.dimensions_note", factor=hold.volume_factor), "note"),
        _sections(ship, hold),
        figures(f"hatches {hold.name}", columns, hatches),
        *map(Prose, fittings),
        *feeding_hole_notes(ship, hold),
    )
    return Section(Text("addendum.dimensions"), blocks)


def _with_totals(table: Table, *names: str) -> Table:
    """The table with a last row, in bold, that has the sums of the named columns."""
    columns = tuple(
        replace(each, values=np.append(each.values, each.values.sum() if each.name in names else math.nan))
        for each in table.columns
    )
    return replace(table, columns=columns, bold_rows=frozenset({len(table)}))


def _before(ship: Ship, name: str, shifts: list[ShiftedVoids], level: float) -> Table:
    rows = [
        (
            *ship.x_as_written(floats([each.strip.aft, each.strip.fore])),
            each.strip.length,
            each.strip.surface(floats(0))[0] if each.strip.surface else level,
            each.area,
            each.z_moment / each.area if each.area > 0 else math.nan,
            each.area * each.strip.length,
            each.z_moment * each.strip.length,
        )
        for each in shifts
    ]
    columns = in_metres("aft", "fore", "length", "surface")
    columns |= {"area": ("m²", 3), "height": ("m", 3), "void": ("m³", 2), "vertical": ("m⁴", 1)}
    return _with_totals(figures(f"voids {name}", columns, rows), "void", "vertical")


def _after(ship: Ship, name: str, shifts: list[ShiftedVoids]) -> Table:
    rows = [
        (
            ship.x_as_written(each.strip.aft),
            each.strip.length,
            void.low,
            void.high,
            void.level,
            void.area,
            void.moment / void.area,
            void.moment * each.strip.length,
        )
        for each in shifts
        for void in each.voids
    ]
    columns = in_metres("aft", "length", "low", "high", "shifted")
    columns |= {"area": ("m²", 3), "centre": ("m", 3), "heeling": ("m⁴", 1)}
    return _with_totals(figures(f"shift {name}", columns, rows), "heeling")


def _to_the_table(beside: ShapeBesideTable, level: float) -> Prose:
    """How the figures of the shape are brought to those of the approved table."""
    at = floats(level)
    worked, found = beside.shape.with_untrimmed_ends(at), beside.with_untrimmed_ends(at)
    factor = max(beside.volume_ratio, 1)
    text = Text(
        "addendum.to_the_table",
        approved=beside.approved.volume[-1],
        shape=beside.levelled.volume[-1],
        ratio=beside.volume_ratio,
        worked=worked.volume[0],
        volume=found.volume[0],
        same_vcg=found.vcg[0] - beside.vcg_excess,
        excess=beside.vcg_excess,
        vcg=found.vcg[0],
        same_moment=found.heeling_moment[0] / factor,
        factor=factor,
        moment=found.heeling_moment[0],
    )
    return Prose(text, "bullets")


def working_section(ship: Ship, shape: ShapedHold, beside: ShapeBesideTable | None, row: Table) -> Section:
    """The working of one `row` of the hold's table, from the voids of each strip to the figures as printed."""
    hold, level = shape.hold, float(row.column("level").values[0])
    shifts = shape.untrimmed_shifts(level)
    worked = shape.with_untrimmed_ends(floats(level))
    before, after = _before(ship, hold.name, shifts, level), _after(ship, hold.name, shifts)
    sums = Text(
        "addendum.sums",
        whole=hold.body.volume,
        whole_vcg=hold.body.centre[2],
        void=before["void"][-1],
        vertical=before["vertical"][-1],
        factor=hold.volume_factor,
        volume=worked.volume[0],
        vcg=worked.vcg[0],
        heeling=after["heeling"][-1],
        levelled=shape.partly_filled(floats(level)).heeling_moment[0],
        moment=worked.heeling_moment[0],
    )
    result = Text(
        "addendum.result",
        levelled=row["heeling_moment"][0],
        volume=row["volume_untrimmed_ends"][0],
        vcg=row["vcg_untrimmed_ends"][0],
        moment=row["heeling_moment_untrimmed_ends"][0],
    )
    blocks: list[Block] = [
        Prose(Text("addendum.before", height=level, ullage=row["ullage"][0])),
        before,
        Prose(Text("addendum.after")),
        after,
        Prose(sums, "bullets"),
        *([_to_the_table(beside, level)] if beside else []),
        Prose(result),
    ]
    return Section(Text("addendum.working", level=level), tuple(blocks))
