"""The Chinese coastal rule for grain, as the Dalian Marine College's textbook of 1980 gives it.

It is no longer in force. Its tables can be printed, and no verdict uses it.
"""

from manualgen.base.numeric import Array


def slack_moment(length: float, breadth: float) -> float:
    """The heeling moment in m4 of a partly filled hold, in m long and broad: 0.0177 l b^3.

    That is a shift of the surface to 12 degrees. No further factor applies.
    """
    return 0.0177 * length * breadth**3


def allowable_moment(displacement: Array, gm: Array) -> Array:
    """In t m, for a ship with no table of allowable moments: 0.2126 x displacement in t x GM in m.

    That is a heel of 12 degrees.
    """
    return 0.2126 * displacement * gm
