"""Whether a hull's mesh fits her particulars, and the settings that would make it fit.

Such settings are only ever offered: a scale or an origin is never taken on a guess.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import UP, Body
from manualgen.geometry.mesh import area_vectors
from manualgen.inputs.mesh.placement import Placement, as_toml, changed, direction
from manualgen.ship.description import Particulars
from manualgen.ship.fields import ReadingContext
from manualgen.ship.mesh_file import MESH_UNITS, MeshFile

# The hull's greatest breadth over her moulded breadth, with room for flare and fenders.
_USUAL_BREADTH = (0.97, 1.1)
# As a share of the length: how far the stem may be from the fore perpendicular at the summer draft.
_STEM_SLACK = 0.025
# As a share of the breadth: how far from the centreline a half hull may end.
_HALF_SLACK = 0.002
# As a share of the depth: how far from the baseline the keel may be.
_KEEL_SLACK = 0.005


def is_half(bounds: Array, slack: float) -> bool:
    """Whether a body with these bounds lies on one side of the centreline, and ends within `slack` m of it."""
    return bool(np.abs(bounds[:, 1]).min() <= slack)


def is_half_hull(bounds: Array, given: Particulars) -> bool:
    """Whether a hull with these bounds is drawn on one side only."""
    return is_half(bounds, _HALF_SLACK * given.breadth)


def fits(bounds: Array, given: Particulars) -> bool:
    """Whether a hull, or a half hull, with these bounds in m is anywhere near her main dimensions."""
    (aft, port, bottom), (fore, starboard, top) = bounds
    breadth = (starboard - port) * (2 if is_half_hull(bounds, given) else 1)
    return bool(
        max(abs(aft), abs(fore - given.length_bp)) < 0.25 * given.length_bp
        and 0.8 < breadth / given.breadth < 1.5
        and (is_half_hull(bounds, given) or min(-port, starboard) > 0.25 * given.breadth)
        and -given.depth < bottom < 0.5 * given.summer_draft < given.summer_draft < top
    )


def _waterline(body: Body, level: float) -> Array:
    """The starts and the ends, as (x, y), of the edges in which a level cuts a surface, closed or not."""
    return Body(body.vertices[:, [2, 0, 1]], body.faces).section(level)


def _stem(body: Body, given: Particulars) -> float:
    """The fore end of her summer waterline, which is where the fore perpendicular stands."""
    x = _waterline(body, given.summer_draft)[..., 0]
    return float(x.max() if x.size else body.bounds[1, 0])


def _waterplane(body: Body, level: float) -> tuple[float, float]:
    """The area in m2 between the centreline and a surface at one level, and the x of its centre in m."""
    x, y = _waterline(body, level).transpose(2, 0, 1)
    # Simpson's rule is exact along each edge.
    areas = np.abs([y[0], y.mean(axis=0), y[1]]) * np.abs(x[1] - x[0]) * [[1 / 6], [4 / 6], [1 / 6]]
    if not areas.any():
        return 0.0, math.nan
    return float(areas.sum()), float(np.average([x[0], x.mean(axis=0), x[1]], weights=areas))


def _seems_back_to_front(body: Body, given: Particulars) -> bool:
    """A stern overhangs more than a bow, so the centre of the waterplane moves aft as the draft grows."""
    (_, shallow), (_, deep) = (_waterplane(body, share * given.summer_draft) for share in (0.4, 1.0))
    return deep - shallow > 0.01 * given.length_bp


def _seems_upside_down(body: Body, given: Particulars) -> bool:
    """Whether the waterplane near the keel is larger than that at the summer draft, as on no upright hull."""
    (shallow, _), (deep, _) = (_waterplane(body, share * given.summer_draft) for share in (0.15, 1.0))
    return shallow > 1.05 * deep


def _keel(body: Body) -> float:
    """The lowest point at mid-length: a dome or a rudder may reach lower elsewhere."""
    z = body.section(float(body.bounds[:, 0].mean()))[..., 1]
    return float(z.min() if z.size else body.bounds[0, 2])


@dataclass(frozen=True, eq=False)
class HullFit:
    """A hull's triangles in the file's own numbers, with what they should fit."""

    triangles: Array
    given: Particulars
    context: ReadingContext

    def placed(self, settings: MeshFile) -> Body:
        """The file's triangles in the ship's axes under these settings, in m, before any are joined."""
        points = Placement.of(settings, self.context).in_ship(self.triangles.reshape(-1, 3))
        return Body(points, np.arange(len(points)).reshape(-1, 3))

    def cure(self, settings: MeshFile) -> str:
        """A sentence with the settings under which the mesh would fit, or one that says there are none."""
        cured = self._likeliest(settings)
        if cured is None or not fits(self.placed(cured).bounds, self.given):
            return "No scale gives it both the length and the breadth: check the particulars, and the file."
        forward = Placement.of(cured, self.context)
        return (
            f"It would fit with {as_toml(cured)}, which has the bow toward "
            f"{direction(forward.axes[0], forward.signs[0])}. These values are worked from the size and shape: "
            "confirm them against the drawing."
        )

    def _likeliest(self, settings: MeshFile) -> MeshFile | None:
        points = self.triangles.reshape(-1, 3)
        spans = np.ptp(points, axis=0)
        areas = np.linalg.norm(area_vectors(self.triangles), axis=1)
        if spans.min() < 1e-4 * spans.max() or not areas.any():
            return None
        # How far the surface's centre is from the middle, on each axis: nothing across a whole hull.
        centre = np.average(self.triangles.mean(axis=1), axis=0, weights=areas)
        lopsided = np.abs((centre - points.min(axis=0)) / spans - 0.5)
        now = Placement.of(settings, self.context)
        along = int(spans.argmax())
        trials = []
        for up, half in product(sorted({0, 1, 2} - {along}), (False, True)):
            across = 3 - along - up
            breadth = spans[across] * (2 if half else 1)
            sized = self._sized(settings, breadth)
            length, height = spans[[along, up]] * sized.size / [self.given.length_bp, self.given.depth]
            misfit = 3 * abs(np.log(length / 1.03)) + abs(np.log(height)) * (0.3 if height > 1 else 1)
            misfit += 0.02 * (up != now.axes[2]) + 0.05 * (sized.scale != 1)
            misfit += 0.03 if half else 5 * lopsided[across]
            trials.append((misfit, up, half, sized))
        _, up, half, cured = min(trials, key=lambda trial: trial[0])
        if along != now.axes[0]:
            cured = changed(cured, forward=direction(along, 1))
        if up != now.axes[2]:
            cured = changed(cured, up=direction(up, 1))
        cured = self._on_baseline(self._on_centreline(cured, half))
        if _seems_upside_down(self.placed(cured), self.given):
            cured = self._turned_over(cured)
        if along == now.axes[0] and self._stem_fits(self.placed(cured)):
            return cured
        if _seems_back_to_front(self.placed(cured), self.given):
            cured = self._turned_about(cured)
        return self._on_perpendiculars(cured)

    def _sized(self, settings: MeshFile, breadth: float) -> MeshFile:
        """With the unit, or else the scale, that makes this breadth in the file hers."""
        least, most = np.array(_USUAL_BREADTH) * self.given.breadth / breadth
        if least < settings.size < most:
            return settings
        for units, size in MESH_UNITS.items():
            if least < size < most:
                return changed(settings, units=units, scale=None)
        return changed(
            settings, scale=float(f"{self.given.breadth / breadth / MESH_UNITS[settings.units]:.6g}")
        )

    def _with_origin(self, settings: MeshFile, key: str, ship_axis: int, at: float) -> MeshFile:
        """With one origin moved to where `at` m now is on one of the ship's axes."""
        placement = Placement.of(settings, self.context)
        value = placement.in_file(np.full(3, at))[placement.axes[ship_axis]]
        # To a tenth of a millimetre on the ship.
        change: dict[str, Any] = {key: round(float(value), 4 + int(np.ceil(np.log10(settings.size))))}
        return changed(settings, **change)

    def _on_centreline(self, settings: MeshFile, half: bool) -> MeshFile:
        body = self.placed(settings)
        x, y, _ = body.vertices.T
        middle = float(body.bounds[:, 1].mean())
        if half:
            # A half hull is longest on her centreline.
            lengths = {end: np.ptp(x[np.abs(y - end) < 0.01 * np.ptp(y)]) for end in body.bounds[:, 1]}
            middle = 0.0 if is_half_hull(body.bounds, self.given) else max(lengths, key=lengths.__getitem__)
        if abs(middle) <= _HALF_SLACK * self.given.breadth / 2:
            return settings
        return self._with_origin(settings, "centreline", 1, middle)

    def _on_baseline(self, settings: MeshFile) -> MeshFile:
        keel = _keel(self.placed(settings))
        if abs(keel) < _KEEL_SLACK * self.given.depth:
            return settings
        return self._with_origin(settings, "keel", 2, keel)

    def _stem_fits(self, body: Body) -> bool:
        return abs(_stem(body, self.given) / self.given.length_bp - 1) < _STEM_SLACK

    def _on_perpendiculars(self, settings: MeshFile) -> MeshFile:
        body = self.placed(settings)
        if self._stem_fits(body):
            return settings
        return self._with_origin(
            settings, "aft_perpendicular", 0, _stem(body, self.given) - self.given.length_bp
        )

    def _turned_about(self, settings: MeshFile) -> MeshFile:
        now = Placement.of(settings, self.context)
        return changed(settings, forward=direction(now.axes[0], -now.signs[0]))

    def _turned_over(self, settings: MeshFile) -> MeshFile:
        now = Placement.of(settings, self.context)
        return self._on_baseline(changed(settings, up=direction(now.axes[2], -now.signs[2]), keel=None))

    def off_centre_cure(self, settings: MeshFile, body: Body) -> str | None:
        """The settings for a closed hull that is symmetric about some other plane than y = 0; else None."""
        tcb = body.under(UP, self.given.summer_draft).centre[0, 1]
        slack = _HALF_SLACK * self.given.breadth
        if abs(tcb) > slack > abs(tcb - body.bounds[:, 1].mean()):
            return as_toml(self._on_centreline(settings, half=False))
        return None

    def doubts(self, settings: MeshFile, body: Body) -> Iterator[str]:
        """What suggests a wrong setting, in a closed hull that roughly fits. A key that is given is not doubted."""
        given, keys = self.given, settings.model_fields_set
        if "up" not in keys and _seems_upside_down(body, given):
            turned = self._on_perpendiculars(self._turned_over(settings))
            yield (
                "the waterplane is larger near the keel than at the summer draft. If the mesh is upside down, write "
                f'{as_toml(turned)}; if not, add up = "z".'
            )
        elif not keys & {"forward", "x_positive"} and _seems_back_to_front(body, given):
            now = Placement.of(settings, self.context)
            yield (
                "the bow overhangs more than the stern. If the mesh is back to front, write "
                f"{as_toml(self._on_perpendiculars(self._turned_about(settings)))}; "
                f'if not, add forward = "{direction(0, now.signs[0])}".'
            )
        elif "keel" not in keys and min(abs(_keel(body)), abs(body.bounds[0, 2])) > _KEEL_SLACK * given.depth:
            cure = as_toml(self._on_baseline(settings))
            yield f"the keel is not at the file's zero. To measure from it, write {cure}."
        elif breadth := self._wrong_breadth(body):
            yield f"it is {breadth:.3f} m wide, and the breadth is given as {given.breadth:g} m. {self.cure(settings)}"
        elif "aft_perpendicular" not in keys and not self._stem_fits(body):
            yield (
                f"at the summer draft the stem is {_stem(body, given):.2f} m from the aft perpendicular, and "
                f"length_bp is {given.length_bp:g} m. To put it on the fore perpendicular, write "
                f"{as_toml(self._on_perpendiculars(settings))}."
            )

    def _wrong_breadth(self, body: Body) -> float | None:
        """Her breadth in m, if she is narrower than her particulars everywhere, or wider at the waterline."""
        greatest = float(np.ptp(body.bounds[:, 1]))
        at_waterline = 2 * np.abs(_waterline(body, self.given.summer_draft)[..., 1]).max(initial=0.0)
        if greatest < _USUAL_BREADTH[0] * self.given.breadth:
            return greatest
        return float(at_waterline) if at_waterline > 1.03 * self.given.breadth else None
