"""Faults in the holds' geometry, each named by its hold and its section.

The text of a fault in one hold is appended to that hold's key, so it starts with ".hatch", ", section" or ":".
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import TypeVar

import numpy as np

from manualgen.base.errors import InputError
from manualgen.geometry.outline import section_fault
from manualgen.inputs.bulkhead_checks import bulkhead_faults
from manualgen.inputs.deck_checks import deck_faults
from manualgen.inputs.mesh.spaces import with_hold_mesh
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.feeding_holes import HOLE_SIZES
from manualgen.ship.hatch import Hatch, hatch_side
from manualgen.ship.hold import CrossSection, Dimensions, Hold

# Parts that overlap by no more than this, in m, only touch.
_TOUCHING = 1e-3
# In m. A hatch that follows the hold's side may be outside it by this, from breadths typed to the centimetre.
_ROUNDED_SIDE = 0.005
# In m. A mesh's roof is compared this far on either side of a hatch end; a greater rise than this is a coaming.
_BESIDE_HATCH_END = 0.1
# A mesh is looked at in no more than about this many sections.
_MOST_SECTIONS = 60
Space = TypeVar("Space")


def each_read(read: Callable[[Space], Space], spaces: Sequence[Space]) -> tuple[Space, ...]:
    """The holds or the tanks, with their meshes read. Raises InputError with the faults of them all."""
    found = []
    problems: list[str] = []
    for space in spaces:
        try:
            found.append(read(space))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return tuple(found)


def checked_holds(reader: Reader, description: Description) -> tuple[Hold, ...]:
    """The ship's holds, with their meshes read. Raises InputError with all their faults."""
    path = reader.folder / "ship.toml"
    holds = each_read(partial(with_hold_mesh, reader, description), description.holds)
    faults = [f'holds["{hold.name}"]{fault}' for hold in holds for fault in _hold_faults(description, hold)]
    if not faults:
        faults = [*_arrangement_faults(holds), *bulkhead_faults(description, holds)]
    if faults:
        raise InputError(*(f"{path}, {fault}." for fault in faults))
    reader.account.warnings.extend(
        f'{path}, holds["{hold.name}"].hatch.feeding_holes: {cause}.'
        for hold in holds
        for cause in _idle_holes(hold)
    )
    return holds


def _idle_holes(hold: Hold) -> Iterator[str]:
    """Why feeding holes are not counted."""
    for holes in dict.fromkeys(hatch.feeding_holes for hatch in hold.hatch):
        if holes and not holes.suffice:
            cause = f"a diameter of at least {HOLE_SIZES[0][0]:g} m"
            if most := holes.greatest_spacing:
                cause = f"a spacing of at most {most:g} m for this diameter"
            yield (
                f"holes of {holes.diameter:g} m, {holes.spacing:g} m apart, are not counted, as Grain Code B 1.1.4 "
                f"requires {cause}"
            )


def section_faults(
    description: Description, sections: Sequence[CrossSection | Dimensions], *, halves: bool = True
) -> Iterator[str]:
    """The faults in the sections of a hold or a tank. With `halves`, each is a starboard half."""
    steps = np.diff([section.x for section in sections])
    if not steps.any():
        yield ".sections: give at least two, at different x"
    elif steps.min() < 0 < steps.max():
        yield ".sections: they must be listed in order along the ship"
    for number, section in enumerate(sections, 1):
        points = np.array(section.points, dtype=float)
        fault = section_fault(points, half=halves)
        if not fault and not np.ptp(points, axis=0).all():
            fault = "the outline has no area"
        if fault:
            yield f", section {number} at x = {description.x_as_written(section.x):g}: {fault}"


