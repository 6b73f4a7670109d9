"""The view of the sea from the bridge: SOLAS V/22.1.1."""

import math
from collections.abc import Iterable


def most_hidden(length_overall: float) -> float:
    return min(2 * length_overall, 500.0)


def hidden_distance(
    eye: tuple[float, float], obstructions: Iterable[tuple[float, float]], bow: float
) -> float:
    """How far ahead of the bow the sea first shows. Points are x, and height above the water there."""
    eye_x, eye_height = eye
    reaches = (
        eye_x + (x - eye_x) * eye_height / (eye_height - height) if height < eye_height else math.inf
        for x, height in obstructions
    )
    return max(reaches) - bow
