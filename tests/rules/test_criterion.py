"""How a value stands against a limit."""

import numpy as np
import pytest
from support.curves import judged

from manualgen.rules.criterion import Criterion, Subject

MINIMUM = Criterion("gm", "a clause", Subject.STABILITY, "m")
MAXIMUM = Criterion("draft", "a clause", Subject.LOAD_LINE, "m", at_most=True)


def test_a_minimum_passes_on_and_above_its_limit():
    assert MINIMUM.applied(2, [2 - 1e-10, 2, 3]).passed.tolist() == [False, True, True]


def test_a_maximum_passes_on_and_below_its_limit():
    assert MAXIMUM.applied(2, [1, 2, 2 + 1e-10]).passed.tolist() == [True, True, False]


def test_the_last_digit_of_arithmetic_fails_nothing():
    assert 0.1 + 0.2 > 0.3
    assert MAXIMUM.applied(0.3, 0.1 + 0.2).passed.item()
    assert MINIMUM.applied(0.1 + 0.2, 0.3).passed.item()


@pytest.mark.parametrize("criterion", [MINIMUM, MAXIMUM])
def test_nan_fails_on_either_side(criterion):
    assert criterion.applied([np.nan, 1], [1, np.nan]).passed.tolist() == [False, False]


def test_an_outcome_keeps_its_criterion_and_both_values():
    outcome = MINIMUM.applied(required=0.15, attained=0.4)
    assert outcome.criterion is MINIMUM
    assert judged(outcome) == (0.15, 0.4, True)


def test_subjects_are_written_under_these_names():
    assert list(Subject) == [
        "stability",
        "weather",
        "grain",
        "load_line",
        "hull_girder",
        "hold_mass",
        "flooding",
        "operating_limits",
    ]