def _hold_faults(description: Description, hold: Hold) -> Iterator[str]:
    if hold.sections and hold.dimensions:
        yield ': give "sections" or "dimensions", not both'
    elif hold.mesh and hold.given_sections:
        yield ': give "mesh" or its sections, not both'
    elif not hold.has_shape:
        if hold.decks:
            yield ': "decks" need "sections", "dimensions" or a "mesh"'
        if hold.stools or hold.girders or hold.all_divisions:
            yield ': stools, girders and a division need "sections", "dimensions" or a "mesh"'
    elif faults := list(
        _mesh_faults(description, hold) if hold.mesh else section_faults(description, hold.given_sections)
    ):
        yield from faults
    else:
        for hatch in hold.hatch:
            yield from (f".hatch: {fault}" for fault in _hatch_faults(description, hold, hatch))
        if any(first.fore > second.aft + _TOUCHING for first, second in pairwise(hold.hatches)):
            yield ".hatch: two hatches overlap"
        yield from _fitting_faults(hold)
        yield from deck_faults(hold)


def _mesh_faults(description: Description, hold: Hold) -> Iterator[str]:
    """What a hold's mesh has that the calculations, which work section by section, cannot take."""
    shape = hold.mesh_shape
    aft, fore = shape.x[[0, -1]]
    if (shape.outline_at((aft + fore) / 2)[:, 0] == 0).sum() < 2:
        yield ".mesh: at mid-length it does not reach across the centreline; give an approved table"
    elif hold.hatch:
        corners = np.unique(shape.body.vertices[:, 0])
        corners = np.union1d(shape.x, corners[:: 1 + len(corners) // _MOST_SECTIONS])
        for x in (corners[1:] + corners[:-1]) / 2:
            if len(shape.rings_at(x)) != 1:
                yield (
                    f".mesh: its section at x = {description.x_as_written(x):.3f} is not one outline, so the voids "
                    'of a filled hold cannot be worked out. Draw corrugated bulkheads flat, or leave out "hatch" '
                    "to have it partly filled only"
                )
                return
        if any(_is_in_mesh(hold, hatch) for hatch in hold.hatch):
            yield (
                '.mesh: it includes the hatchway, so the deck cannot be found. Export it up to the deck, and "hatch" '
                'adds the hatchway; or leave out "hatch" to have it partly filled only'
            )


def _is_in_mesh(hold: Hold, hatch: Hatch) -> bool:
    """Whether the roof steps up at an end of a hatch, to above the deck girders and most of the way to the cover."""
    for end, inward in ((hatch.aft, _BESIDE_HATCH_END), (hatch.fore, -_BESIDE_HATCH_END)):
        outside, inside = (hold.outline_at(x).top(0)[0] for x in (end - inward, end + inward))
        is_step = inside - outside > _BESIDE_HATCH_END and outside >= hatch.end_beam_bottom - _TOUCHING
        if is_step and inside > (outside + hatch.coaming_top) / 2:
            return True
    return False


def _hatch_faults(description: Description, hold: Hold, hatch: Hatch) -> Iterator[str]:
    (aft, _, bottom), (fore, _, _) = hold.shape.body.bounds
    written = description.x_as_written
    if hatch.aft >= hatch.fore - _TOUCHING:
        yield '"fore" must be forward of "aft"'
        return
    if hatch.aft < aft - 1e-6 or hatch.fore > fore + 1e-6:
        yield (
            f"it runs from x = {written(hatch.aft):g} to {written(hatch.fore):g}, outside the hold's "
            f"sections, {written(aft):g} to {written(fore):g}"
        )
        return
    # The section with the least room comes first: it is the one that says how wide the hatch may be.
    stations = hold.stations(hatch.aft, hatch.fore)
    for x in sorted(
        stations, key=lambda x: round(hold.outline_at(x).half_breadth - hatch.breadth_at(x) / 2, 4)
    ):
        fault = _hatch_fault_at(description, hold, hatch, x, bottom)
        if fault:
            yield fault
            return
    if holes := hatch.feeding_holes:
        deck = min(hold.outline_at(x).top(0)[0] for x in stations[[0, -1]])
        if holes.diameter >= holes.spacing:
            yield 'the "diameter" of the feeding holes must be less than their "spacing"; give both in m'
        elif not hatch.end_beam_bottom <= holes.bottom <= deck - holes.diameter + _TOUCHING:
            yield (
                f'the feeding holes must lie in the end beam under the deck: give a "bottom" between '
                f"{hatch.end_beam_bottom:.3f} and {deck - holes.diameter:.3f} m above the baseline"
            )


def _hatch_fault_at(
    description: Description, hold: Hold, hatch: Hatch, x: float, tank_top: float
) -> str | None:
    """Why a hatch does not fit the hold's section at x; None if it does."""
    outline = hold.outline_at(x)
    place = f"at the section x = {round(description.x_as_written(x), 3):g}"
    deck_at_centre, deck_at_side = outline.top([0, hatch_side(hatch, x, outline)])
    if (breadth := hatch.breadth_at(x)) / 2 > outline.half_breadth + _ROUNDED_SIDE:
        return (
            f"it is {round(breadth, 3):g} m wide, but {place} the hold is {2 * outline.half_breadth:.3f} m wide. "
            'Where it follows the sides, give "breadth_fore", and one hatch for each straight length'
        )
    if hatch.coaming_top < deck_at_centre - _TOUCHING:
        return f"coaming_top is below the deck, which {place} is {deck_at_centre:.3f} m above the baseline"
    if not (
        tank_top < hatch.side_girder_bottom <= deck_at_side + _TOUCHING
        and tank_top < hatch.end_beam_bottom <= deck_at_centre + _TOUCHING
    ):
        return (
            f"end_beam_bottom and side_girder_bottom must lie between the tank top and the deck, which {place} "
            f"is {deck_at_side:.3f} m above the baseline at the hatch side"
        )
    return None


def _fitting_faults(hold: Hold) -> Iterator[str]:
    """The faults in a hold's stools, deck girders and divisions."""
    (aft, _, bottom), (fore, side, deck) = hold.shape.body.bounds
    stools_too_long = sum(stool.length for stool in hold.stools) > fore - aft
    stools_too_high = any(bottom + stool.height > deck for stool in hold.stools)
    if stools_too_long or stools_too_high:
        yield ".stools: they do not fit in the hold"
    if any(girder.y >= side or not bottom < girder.bottom < deck for girder in hold.girders):
        yield ".girders: a girder lies outside the hold; its bottom is a height above the baseline"
    for number, division in enumerate(hold.all_divisions, 0 if hold.division else 1):
        key = f".divisions, entry {number}" if number else ".division"
        start, end = division.ends(aft, fore)
        if division.bottom >= division.top or not aft - _TOUCHING <= start < end <= fore + _TOUCHING:
            yield f"{key}: it must lie within the hold, with its top above its bottom"
        elif division.y:
            # One that is given no ends runs on until it meets the side.
            is_whole = division.aft is None and division.fore is None
            sides = [hold.outline_at(x).half_breadth for x in hold.stations(start, end)]
            if abs(division.y) >= (room := max(sides) if is_whole else min(sides)) - _TOUCHING:
                yield (
                    f'{key}: "y" is {division.y:g} m, but the side of the hold is {room:.3f} m from the centreline; '
                    "give its distance from the centreline, and ends that lie within the hold"
                )


def _arrangement_faults(holds: Sequence[Hold]) -> Iterator[str]:
    """The faults between holds: one over another, or a list that is out of order."""
    placed = [(hold, hold.extent) for hold in holds if hold.extent]
    overlaps = False
    for (first, (aft, fore)), (second, (other_aft, other_fore)) in combinations(placed, 2):
        common = min(fore, other_fore) - max(aft, other_aft)
        if common > _TOUCHING:
            # A slip in an end may also upset the order. `space_slips` names it; a mere rounding upsets nothing.
            overlaps |= common > min(fore - aft, other_fore - other_aft) / 2
            if first.has_shape and second.has_shape:
                low, high = first.shape.body.bounds[:, 2]
                other_low, other_high = second.shape.body.bounds[:, 2]
                if min(high, other_high) - max(low, other_low) < _TOUCHING:
                    yield (
                        f'holds["{second.name}"]: it is over or under holds["{first.name}"]; give them as '
                        'one hold, with its \'tween decks in "decks"'
                    )
    steps = np.diff([extent[0] for _, extent in placed])
    if not overlaps and len(steps) and steps.min() < 0 < steps.max():
        yield "holds: they must be listed in order along the ship, as neighbours make the pairs"
