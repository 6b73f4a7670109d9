"""The Chinese coastal rule for grain."""

import numpy as np
from pytest import approx

from manualgen.rules import coastal_grain


def test_slack_moment_goes_with_length_and_the_cube_of_breadth():
    # 0.0177 x 25 x 8,000
    assert coastal_grain.slack_moment(length=25, breadth=20) == approx(3540)


def test_allowable_moment_is_0_2126_of_displacement_times_gm():
    moments = coastal_grain.allowable_moment(np.array([10_000, 20_000]), np.array([0.5, 2.0]))
    assert moments == approx([1063, 8504])
