"""The view of the sea from the bridge: SOLAS V/22.1.1. Lengths are in m."""

import math
from collections.abc import Iterable

from manualgen.rules.criterion import Criterion, Outcome, Subject

SIGHT_LINE = Criterion("sight_line", "SOLAS V/22", Subject.OPERATING_LIMITS, "m", at_most=True, rounding="up")


def most_hidden(length_overall: float) -> float:
    """How far ahead of the bow the sea may be hidden: two ship lengths, or 500 m if that is less (SOLAS V/22.1.1)."""
    return min(2 * length_overall, 500.0)


def hidden_distance(
    eye: tuple[float, float], obstructions: Iterable[tuple[float, float]], bow: float
) -> float:
    """How far ahead of the bow the sea first shows; infinity if something is as high as the eye (SOLAS V/22.1.1).

    The line from the eye over an obstruction meets the sea at:

        x_sea = x_eye + (x - x_eye) h_eye / (h_eye - h)

    The result is the greatest x_sea, less the x of the bow. Each point is (x, h) in m, where h is its height above
    the water at that x, so trim is already allowed for.
    """
    eye_x, eye_height = eye

    def meets_the_sea(x: float, height: float) -> float:
        if height >= eye_height:
            return math.inf
        return eye_x + (x - eye_x) * eye_height / (eye_height - height)

    return max(meets_the_sea(x, height) for x, height in obstructions) - bow


def sight_line(hidden: float, length_overall: float) -> Outcome:
    """The sea is hidden no further ahead of the bow than `most_hidden` allows (SOLAS V/22.1.1)."""
    return SIGHT_LINE.applied(most_hidden(length_overall), hidden)
