"""Free surfaces in tanks: 2008 IS Code, Part B, 3.1."""

import pytest

from manualgen.rules import free_surface
from manualgen.rules.free_surface import Surface, free_surface_moments
from manualgen.ship.groups import Group


def tank(contents, pair, percent, greatest, actual=7.0, varies=False, small=False):
    return Surface(contents, pair, percent, actual, greatest, varies, small)


def test_a_tank_is_small_under_a_centimetre_at_30_degrees():
    assert free_surface.SMALL_TANK_HEEL == 30
    assert free_surface.is_small(moment_at_30=49.9, least_displacement=5000)
    assert not free_surface.is_small(moment_at_30=50, least_displacement=5000)


@pytest.mark.parametrize(("percent", "moment"), [(50, 7), (97.999, 7), (98 - 1e-13, 0), (98, 0), (100, 0)])
def test_ballast_under_98_percent_counts_with_its_actual_moment(percent, moment):
    assert free_surface_moments([tank(Group.BALLAST, "1", percent, greatest=100)]) == [moment]


def test_a_level_that_varies_counts_with_the_greatest_moment_even_when_full():
    tanks = [tank(Group.BALLAST, "1", percent, greatest=100, varies=True) for percent in (50, 100)]
    assert free_surface_moments(tanks) == [100, 100]


@pytest.mark.parametrize(("centreline", "moments"), [(119, [60, 60, 0]), (121, [0, 0, 121])])
def test_the_worst_pair_or_centreline_tank_of_a_consumable_counts_when_full(centreline, moments):
    wing = tank(Group.FUEL, "wings", 98, greatest=60)
    assert free_surface_moments([wing, wing, tank(Group.FUEL, "centre", 98, centreline)]) == moments


def test_each_consumable_has_its_own_worst_pair():
    liquids = [Group.FUEL, Group.DIESEL, Group.LUBE_OIL, Group.FRESH_WATER, Group.OTHER_LIQUID, Group.BALLAST]
    tanks = [tank(contents, "1", 100, greatest) for contents, greatest in zip(liquids, [6, 5, 4, 3, 2, 1])]
    assert free_surface_moments(tanks) == [6, 5, 4, 3, 0, 0]


def test_a_slack_consumable_counts_with_its_greatest_moment_beside_the_worst_pair():
    tanks = [tank(Group.FUEL, "1", 98, greatest=100), tank(Group.FUEL, "2", 97, greatest=40)]
    assert free_surface_moments(tanks) == [100, 40]


def test_a_small_tank_never_counts_and_does_not_stand_in_for_the_worst_pair():
    small = tank(Group.FUEL, "1", 50, greatest=100, varies=True, small=True)
    assert free_surface_moments([small, tank(Group.FUEL, "2", 98, greatest=40)]) == [0, 40]
