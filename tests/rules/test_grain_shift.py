"""How grain is assumed to settle and shift: International Grain Code, Part B."""

import itertools

import numpy as np
from pytest import approx
from support.curves import tan

from manualgen.geometry.body import Body
from manualgen.rules import grain_shift


def box_hold(length, breadth, height, centre=0.0):
    corners = itertools.product((0, length), (centre - breadth / 2, centre + breadth / 2), (0, height))
    sides = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
    return Body(np.array(list(corners), float), np.vstack([sides[:, [0, 1, 2]], sides[:, [0, 2, 3]]]))


def test_the_angles_of_the_surface():
    assert (grain_shift.FILLED_ANGLE, grain_shift.SLACK_ANGLE, grain_shift.REPOSE) == (15, 25, 30)


def test_a_30_degree_slope_typed_to_the_centimetre_still_trims_itself():
    # 10 m across, it rises 5.7735 m. Typed as 5.77 m it slopes at 29.985 degrees; 5.76 m is a flatter slope.
    assert 5.76 / 10 < tan(grain_shift.SELF_TRIMMING) < 5.77 / 10


def test_the_heeling_moment_with_each_factor():
    factors = (
        grain_shift.FACTOR_FILLED,
        grain_shift.FACTOR_VOIDS_ALLOWED_FOR,
        grain_shift.FACTOR_PARTLY_FILLED,
    )
    assert [grain_shift.heeling_moment(1250, factor, 1.25) for factor in factors] == approx(
        [1000, 1060, 1120]
    )


def test_each_entry_of_the_table_of_standard_void_depths():
    table = {0.5: 570, 1.0: 530, 1.5: 500, 2.0: 480, 2.5: 450, 3.0: 440, 3.5: 430, 4.0: 430}
    table |= {4.5: 430, 5.0: 430, 5.5: 450, 6.0: 470, 6.5: 490, 7.0: 520, 7.5: 550, 8.0: 590}
    assert {distance: 1000 * grain_shift.standard_void_depth(distance) for distance in table} == approx(table)


def test_the_table_is_read_linearly_and_grows_by_80_mm_a_metre_beyond_8_m():
    depths = [grain_shift.standard_void_depth(distance) for distance in (0.2, 0.75, 7.75, 8.5, 11)]
    assert depths == approx([0.570, 0.550, 0.570, 0.630, 0.830])


def test_the_textbook_voids():
    assert grain_shift.void_depth(9.1, girder_depth=0.8) == approx(0.828)
    assert grain_shift.void_depth(4.9, girder_depth=0.8) == approx(0.580)


def test_a_void_is_at_least_100_mm_deep():
    # 430 + 0.75 (164 - 600) = 103 mm, and 430 + 0.75 (156 - 600) = 97 mm.
    assert grain_shift.void_depth(4, girder_depth=0.164) == approx(0.103)
    assert grain_shift.void_depth(4, girder_depth=0.156) == approx(0.100)


def test_a_corner_takes_the_greater_distance_and_the_lesser_depth():
    assert grain_shift.corner_void_basis(6, 4, beam_depth=0.9, girder_depth=0.7) == (6, 0.7)
    assert grain_shift.corner_void_basis(3, 4, beam_depth=0.5, girder_depth=0.7) == (4, 0.5)


def test_the_hatchway_void_is_150_mm_and_that_of_the_cover():
    assert [grain_shift.hatchway_void_depth(cover) for cover in (0, 0.4)] == approx([0.15, 0.55])


def test_slopes_must_roof_half_the_breadth_outside_the_hatch():
    assert grain_shift.sloped_boundaries_suffice(8, hold_breadth=30, hatch_breadth=14)
    assert not grain_shift.sloped_boundaries_suffice(7.999, hold_breadth=30, hatch_breadth=14)


def test_untrimmed_grain_falls_at_30_degrees_from_the_end_beam_and_round_its_corners():
    # 4 m from the hatch end, and 3 m outboard of its side, is 5 m from its corner.
    heights = grain_shift.untrimmed_surface(
        np.array([-10, -7, 0, 7, 10]), 4, hatch_breadth=14, beam_bottom=15
    )
    assert heights == approx(15 - np.array([5, 4, 4, 4, 5]) / np.sqrt(3))


def test_a_division_in_a_filled_hold_must_reach_0_6_m_under_the_surface_and_the_low_side_girders():
    assert grain_shift.filled_division_reach(12.6, []) == approx(12)
    assert grain_shift.filled_division_reach(12.6, [13]) == approx(12)
    assert grain_shift.filled_division_reach(12.6, [12.4, 12.1]) == approx(11.5)


def test_slack_moments_of_a_box_hold():
    # Half full, the surface spans the hold: l b^3 tan(25) / 12 = 6,217.4 m4.
    # 400 m3 of grain, or of void, makes a wedge of 20 m2 in section, with its centre a third of its breadth from the side.
    wedge = 400 * (10 - np.sqrt(2 * 20 / tan(25)) / 3)
    moments = grain_shift.slack_moment(box_hold(20, 20, 20), np.array([400, 4000, 7600.0]))
    assert moments == approx([wedge, 20 * 20**3 * tan(25) / 12, wedge], rel=1e-8)
    assert moments[1] == approx(6217.4, abs=0.05)


def test_an_empty_or_a_full_space_has_no_slack_moment():
    moments = grain_shift.slack_moment(box_hold(20, 20, 20), np.array([-1, 0, 8000, 8001.0]))
    assert moments == approx([0, 0, 0, 0], abs=1e-6)


def test_the_published_moments_of_a_small_box_hold():
    # They are for 0.979 of the moulded volume, and include 1.12.
    moments = grain_shift.slack_moment(box_hold(8.14, 13.2, 10.8), 8.14 * 13.2 * np.array([0.5, 2, 5, 9]))
    assert 0.979 * 1.12 * moments == approx([284.4, 719.6, 798.0, 687.2], rel=0.002)


def test_a_space_off_the_centreline_counts_only_the_shift():
    half_hold, volume = box_hold(20, 10, 20, centre=5), np.array([2000.0])
    assert grain_shift.slack_moment(half_hold, volume, 5 * volume) == approx([20 * 10**3 * tan(25) / 12])


def test_a_division_counts_an_eighth_of_the_breadth_inside_its_edges():
    assert grain_shift.division_levels(bottom=2, top=14, hold_breadth=24) == (5, 11)


def test_a_short_division_loses_two_sevenths_of_the_distance_to_the_side():
    # One within a millimetre of the hold's length is whole.
    by_length = {20: 20, 19.999: 19.999, 19.99895: 15.99895, 12: 8, 3: 0}
    found = {length: grain_shift.effective_length(length, 20, greater_distance=14) for length in by_length}
    assert found == approx(by_length)


def test_upright_sides_must_be_within_a_twentieth_of_the_breadth_from_the_hatch():
    assert [grain_shift.upright_sides_suffice(20, hatch) for hatch in (20, 18, 17.99)] == [True, True, False]
