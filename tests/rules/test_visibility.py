"""The view from the bridge: SOLAS V/22."""

import math

from pytest import approx
from support.curves import declared, judged

from manualgen.rules import visibility

EYE = (20, 30)
BOW = 180


def test_two_ship_lengths_may_be_hidden_but_no_more_than_500_m():
    assert [visibility.most_hidden(length) for length in (100, 249, 250, 251)] == [200, 498, 500, 500]


def test_the_obstruction_that_hides_most_governs():
    # Over the forecastle the line of sight falls 20 m in 160, and meets the sea at x = 20 + 240.
    forecastle = (180, 10)
    assert visibility.hidden_distance(EYE, [forecastle], BOW) == approx(80)
    # Over the deck cargo it falls 6 m in 100, and meets the sea at x = 20 + 500.
    assert visibility.hidden_distance(EYE, [forecastle, (120, 24), (60, 12)], BOW) == approx(340)


def test_nothing_shows_past_an_obstruction_as_high_as_the_eye():
    assert visibility.hidden_distance(EYE, [(120, 30)], BOW) == math.inf
    assert visibility.hidden_distance(EYE, [(180, 10), (120, 31)], BOW) == math.inf


def test_sight_line_on_both_sides_of_its_limit():
    assert judged(visibility.sight_line(380, length_overall=190)) == (380, 380, True)
    assert judged(visibility.sight_line(380.1, length_overall=190)) == (380, 380.1, False)
    assert judged(visibility.sight_line(math.inf, length_overall=300)) == (500, math.inf, False)


def test_records():
    assert declared(visibility) == {
        "SIGHT_LINE": ("sight_line", "SOLAS V/22", "operating_limits", "m", "at most")
    }
