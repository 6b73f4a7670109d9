"""Reads `[hull]`: sections, a table of offsets or a mesh, and the side profile."""

import contextlib
from dataclasses import replace

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.geometry.body import UP, Body
from manualgen.geometry.fairing import faired, point_for_point
from manualgen.geometry.loft import Loft
from manualgen.geometry.outline import Outline, crossing_edges
from manualgen.inputs.hull_sections import HullSection, listed_sections, lofted
from manualgen.inputs.mesh.hull import read_hull_mesh
from manualgen.inputs.offsets.delftship import exported_stations
from manualgen.inputs.offsets.sections import read_offsets
from manualgen.inputs.offsets.table import Offset
from manualgen.inputs.plausibility import hull_warnings
from manualgen.inputs.plausibility.hull_slips import refuse_slips, refuse_unconfirmed
from manualgen.inputs.plausibility.profile_slips import profile_slips
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.hull import Hull
from manualgen.ship.input_tables import HULL_PROFILE, HULL_SECTIONS

# As a share of length times depth.
_LEAST_PROFILE = 0.01


def _check_against_particulars(body: Body, description: Description, label: str) -> None:
    """Raises InputError if the hull is far from her main dimensions, or is not symmetric."""
    given = description.ship
    length = given.length_bp
    (aft, port, bottom), (fore, starboard, top) = body.bounds
    length_fits = abs(aft) < 0.25 * length and abs(fore - length) < 0.25 * length
    breadth_fits = 0.8 < (starboard - port) / given.breadth < 1.5
    height_fits = -given.depth < bottom < 0.5 * given.summer_draft and top > given.summer_draft
    if not (length_fits and breadth_fits and height_fits):
        raise InputError(
            f"{label}: the hull spans x {description.x_as_written(aft):.2f} to {description.x_as_written(fore):.2f}, "
            f"y {port:.2f} to {starboard:.2f} and z {bottom:.2f} to {top:.2f} m, which does not fit the particulars. "
            "Check its units and its origin."
        )
    # It is NaN if nothing is under water.
    tcb = body.under(UP, given.summer_draft).centre[0, 1]
    if np.isnan(tcb) or abs(tcb) > 0.002 * given.breadth:
        raise InputError(
            f"{label}: the hull has no volume, or is not symmetric about y = 0, which is not modelled."
        )


def _as_typed(reader: Reader, description: Description) -> tuple[str, list[HullSection], list[Offset]]:
    settings = description.hull
    assert settings
    if settings.sections:
        exported = [exported_stations(reader, each, description.ship) for each in settings.sections]
        if all(exported):
            return str(reader.path(settings.sections[0])), [each for some in exported for each in some], []
        records = reader.read(settings.sections, HULL_SECTIONS, "sections")
        return records.label, list(listed_sections(records)), []
    return read_offsets(reader, settings, description.ship)


def typed_sections(reader: Reader, description: Description) -> tuple[str, list[HullSection]]:
    """The file of the sections or the offsets, for messages; and the stations as they were typed, unchecked."""
    return _as_typed(reader, description)[:2]


def typed_profile(reader: Reader, description: Description) -> tuple[str, Array, tuple[str, ...]]:
    """The profile's file, for messages; its points (x, z) in m as they were typed, unchecked; and their places."""
    assert description.hull
    records = reader.read(description.hull.profile or (), HULL_PROFILE, "profile").complete(["x", "z"])
    places = tuple(records.place(i, "") for i in range(len(records)))
    return records.label, np.column_stack([records["x"], records["z"]]), places


def _to_be_faired(reader: Reader, label: str, lines: Loft) -> Loft:
    paired = point_for_point(lines)
    if paired is None:
        raise InputError(
            f"{label}: only sections with equal numbers of points, each at an x of its own, can be faired. "
            'Give them so, or take "faired" out of [hull].'
        )
    reader.account.notes.append(f"{label}: a fair surface was drawn through its {len(lines.x)} stations.")
    return paired


def read_hull(reader: Reader, description: Description) -> Hull:
    """The hull that `[hull]` gives, checked against her particulars."""
    settings = description.hull
    assert settings
    lines = None
    if settings.mesh:
        label = str(reader.folder / settings.mesh.path)
        body = read_hull_mesh(reader, settings.mesh, description)
    else:
        label, sections, offsets = _as_typed(reader, description)
        refuse_slips(reader, description, sections, offsets)
        lines = replace(lofted(label, sections), paired=bool(settings.offsets))
        if settings.faired:
            lines = _to_be_faired(reader, label, lines)
        body = faired(lines).body if settings.faired else lines.body
    _check_against_particulars(body, description, label)
    hull = Hull(label, body, description)
    warnings = reader.account.warnings
    # A mesh's own reader names the setting that puts its keel right.
    if not settings.mesh or "keel" in settings.mesh.model_fields_set:
        warnings += hull_warnings.keel(hull)
    warnings += hull_warnings.deck(hull)
    if lines and settings.sections:
        warnings += hull_warnings.twist(hull, lines)
    if lines and settings.faired is None:
        warnings += hull_warnings.straight_lines(hull, lines)
    if settings.profile and not description.tables.windage:
        # A fault in the profile stops only the results that need the windage.
        with contextlib.suppress(InputError):
            profile = read_profile(reader, description)
            warnings += hull_warnings.short_profile(hull, profile, str(reader.path(settings.profile[0])))
            hull = replace(hull, top_of_profile=float(profile.z.max()))
    return hull


def read_profile(reader: Reader, description: Description) -> Outline:
    """The ship's side view, in m. What an Outline calls y is x here."""
    assert description.hull
    label, points, places = typed_profile(reader, description)
    if not 3 <= len(points) <= 2000:
        raise InputError(f"{label}: a profile has from 3 to 2,000 points, in order round the ship.")
    outline = Outline.through(points)
    # Points that run the wrong way round give a negative area.
    area = outline.above(points[:, 1].min())[0]
    crossing = crossing_edges(points)
    if not crossing and abs(area) < _LEAST_PROFILE * description.ship.length_bp * description.ship.depth:
        raise InputError(
            f"{label}: its points enclose no area, or next to none. Give x and z of each corner of the ship's side "
            "view, in order round the ship, and check their unit."
        )
    refuse_unconfirmed(reader, profile_slips(points, places, description), description.hull.profile or ())
    if crossing:
        raise InputError(
            f"{places[crossing[0] - 1]}: the edge from this point crosses that from point {crossing[1]}."
        )
    return outline if area > 0 else Outline.through(points[::-1])
