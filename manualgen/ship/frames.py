"""Frame numbers and positions, from the frame spacing table."""

import math
import re
from dataclasses import dataclass

import numpy as np

FRAME = re.compile(
    r"(?:frame|fr|f|#|肋位)\.?\s*(-?\d+(?:\.\d+)?)\s*(?:([+−-])\s*(\d+(?:\.\d+)?))?", re.IGNORECASE
)


@dataclass(frozen=True)
class FrameTable:
    """The frames at which the spacing changes, and their distances in m forward of the aft perpendicular."""

    numbers: tuple[float, ...] = ()
    positions: tuple[float, ...] = ()

    def x_of(self, frame: float) -> float:
        """The position of a frame, in m forward of the aft perpendicular. Raises ValueError outside the table."""
        if not self.numbers:
            raise ValueError("a frame number needs a [frames] table in ship.toml")
        if not self.numbers[0] <= frame <= self.numbers[-1]:
            raise ValueError(
                f"frame {frame:g} is outside [frames], which covers {self.numbers[0]:g} to {self.numbers[-1]:g}"
            )
        return float(np.interp(frame, self.numbers, self.positions))

    def parsed(self, text: str, length_unit: float = 1.0) -> float | None:
        """The position that "Fr 45" or "#45+0.3" means, in m forward of the aft perpendicular; else None.

        `length_unit` is the size in m of the unit of the distance that follows the frame number.
        """
        match = FRAME.fullmatch(text.strip())
        if not match:
            return None
        frame, sign, distance = match.groups()
        from_frame = float(sign.replace("−", "-") + distance) * length_unit if sign else 0.0
        return self.x_of(float(frame)) + from_frame

    def frame_at(self, x: float) -> float:
        """The frame number, with its fraction, at x m forward of the aft perpendicular; NaN outside the table."""
        if not self.numbers:
            return np.nan
        return float(np.interp(x, self.positions, self.numbers, left=np.nan, right=np.nan))

    def name_of(self, x: float) -> str:
        """The place x m forward of the aft perpendicular, as "Fr 51 + 0.565"; empty without frames, or for NaN.

        The distance is in m forward of the frame, to the millimetre. Abaft the first frame it is negative.
        """
        if not self.numbers or math.isnan(x):
            return ""
        # Half a millimetre short of a frame is on it.
        frame = math.floor(np.interp(x + 0.0005, self.positions, self.numbers))
        distance = round(x - self.x_of(frame), 3)
        if not distance:
            return f"Fr {frame}"
        return f"Fr {frame} {'+' if distance > 0 else '−'} {abs(distance):.3f}"
