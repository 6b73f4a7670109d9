"""A ship's hull, and its hydrostatics, cross curves and angles at any waterline."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from manualgen.base import progress
from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step
from manualgen.geometry.body import Body, Immersion
from manualgen.geometry.floating_body import heeled, pose, vertical
from manualgen.ship.description import Description
from manualgen.ship.girder import Bonjean, bonjean_of

# Close enough that the spline through them is the curve itself.
HEELS = (*range(1, 50), *range(50, 91, 2))
# Triangles times waterplanes, beyond which a calculation takes long enough to be worth a word.
_LONG_WORK = 2e7


@dataclass(frozen=True, eq=False)
class Heeling:
    """One waterline heeled through several angles: KN, and the heights of the deck edge and openings."""

    kn: Array
    deck_edge: Array
    openings: Array


def immersion_angle(heights: Array) -> float:
    """From heights above the water upright and at each of HEELS; 90 if they never reach it."""
    under = np.flatnonzero(heights <= 0)
    if not len(under) or under[0] == 0:
        return 0.0 if len(under) else 90.0
    around = slice(under[0] - 1, under[0] + 1)
    return float(np.interp(0, -heights[around], floats([0, *HEELS])[around]))


@dataclass(frozen=True, eq=False)
class Hull:
    label: str
    body: Body
    description: Description
    _heeled: dict[tuple[float, float, tuple[float, ...]], Heeling] = field(default_factory=dict)

    @property
    def length(self) -> float:
        return self.description.ship.length_bp

    @property
    def density(self) -> float:
        return self.description.conventions.water_density

    def trim_angle(self, trim: float) -> Array:
        return floats(np.arctan(trim * self.description.conventions.stern_sign / self.length))

    def upright(self, trim: float, draft: Array) -> Immersion:
        normal = vertical(0.0, self.trim_angle(trim))[0]
        return self.body.under(normal, normal[0] * self.length / 2 + normal[2] * draft)

    def draft_at(self, trim: float, displacement: Array) -> Array:
        normal = vertical(0.0, self.trim_angle(trim))[0]
        return (
            self.body.holding(normal, displacement / self.density).offset - normal[0] * self.length / 2
        ) / normal[2]

    def hydrostatics(self, trim: float, draft: Array) -> dict[str, Array]:
        wet, slant = self.upright(trim, draft), np.cos(self.trim_angle(trim))
        lcb, _, kb = wet.centre.T
        return {
            "displacement": wet.volume * self.density,
            "km": kb + wet.inertia_y * slant / np.maximum(wet.volume, 1e-9),
            "kb": kb,
            "lcb": lcb,
            "lcf": wet.area_centre[:, 0],
            "tpc": wet.area * slant * self.density / 100,
            "mtc": wet.inertia_x * slant * self.density / (100 * self.length),
        }

    @cached_property
    def stations(self) -> Array:
        aft, fore = self.body.bounds[:, 0]
        inside = np.linspace(0, self.length, 161)
        overhangs = [*np.linspace(aft, 0, 6), *np.linspace(self.length, fore, 6)]
        return np.unique(np.clip([*inside, *overhangs], aft + 1e-6, fore - 1e-6))

    @cached_property
    def deck_edge(self) -> Array:
        """Along the ship, the side at the height of the depth, or the hull's own upper corner if that is lower."""
        depth, points = self.description.ship.depth, []
        for x in np.unique([*self.stations[::4], self.stations[-1], self.length / 2]):
            (y0, z0), (y1, z1) = self.body.section(x).transpose(0, 2, 1)
            cut = np.flatnonzero((z0 < depth) != (z1 < depth))
            y = np.append(y0[z0 < depth], y0[cut] + (y1 - y0)[cut] * (depth - z0[cut]) / (z1 - z0)[cut])
            z = np.append(z0[z0 < depth], np.full(len(cut), depth))
            if len(y) and 0 <= x <= self.length and z.max() > self.description.ship.summer_draft:
                points.append([x, y[(y + z).argmax()], z[(y + z).argmax()]])
        return np.array(points)

    @cached_property
    def openings(self) -> Array:
        return np.array([[each.x, abs(each.y), each.z] for each in self.description.openings]).reshape(-1, 3)

    def heeling(self, trim: float, displacement: Array, heels: tuple[float, ...] = HEELS) -> list[Heeling]:
        """With free trim, G stays where B is upright. Each result starts with the upright ship."""
        new = [
            mass for mass in dict.fromkeys(displacement.tolist()) if (trim, mass, heels) not in self._heeled
        ]
        if new:
            volume = floats(new) / self.density
            long = len(self.body.faces) * len(new) * len(heels) > _LONG_WORK and len(self.body.faces) > 20_000
            poses = [pose(self.body, volume, 0.0, np.repeat(self.trim_angle(trim), len(new)), None)]
            free = self.description.hull and self.description.hull.free_trim
            try:
                for step in heeled(
                    self.body, volume, np.radians(heels), poses[0], poses[0].buoyancy if free else None
                ):
                    poses.append(step)
                    if long and len(poses) % (1 + len(heels) // 10) == 0:
                        progress.report(
                            f"cross curves at trim {trim:g} m: {100 * (len(poses) - 1) // len(heels)} %"
                        )
            except ArithmeticError as error:
                raise OutsideTables(
                    f"{self.label}: between {min(new):.0f} and {max(new):.0f} t, {error} when heeled."
                ) from None
            kn = np.array([each.kn for each in poses]).T
            deck = np.array([each.heights(self.deck_edge).min(axis=1) for each in poses]).T
            openings = np.array([each.heights(self.openings) for each in poses]).transpose(1, 2, 0)
            self._heeled.update(
                {(trim, mass, heels): Heeling(*each) for mass, *each in zip(new, kn, deck, openings)}
            )
        return [self._heeled[trim, mass, heels] for mass in displacement.tolist()]

    def flooding(self, trim: float, displacement: Array) -> list[tuple[float, str]]:
        """The flooding angle, and the opening that governs; none if all stay dry to 90 degrees."""
        openings = self.description.openings
        firsts = (
            min(
                (
                    (immersion_angle(heights), opening.name)
                    for heights, opening in zip(each.openings, openings)
                    if not opening.weathertight
                ),
                default=(90.0, ""),
            )
            for each in self.heeling(trim, displacement)
        )
        return [(angle, name if angle < 90 else "") for angle, name in firsts]

    def waterline_length(self, draft: float) -> float:
        start, end = (
            self.body.vertices[corner] for corner in (self.body.faces, np.roll(self.body.faces, -1, axis=1))
        )
        cut = (start[..., 2] < draft) != (end[..., 2] < draft)
        a, b = start[cut], end[cut]
        return (
            float(np.ptp(a[:, 0] + (b - a)[:, 0] * (draft - a[:, 2]) / (b - a)[:, 2]))
            if len(a)
            else self.length
        )

    @cached_property
    def bonjean(self) -> Bonjean:
        bottom, top = self.body.bounds[:, 2]
        drafts = np.unique(
            [bottom, *multiples(bottom, top, round_step(self.description.ship.depth / 60)), top]
        )
        return bonjean_of(self.label, self.body, self.stations, drafts)
