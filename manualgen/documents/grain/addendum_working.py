"""What a surveyor needs to check one hold of the addendum: its dimensions, and the working of one level."""

from manualgen.base.numeric import floats
from manualgen.content.document import Block, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.drawings.hold_drawings import drawings
from manualgen.documents.holds.hold_volumes import feeding_hole_notes
from manualgen.ship.ship import Ship
from manualgen.spaces.shape_beside_table import ShapeBesideTable
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.tables.addendum import hatch_dimensions, section_dimensions, voids_after, voids_before


def dimensions_section(ship: Ship, shape: ShapedHold) -> Section:
    """The hold's drawings, and every dimension on which the case with untrimmed ends rests."""
    hold = shape.hold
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
        section_dimensions(ship, hold),
        hatch_dimensions(ship, hold),
        *map(Prose, fittings),
        *feeding_hole_notes(ship, hold),
    )
    return Section(Text("addendum.dimensions"), blocks)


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
    before, after = voids_before(ship, hold.name, shifts, level), voids_after(ship, hold.name, shifts)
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
