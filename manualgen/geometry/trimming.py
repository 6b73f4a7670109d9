"""Small changes of trim, from the moment to change trim. The ship turns about her centre of flotation."""

from typing import TypeVar

from manualgen.base.numeric import Array

Values = TypeVar("Values", float, Array)
_CM_PER_M = 100


def trim_by_moment(moment: Values, mtc: Values) -> Values:
    """The change of trim in m: t = M / (100 MTC).

    M is the trimming moment in t m, such as displacement x (LCB - LCG), and MTC is in t m per cm. The trim is
    toward the end that the moment presses down.
    """
    return moment / (_CM_PER_M * mtc)


def moment_for_trim(trim: Values, mtc: Values) -> Values:
    """The trimming moment in t m for a change of trim t in m: M = 100 t MTC."""
    return _CM_PER_M * trim * mtc


def sinkage_by_trim(stern_trim: Values, x: Values | float, lcf: Values, length: float) -> Values:
    """The change of draft in m at x, for a change of trim t by the stern: t (LCF - x) / L.

    x and LCF are in m forward of the aft perpendicular, and L is the length between perpendiculars.
    """
    return stern_trim * (lcf - x) / length
