"""The allowance for ice: IS Code B 6.2.3 and B 6.3. Lengths are in m, areas in m2 and masses in t."""

# In t/m2: on open decks, and on the area of each side above the water (IS Code B 6.3.1).
ON_DECK = 0.030
ON_SIDE = 0.0075


def on_sides(area: float, centre: float) -> tuple[float, float]:
    """The mass of the ice on both sides, and its height above the baseline (IS Code B 6.3.1).

    `area` is that of one side above the water, and `centre` its height. For rails and rigging, 5 % is added to the
    area and 10 % to its moment, which is taken about the baseline.
    """
    return 2 * ON_SIDE * 1.05 * area, centre * 1.10 / 1.05


def on_timber(length: float, freeboard: float, bow_length: float) -> float:
    """The ice on top of a timber deck cargo, in t/m2 (IS Code B 6.2.3).

        w = 30 × 2.3 (15.2 L - 351.8) / F × 1.2 × l / (0.16 L) kg/m2

    F is the freeboard in mm, and l the length from the stem to the maximum breadth. The result is never less than
    that for an open deck: the formula gives none for a blunt bow, or for a ship under 23 m.
    """
    kilograms = 30 * 2.3 * (15.2 * length - 351.8) / (1000 * freeboard) * 1.2 * bow_length / (0.16 * length)
    return max(kilograms / 1000, ON_DECK)
