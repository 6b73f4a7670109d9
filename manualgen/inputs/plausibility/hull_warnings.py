"""What is doubtful in a hull that can be used all the same."""

from collections.abc import Iterator

from manualgen.geometry.body import UP
from manualgen.geometry.fairing import faired, point_for_point, volume_under
from manualgen.geometry.loft import Loft
from manualgen.geometry.outline import Outline
from manualgen.geometry.side_view import side_view
from manualgen.ship.hull import Hull

# Heights that differ by less than this share of the depth agree: plating, or rounding, explains it.
_SAME_HEIGHT = 0.005
# A quarter of what IACS UR L5 allows on the displacement.
_MOST_VOLUME_LOST = 0.005
# Fewer stations describe a shape with flat sides; more leave nothing between them to be lost.
_CLASSIC_STATIONS = range(6, 101)
_LEAST_SIDE_COVERED = 0.97


def _amidships(hull: Hull) -> tuple[float, float]:
    """The heights of the keel and of the deck at mid-length, in m."""
    z = hull.body.section(hull.length / 2)[..., 1]
    bottom, top = (z.min(), z.max()) if z.size else hull.body.bounds[:, 2]
    return float(bottom), float(top)


def keel(hull: Hull) -> Iterator[str]:
    """Warns of a keel that is off the baseline."""
    tolerance = _SAME_HEIGHT * hull.description.ship.depth
    keel, _ = _amidships(hull)
    # A dome may hang below the baseline, and a raked keel may touch it only at its lowest point.
    if abs(keel) > tolerance and abs(hull.body.bounds[0, 2]) > tolerance:
        yield (
            f"{hull.label}: amidships the keel is {abs(keel):.3f} m {'above' if keel > 0 else 'below'} the "
            "baseline, z = 0, from which drafts, KG and KM are measured. Give the hull's heights from its keel."
        )


def deck(hull: Hull) -> Iterator[str]:
    """Warns of a hull that ends below the moulded depth."""
    depth = hull.description.ship.depth
    _, deck = _amidships(hull)
    if deck < (1 - _SAME_HEIGHT) * depth:
        cure = "Give it up to the deck"
        if hull.description.hull and hull.description.hull.offsets:
            cure += f', or set deck_height = "{depth:g} m" for this table to carry the sides straight up'
        yield (
            f"{hull.label}: amidships the hull ends at z = {deck:.3f} m, below the depth of {depth:.3f} m. It is "
            f"closed there, so the cross curves and the deck edge are those of a lower ship. {cure}."
        )


def twist(hull: Hull, lines: Loft) -> Iterator[str]:
    """Warns where the surface between two sections joins unlike points."""
    if stretches := lines.twisted():
        as_written = hull.description.x_as_written
        listed = ", ".join(f"{as_written(aft):.2f} to {as_written(fore):.2f}" for aft, fore in stretches[:5])
        more = f" and in {len(stretches) - 5} more places" if len(stretches) > 5 else ""
        yield (
            f"{hull.label}: the surface twists and loses volume from x = {listed} m{more}, as unlike points of "
            "the sections are joined. Give each section the same points in the same order; a point may be repeated."
        )


def straight_lines(hull: Hull, lines: Loft) -> Iterator[str]:
    """Warns where a fair surface through the same points would displace notably more, or less."""
    paired = point_for_point(lines) if len(lines.x) in _CLASSIC_STATIONS else None
    if paired is None:
        return
    draft = hull.description.ship.summer_draft
    lost = 1 - volume_under(paired, draft) / volume_under(faired(paired), draft)
    # Fairing is no cure for sections whose points are out of step.
    if abs(lost) > _MOST_VOLUME_LOST and (lines.paired or not paired.twisted()):
        yield (
            f"{hull.label}: straight lines between its points give {abs(lost) * 100:.1f} % "
            f"{'less' if lost > 0 else 'more'} volume at the summer draft than a fair surface. "
            "In [hull], set faired = true, or faired = false if the hull is built of flat plates."
        )


def short_profile(hull: Hull, profile: Outline, label: str) -> Iterator[str]:
    """Warns of a side profile that ends above her lightest waterline, or leaves out a part of the hull."""
    given = hull.description.ship
    lowest = float(profile.z.min())
    if hull.body.under(UP, lowest).volume[0] * hull.density > given.lightship.mass:
        yield (
            f"{label}: the profile ends at z = {lowest:.3f} m, above the lightest waterline. Below that, the "
            "windage is taken from the side of the hull. Draw the profile down to the keel."
        )
    side = side_view(hull.body, lowest, given.depth).above(lowest)[0]
    drawn = profile.above(lowest)[0] - profile.above(max(lowest, given.depth))[0]
    if drawn < _LEAST_SIDE_COVERED * side:
        yield (
            f"{label}: below the deck the profile has {drawn:.0f} m2, where the side of the hull has {side:.0f} m2, "
            "so the windage may be too small. Draw it round the whole ship, down to the keel."
        )
    if lowest > hull.body.bounds[1, 2] + _SAME_HEIGHT * given.depth:
        yield (
            f"{label}: the profile starts above the top of the hull, and what lies between them is missing from "
            "the windage. Draw it round the whole ship, down to the keel."
        )
