"""The criteria checked the plain way, on a dense curve, sharing no code with the product.

The curve ends at the flooding angle.
"""

import numpy as np

HEEL = np.linspace(0, 80, 16001)


def area(levers, low, high, heel=HEEL):
    if high <= low:
        return 0.0
    at = np.concatenate([[low], heel[(heel > low) & (heel < high)], [high]])
    return np.trapezoid(np.interp(at, heel, levers), np.radians(at))


def crossing(levers):
    rising = np.flatnonzero(levers[1:] >= 0)
    if not len(rising):
        return np.inf
    i = rising[0]
    return np.interp(0, levers[i : i + 2], HEEL[i : i + 2])


def gz(kn, kg, tcg=0.0):
    """Toward the side of the list, if `tcg` is positive."""
    return kn - kg * np.sin(np.radians(HEEL)) - tcg * np.cos(np.radians(HEEL))


def grain_passes(kn, km, kg, arm, deck_edge, flooding):
    residual = gz(kn, kg) - arm * (1 - 0.005 * HEEL)
    heel, end = crossing(residual), min(40, flooding, HEEL[residual[flooding >= HEEL].argmax()])
    return km - kg >= 0.3 - 1e-9 and heel <= min(12, deck_edge) + 1e-6 and area(residual, heel, end) >= 0.075


def intact_passes(kn, km, kg, flooding, criteria="general", tcg=0.0):
    """With a list, the areas begin at its angle."""
    levers, end = gz(kn, kg, tcg), min(40, flooding)
    start = crossing(levers) if tcg else 0
    peak = HEEL[levers[flooding >= HEEL].argmax()]
    if criteria == "timber":
        return {
            "timber_gm": km - kg >= 0.1 - 1e-9,
            "timber_area": area(levers, start, end) >= 0.08,
            "timber_gz": levers[flooding >= HEEL].max() >= 0.25,
        }
    passes = {
        "gm": km - kg >= 0.15 - 1e-9,
        "area_30": area(levers, start, 30) >= 0.055,
        "area_40": area(levers, start, end) >= 0.09,
        "area_30_40": area(levers, 30, end) >= 0.03,
        "gz_30": levers[(HEEL >= 30) & (flooding >= HEEL)].max(initial=0) >= 0.2,
    }
    if criteria == "wide":
        least = np.interp(peak, [15, 30], [0.07, 0.055])
        return passes | {
            "wide_area": area(levers, start, min(peak, 30)) >= least,
            "wide_gz_max_angle": peak >= 15,
        }
    return passes | {"gz_max_angle": peak >= 25}


def weather_passes(kn, km, kg, deck_edge, flooding, *, breadth, draft, length, lw1, damping, tcg=0.0):
    """`length` is that of the waterline, and `damping` the Code's k X1 X2. With timber, `deck_edge` is infinite."""
    levers, gm = gz(kn, kg, tcg), km - kg
    steady, gust = crossing(levers - lw1), crossing(levers - 1.5 * lw1)
    if gm <= 0 or steady > min(16, 0.8 * deck_edge) or gust > 50:
        return False
    period = 2 * (0.373 + 0.023 * breadth / draft - 0.00043 * length) * breadth / np.sqrt(gm)
    s = np.interp(
        period, [6, 7, 8, 12, 14, 16, 18, 20], [0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035]
    )
    roll = 109 * damping * np.sqrt((0.13 + 0.6 * kg / draft) * s)
    both, residual = (
        np.concatenate([-HEEL[:0:-1], HEEL]),
        np.concatenate([-gz(kn, kg, -tcg)[:0:-1], levers]) - 1.5 * lw1,
    )
    end = min(50, flooding, both[(residual >= 0) & (both > 0)].max())
    return area(residual, gust, end, both) >= -area(residual, steady - roll, gust, both)


def box_weather_passes(box, draft, kg, flooding):
    """For the windage that `Box.write` gives, a sharp bilge, and B/d at most 2.4, so that X1 = X2 = 1."""
    windage, lever = box.length * (box.depth + 8 - draft), (box.depth + 8) / 2
    lw1 = 504 * windage * lever / (9810 * box.displacement(draft))
    ship = {"breadth": box.breadth, "draft": draft, "length": box.length, "lw1": lw1, "damping": 0.7}
    return weather_passes(box.kn(draft, HEEL), box.km(draft), kg, box.deck_edge(draft), flooding, **ship)


def greatest(passes, low, high):
    """By bisection; None if even the lowest value fails."""
    if not passes(low):
        return None
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) else (low, middle)
    return low
