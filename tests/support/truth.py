"""The truth about one waterline of a ship with a hull: her own KN at free trim, under the criteria of `direct`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from support import direct

HEELS = tuple(np.concatenate([np.arange(0.5, 46, 0.5), np.arange(46, 81, 2)]).tolist())
X1 = [2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5], [1, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.82, 0.8]  # fmt: skip
X2 = [0.45, 0.5, 0.55, 0.6, 0.65, 0.7], [0.75, 0.82, 0.89, 0.95, 0.97, 1]


@dataclass(frozen=True, eq=False)
class Truth:
    trim: float
    draft: float
    mass: float
    lcg: float
    km: float
    kn: np.ndarray
    deck_edge: float
    flooding: float
    wind: dict
    criteria: str
    tcg: float = 0.0

    def passes(self, kg):
        """The intact and weather criteria."""
        ship, tcg = (self.kn, self.km, kg), self.tcg
        deck_edge = np.inf if self.criteria == "timber" else self.deck_edge
        intact = direct.intact_passes(*ship, self.flooding, self.criteria, tcg)
        return all(intact.values()) and direct.weather_passes(
            *ship, deck_edge, self.flooding, **self.wind, tcg=tcg
        )

    def passes_with_grain(self, kg, moment):
        """The grain criteria alone."""
        return direct.grain_passes(self.kn, self.km, kg, moment / self.mass, self.deck_edge, self.flooding)

    @cached_property
    def max_kg(self):
        """None if no KG passes."""
        low = next((kg for kg in np.linspace(0.3, 0.9, 7) * self.km if self.passes(kg)), None)
        return low and direct.greatest(self.passes, low, self.km)

    def max_kg_with_grain(self, moment):
        """By all the criteria; None if no KG passes."""
        return self.max_kg and direct.greatest(lambda kg: self.passes_with_grain(kg, moment), 0, self.max_kg)

    def allowable_moment(self, kg):
        return direct.greatest(lambda moment: self.passes_with_grain(kg, moment), 0, self.mass * self.km / 2)


def immersion(heights, heels=(0, *HEELS)):
    return float(np.interp(0, -np.minimum.accumulate(heights), heels, right=90))


def wind_on(area, lever, mass, length, breadth, draft):
    """What `direct.weather_passes` takes, for a round bilge. `length` is that of the waterline."""
    block = mass / (1.025 * length * breadth * draft)
    return {
        "breadth": breadth,
        "draft": draft,
        "length": length,
        "lw1": 504 * area * lever / (9810 * mass),
        "damping": np.interp(breadth / draft, *X1) * np.interp(block, *X2),
    }


def truth_at(ship, trim, draft):
    upright = ship.hull.hydrostatics(trim, np.array([draft]))
    mass, km, lcb = (float(upright[name][0]) for name in ("displacement", "km", "lcb"))
    (heeling,) = ship.hull.heeling(trim, np.array([mass]), HEELS)
    kn = CubicSpline([0, *HEELS], heeling.kn)(direct.HEEL)
    area, centre, underwater, length = ship.windage.read(trim, np.array([draft]), ship.windage.names)[0]
    wind = wind_on(area, centre - underwater, mass, length, ship.particulars.breadth, draft)
    angles = immersion(heeling.deck_edge), immersion(heeling.openings[0])
    return Truth(trim, draft, mass, lcb, km, kn, *angles, wind, ship.description.stability.criteria)
