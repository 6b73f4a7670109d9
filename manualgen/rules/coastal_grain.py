"""The Chinese coastal rule for grain, as the Dalian Marine College's textbook of 1980 gives it.

It is no longer in force. Its tables can be printed, and no verdict uses it.
"""

from manualgen.base.numeric import Array


def slack_moment(length: float, breadth: float) -> float:
    """The volumetric heeling moment of a partly filled hold, in m4.

        M = 0.0177 l b³

    l is the hold's length and b its breadth, in m. This is the moment of a rectangular surface that shifts to 12
    degrees, as tan(12°) / 12 = 0.0177. No further factor applies.
    """
    return 0.0177 * length * breadth**3


def allowable_moment(displacement: Array, gm: Array) -> Array:
    """The allowable heeling moment in t m, for a ship with no table of allowable moments.

        M = 0.2126 Δ GM

    Δ is the displacement in t, and GM is in m. This moment heels the ship by 12 degrees, as tan(12°) = 0.2126.
    """
    return 0.2126 * displacement * gm
