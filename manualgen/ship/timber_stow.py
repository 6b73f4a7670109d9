"""What the hull gives to a timber deck cargo: the buoyancy of the two together, and the length of the bow."""

import numpy as np

from manualgen.geometry.body import FORWARD, STARBOARD, UP, Body
from manualgen.geometry.loft import Loft
from manualgen.ship.case import Timber
from manualgen.ship.hull import Hull


def buoyant_body(hull: Hull, timber: Timber) -> Body:
    """The hull and the stow, which counts with 1 - permeability of its volume (IS Code B 3.5.3).

    The stow stands on the moulded depth, and is nowhere wider than the deck. What the hull itself has within it, such
    as sheer, camber or a coaming, counts once.
    """
    given = hull.description.ship
    half = min(timber.breadth or given.breadth, given.breadth) / 2
    edge_x, edge_y, _ = hull.deck_edge.T
    aft, fore = np.clip([timber.aft, timber.fore], edge_x[0], edge_x[-1]).tolist()
    if aft >= fore:
        return hull.body
    x = np.array([aft, *edge_x[(edge_x > aft + 1e-3) & (edge_x < fore - 1e-3)], fore])
    outlines = tuple(
        np.array([[0, given.depth], [y, given.depth], [y, timber.top], [0, timber.top]])
        for y in np.interp(x, edge_x, edge_y).clip(1e-3, half)
    )
    solid = 1 - timber.permeability
    parts = [(hull.body, 1.0), (Loft(x, outlines, paired=True).body, solid)]
    if hull.body.bounds[1, 2] > given.depth + 1e-6:
        shared = hull.body.between(UP, given.depth, timber.top).between(FORWARD, aft, fore)
        parts.append((shared.between(STARBOARD, -half, half), -solid))
    whole = sum((body for body, _ in parts[1:]), hull.body)
    shares = np.repeat([share for _, share in parts], [len(body.faces) for body, _ in parts])
    return Body(whole.vertices, whole.faces, shares)


def bow_length(hull: Hull) -> float:
    """From the stem to the maximum breadth, in m, on a waterline 0.5 m below the deck at side (IS Code B 6.2.3)."""
    level = hull.description.ship.depth - 0.5
    x, y = [], []
    for station in hull.stations.tolist():
        (y0, z0), (y1, z1) = hull.body.section(station).transpose(0, 2, 1)
        cut = (z0 < level) != (z1 < level)
        if cut.any():
            x.append(station)
            y.append((y0[cut] + (y1 - y0)[cut] * (level - z0[cut]) / (z1 - z0)[cut]).max())
    return x[-1] - max(at for at, half in zip(x, y) if half >= max(y) - 0.001)
