"""Rounding toward safety, and the search for a limit."""

import numpy as np
import pytest

from manualgen.base.numeric import last_passing_at_once, rounded


def test_noise_does_not_cost_a_digit_but_a_real_shortfall_does():
    assert rounded([0.1 + 0.7, 0.7999], 1, "down").tolist() == [0.8, 0.7]
    assert rounded([0.1 + 0.2, 0.3001], 1, "up").tolist() == [0.3, 0.4]


def test_a_search_without_a_bracket_raises():
    with pytest.raises(ArithmeticError):
        last_passing_at_once(lambda x: x < 5, np.zeros(1), np.ones(1))


@pytest.mark.parametrize("count", [1, 2, 7, 50, 500])
@pytest.mark.parametrize(("passing", "failing"), [(0.0, 10.0), (10.0, 0.0)])
def test_many_trials_at_once_end_where_plain_bisection_does(count, passing, failing):
    limits = np.linspace(1, 9, count)

    def passes(x):
        # With a second stretch that passes, so that the way taken matters.
        return ((x < limits) == (passing < failing)) | (np.abs(x - 7.5) < 0.3)

    good, bad = np.full(count, passing), np.full(count, failing)
    found = last_passing_at_once(passes, good, bad)
    for _ in range(32):
        middle = (good + bad) / 2
        good, bad = np.where(passes(middle), middle, good), np.where(passes(middle), bad, middle)
    assert found.tolist() == good.tolist()


def test_there_is_no_limit_where_nothing_passes():
    found = last_passing_at_once(lambda x: x < [-1, 0.3], np.zeros(2), np.ones(2))
    assert found == pytest.approx([np.nan, 0.3], nan_ok=True)
