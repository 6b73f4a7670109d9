"""Rounding toward safety, and the search for a limit."""

import numpy as np
import pytest

from manualgen.base.numeric import last_passing, rounded


def test_noise_does_not_cost_a_digit_but_a_real_shortfall_does():
    assert rounded([0.1 + 0.7, 0.7999], 1, "down").tolist() == [0.8, 0.7]
    assert rounded([0.1 + 0.2, 0.3001], 1, "up").tolist() == [0.3, 0.4]


def test_a_search_without_a_bracket_raises():
    with pytest.raises(ArithmeticError):
        last_passing(lambda x: x < 5, np.zeros(1), np.ones(1))
