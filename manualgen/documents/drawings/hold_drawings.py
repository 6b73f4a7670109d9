"""Drawings to scale of a hold: its sections, its profile, and its voids before and after the shift."""

import numpy as np

from manualgen.base.numeric import Array
from manualgen.content.chart import Chart, Curve, Shape, distinct_curve
from manualgen.content.text import Text
from manualgen.geometry.loft import with_port_side
from manualgen.ship.condition import Ends
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.spaces.strips import Strip
from manualgen.spaces.voids import ShiftedVoids, void_roof

# In m. Hatches with no more deck than this between them adjoin.
_ADJOINING = 1e-3


def _drawing(title: Text, across: str, curves: list[Curve], shapes: list[Shape]) -> Chart:
    return Chart(
        title,
        Text(f"axis.{across}"),
        Text("axis.z"),
        tuple(curves),
        tuple(shapes),
        to_scale=True,
        height_mm=52,
        half_width=True,
    )


def profile_outline(hold: Hold) -> tuple[Array, Array]:
    """The hold's outline on the centreline, with its stools and hatchways.

    Returns x in m forward of the aft perpendicular, and z in m above the baseline.
    """
    x = hold.shape.x
    if hold.shape.mirrored:
        bottom, deck = np.array([outline[[0, -1], 1] for outline in hold.shape.outlines]).T
    else:
        bottom, deck = np.array([(each[:, 1].min(), each[:, 1].max()) for each in hold.shape.outlines]).T
    floor = list(zip(x, bottom))
    for stool in hold.stools:
        bulkhead, inward = (x[0], 1) if stool.end == "aft" else (x[-1], -1)
        floor = [point for point in floor if abs(point[0] - bulkhead) > stool.length]
        floor += [(bulkhead, bottom.min() + stool.height), (bulkhead + inward * stool.length, bottom.min())]
    roof = [point for point in zip(x, deck) if not any(h.aft <= point[0] <= h.fore for h in hold.hatch)]
    for hatch in hold.hatches:
        # Where two hatches adjoin, the roof goes from one coaming to the next, and not down to the deck.
        others = [other for other in hold.hatch if other is not hatch]
        roof += [
            (end, np.interp(end, x, deck))
            for end in (hatch.aft - 1e-6, hatch.fore + 1e-6)
            if not any(other.aft - _ADJOINING <= end <= other.fore + _ADJOINING for other in others)
        ]
        roof += [(end, hatch.coaming_top) for end in (hatch.aft, hatch.fore)]
    floor.sort(key=lambda point: point[0])
    roof.sort(key=lambda point: point[0])
    # Forward along the floor, and back along the roof.
    along, height = np.array([*floor, *reversed(roof)]).T
    return along, height


def all_round(hold: Hold, outline: Array) -> Array:
    """One of the hold's outlines, with both sides and back to its first point."""
    return with_port_side(outline) if hold.shape.mirrored else np.vstack([outline, outline[0]])


def deck_lines(hold: Hold, x: float) -> list[tuple[Array, Array]]:
    """The y and z of each line that shows the hold's 'tween decks at x: plating, hatch side girders and trunk."""
    lines = []
    outline = hold.outline_at(x)
    for deck in hold.decks:
        side = (
            float(outline.above(deck.height - _ADJOINING)[0] - outline.above(deck.height)[0]) / _ADJOINING / 2
        )
        hatch = next((each for each in deck.hatch if each.aft <= x <= each.fore), None)
        inner = hatch.breadth / 2 if hatch and not deck.movable else 0.0
        for sign in (-1, 1):
            y = sign * np.array([inner, side, side, inner])
            lines.append((y, np.repeat([deck.height, deck.underside], 2)))
            if hatch:
                top = outline.top(hatch.breadth / 2)[0] if deck.trunk else deck.height
                lines.append(
                    (np.full(2, sign * hatch.breadth / 2), np.array([hatch.side_girder_bottom, top]))
                )
    return lines


def _sections(ship: Ship, hold: Hold) -> Chart:
    shown = np.unique(np.linspace(0, len(hold.shape.x) - 1, 6).round().astype(int))
    curves = [
        distinct_curve(
            n,
            Text("curve.section", value=ship.x_as_written(hold.shape.x[i])),
            *all_round(hold, hold.shape.outlines[i]).T,
        )
        for n, i in enumerate(shown)
    ]
    middle = (
        (hold.hatch[0].aft + hold.hatch[0].fore) / 2 if hold.hatch else float(hold.shape.x[[0, -1]].mean())
    )
    curves += [Curve("", y, z, "solid") for y, z in deck_lines(hold, middle)]
    return _drawing(Text("hold_volumes.sections"), "y", curves, [])


