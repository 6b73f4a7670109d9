"""GZ curves with closed forms, and other means of working a rule by hand. Angles are in degrees."""

from dataclasses import dataclass

import numpy as np

from manualgen.geometry.gz_curves import GzCurves
from manualgen.geometry.levers import kn_curves


def sin(degrees):
    return np.sin(np.radians(degrees))


def cos(degrees):
    return np.cos(np.radians(degrees))


def tan(degrees):
    return np.tan(np.radians(degrees))


def asin(ratio):
    return np.degrees(np.arcsin(ratio))


@dataclass(frozen=True)
class Sine:
    """GZ as a sine wave. With its peak at 90 degrees it is GM sin(heel), the curve of a hull of circular section."""

    height: float
    peak_at: float = 90.0

    def __call__(self, heel):
        return self.height * sin(heel * 90 / self.peak_at)

    def area(self, low, high):
        waves = 90 / self.peak_at
        return self.height * (cos(waves * low) - cos(waves * high)) / waves


def tabulated(heel, kn, km, kg, flooding=90.0, deck_edge=30.0, **options):
    """One curve for each row of KN. Each other value is for all rows, or a list with one for each."""
    kn = np.atleast_2d(kn)
    km, kg, flooding, deck_edge = (np.full(len(kn), each, float) for each in (km, kg, flooding, deck_edge))
    cross_curves = kn_curves(np.array(heel, float), kn, km)
    return GzCurves(cross_curves, np.arange(len(kn)), kg, km, flooding, deck_edge, **options)


def curves_of(*levers, kg=6.0, last_heel=80, **options):
    """One waterline for each function of heel, which is her GZ at that KG.

    KN is tabulated so closely that the spline is within about 1e-9 m of the function.
    """
    heel = np.arange(0, last_heel + 0.25, 0.5)
    gm = np.array([(gz(1e-6) - gz(-1e-6)) / np.radians(2e-6) for gz in levers])
    return tabulated(heel, [gz(heel) + kg * sin(heel) for gz in levers], kg + gm, kg, **options)


def ccs_example():
    """The condition of table 5.2.4(2) in the CCS guidelines for loading manuals."""
    heel = np.array([0, 5, 12, 20, 30, 40, 50, 60])
    gz = np.array([0, 0.386, 0.958, 1.696, 2.3, 2.482, 2.351, 1.917])
    return tabulated(heel, gz + 9.053 * sin(heel), km=13.449, kg=9.053, flooding=43.5, deck_edge=18.6)


def root(function, low, high):
    """Where a function changes sign between two values, by bisection."""
    starts_positive = function(low) > 0
    assert (function(high) > 0) != starts_positive
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == starts_positive else (low, middle)
    return low


def judged(outcome):
    """What is required, what is attained and whether that passes, for a single loading."""
    return outcome.required.item(), outcome.attained.item(), outcome.passed.item()


def declared(module):
    """Each criterion that a module of rules declares, by its constant: name, clause, subject, unit and direction."""
    return {
        constant: (each.name, each.clause, each.subject, each.unit, "at most" if each.at_most else "at least")
        for constant, each in vars(module).items()
        if isinstance(each, module.Criterion)
    }
