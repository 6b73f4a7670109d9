"""What a timber deck cargo shall meet: IS Code A 3.3 and B 3.5.3, and Load Lines 44. Lengths are in m."""

# The share of its mass that it has absorbed on arrival (IS Code B 3.4.2).
WATER_ABSORBED = 0.10
# The share of the breadth that it shall cover (IS Code A 3.3.1).
LEAST_BREADTH = 0.96


def fills_breadth(stow_breadth: float, breadth: float) -> bool:
    """Whether it reaches across the ship, but for 4 % of the breadth (IS Code A 3.3.1)."""
    return stow_breadth >= LEAST_BREADTH * breadth - 1e-9


def least_height(length: float) -> float:
    """For the timber load line: the standard height of a superstructure (Load Lines 33 and 44)."""
    return 1.8 + 0.5 * min(max((length - 75) / 50, 0), 1)


def greatest_winter_height(breadth: float) -> float:
    """Its maximum height above the deck in a winter zone: a third of the breadth (Load Lines 44)."""
    return breadth / 3