def _profile(ship: Ship, hold: Hold) -> Chart:
    x, z = profile_outline(hold)
    beams = [
        Curve("", ship.x_as_written(np.array([end, end])), [hatch.end_beam_bottom, hatch.coaming_top], "bold")
        for hatch in hold.hatch
        for end in (hatch.aft, hatch.fore)
    ]
    for deck in hold.decks:
        openings = [] if deck.movable else sorted(end for each in deck.hatch for end in (each.aft, each.fore))
        spans = np.reshape([x.min(), *openings, x.max()], (-1, 2))
        beams += [Curve("", ship.x_as_written(span), [deck.height] * 2, "solid") for span in spans]
    return _drawing(Text("hold_volumes.profile"), "x", beams, [Shape("", ship.x_as_written(x), z, "white")])


def across_strip(strip: Strip) -> Array:
    """Values of y from side to side. One just either side of each corner keeps the steps in the outline upright."""
    side = strip.outline.half_breadth
    corners = np.concatenate([strip.outline.y.ravel() + beside for beside in (-1e-6, 1e-6)])
    return np.unique(np.clip([*corners, *np.linspace(-1, 1, 161) * side], -side, side))


def surface_before_shift(strip: Strip, y: Array) -> Array:
    """The height of the grain in a filled strip at each y; NaN where there is no void over it."""
    if strip.surface:
        return np.where(strip.surface(y) < strip.outline.top(y), strip.surface(y), np.nan)
    before = np.full(len(y), np.nan)
    for zone in strip.zones:
        before = np.fmax(before, void_roof(strip, zone, -np.inf, np.inf).top(y) - zone.depth)
    return np.where(np.isfinite(before), before, np.nan)


def _voids(ship: Ship, hold: Hold, shift: ShiftedVoids) -> Chart:
    """A section through one strip of a filled hold, with the grain's surface before the shift and the voids after."""
    strip = shift.strip
    outline = strip.outline
    middle = (strip.aft + strip.fore) / 2
    y = across_strip(strip)
    top = outline.top(y)
    deck = hold.shape.outline_at(middle)
    shapes = [Shape(Text("hold_volumes.grain"), deck[:, 0], deck[:, 1], "cargo")]
    if strip.part.kind == "hatch":
        hatchway = hold.hatchway(strip.part.hatch, float(outline.z.max())).outline_at(middle)
        shapes.append(
            Shape(Text("hold_volumes.grain"), hatchway[:, 0], hatchway[:, 1], "cargo", outlined=False)
        )
    for void in shift.voids:
        floor = void.level - shift.bays.gradient * y
        inside = (y >= void.low) & (y <= void.high) & (floor < top)
        polygon = np.append(y[inside], y[inside][::-1]), np.append(top[inside], floor[inside][::-1])
        shapes.append(Shape(Text("hold_volumes.void_after"), *polygon, "dark", outlined=False))
    curves = [
        Curve("", y, top, "thin"),
        Curve(Text("hold_volumes.surface_before"), y, surface_before_shift(strip, y), "dashed"),
        *(Curve("", [at, at], [bottom, outline.top(at)[0]], "solid") for at, bottom in shift.bays.girders),
    ]
    ends = Ends.UNTRIMMED if strip.surface else Ends.TRIMMED
    title = Text(
        f"hold_volumes.drawing_{ends}", part=Text(f"part.{strip.part.kind}"), x=ship.x_as_written(middle)
    )
    return _drawing(title, "y", curves, shapes)


def drawings(ship: Ship, capacity: ShapedHold) -> list[Chart]:
    """A hold's drawings: its sections, its profile, and its voids.

    The voids are drawn at the middle of each part of the trimmed hold, and of the longest untrimmed end.
    """
    hold = capacity.hold
    trimmed = capacity.workings.get(Ends.TRIMMED, [])
    groups = []
    for part in dict.fromkeys(each.strip.part for each in trimmed):
        groups.append([each for each in trimmed if each.strip.part is part])
    untrimmed = [each for each in capacity.workings.get(Ends.UNTRIMMED, []) if each.strip.surface]
    if untrimmed:
        longest = max((each.strip.part for each in untrimmed), key=lambda part: part.fore - part.aft)
        groups.append([each for each in untrimmed if each.strip.part is longest])
    return [
        _sections(ship, hold),
        _profile(ship, hold),
        *(_voids(ship, hold, group[len(group) // 2]) for group in groups),
    ]
