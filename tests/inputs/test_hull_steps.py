"""A poop and a flared forecastle are read as they are meant, however they are typed."""

from itertools import product

import pytest
from support.box import write_csv

from manualgen import load_ship
from manualgen.base.errors import InputError
from manualgen.documents.drawings.layout import reader_of
from manualgen.inputs.hull import typed_sections

SHIP = """format = 1
[ship]
name = "Steps"
keel_laid = 2020-01-01
length_bp = 60.0
breadth = 11.0
depth = 5.5
summer_draft = 4.2
lightship = { mass = 600.0, lcg = 27.0, vcg = 4.2 }
[hull]
sections = "hull.csv"
faired = false
"""
BULB = [(0, 0.1), (0.6, 0.4), (1.1, 1.5), (0.6, 2.8), (0.1, 4.2), (1.8, 8)]


def stations(gap=0, knuckle=False, sheer=0, camber=0):
    """`gap` is the length of each break. With `knuckle`, the forecastle has one more point, at the main deck."""
    fore = [(0, 0), (1.4, 0), (2.4, 0.5), (3, 1.5), (3.5, 4)]
    listed = [
        (-2, [(0, 3.8), (1.5, 3.9), (2.8, 4.3), (3.5, 5), (3.8, 5.5), (4, 7.8)]),
        (0, [(0, 3.3), (1.6, 3.5), (3.1, 4), (4, 4.8), (4.3, 5.5), (4.5, 7.8)]),
        (3, [(0, 0), (0.25, 0), (0.3, 2.3), (3.6, 3.4), (4.8, 5.5), (5, 7.8)]),
        (6, [(0, 0), (0.6, 0), (1.8, 1.3), (4.4, 2.8), (5.2, 5.5), (5.3, 7.8)]),
        (12, [(0, 0), (3, 0), (4.5, 0.6), (5.3, 1.8), (5.5, 5.5), (5.5, 7.8)]),
        (12 + gap, [(0, 0), (3, 0), (4.5, 0.6), (5.3, 1.8), (5.5, 4), (5.5, 5.5)]),
        *((x, [(0, 0), (4.5, 0), (5.2, 0.3), (5.5, 1), (5.5, 4), (5.5, 5.5)]) for x in range(18, 43, 6)),
        (48, [(0, 0), (3.4, 0), (4.4, 0.4), (4.9, 1.3), (5.2, 4), (5.3, 5.5)]),
        (54 - gap, [*fore, (4, 5.5)]),
        (54, [*fore, *[(4, 5.5)] * knuckle, (4.7, 7.8)]),
        (57, [(0, 0), (0.6, 0), (1.4, 0.6), (1.7, 1.6), (1.8, 4), *[(2.3, 5.5)] * knuckle, (3.4, 7.9)]),
        (60, BULB),
    ]
    for x, (*below, (y, z)) in listed:
        deck = round(z + sheer * ((x - 30) / 30) ** 2, 3)
        yield x, [*below, (y, deck), *[(y / 2, deck + 0.75 * camber), (0, deck + camber)] * bool(camber)]


def ship_of(folder, listed):
    write_csv(folder / "hull.csv", "xyz", [[x, *point] for x, points in listed for point in points])
    (folder / "ship.toml").write_text(SHIP, encoding="utf-8")
    return load_ship(folder)


def as_read(folder, listed):
    ship = ship_of(folder, listed)
    return [
        (each.x, [tuple(point) for point, place in zip(each.points, each.point_places) if place])
        for each in typed_sections(reader_of(ship), ship.description)[1]
    ]


@pytest.mark.parametrize(("is_closed", "way", "first"), list(product((False, True), (1, -1), (0, 1))))
def test_two_sections_at_one_x(tmp_path, is_closed, way, first):
    meant = [(x, points[first:] + [(0, points[-1][1])] * is_closed) for x, points in stations()]
    assert as_read(tmp_path, [(x, points[::way]) for x, points in meant]) == meant


@pytest.mark.parametrize(
    "pair",
    [
        ([(0, 0), (5, 0), (5, 6)], [(0, 3), (5, 3), (5, 6)]),
        ([(5, 0), (5, 8)], [(5, 0), (5, 6)]),
        ([(1, 0), (3, 2), (4, 4), (5, 8)], [(2, 0), (3, 2), (4, 4), (5, 6)]),
    ],
)
def test_a_step_in_the_keel_or_between_plain_sections(tmp_path, pair):
    meant = [(0, pair[0]), (30, pair[0]), (30, pair[1]), (60, pair[1])]
    assert as_read(tmp_path, meant) == meant


def test_no_mistyped_height_well_or_tunnel_splits_a_section(tmp_path):
    shapes = [
        [(0, 0), (5, 0), (5, 6), (4, 6), (4, 1), (1, 1), (1, 6), (0, 6)],
        [(0, 3), (2, 3.2), (1.5, 0), (5, 0), (5, 6)],
    ]
    for points, i, factor in product((BULB, dict(stations())[48]), range(6), (0.1, 10)):
        shapes.append([(y, z * factor if j == i else z) for j, (y, z) in enumerate(points)])
    assert len(as_read(tmp_path, enumerate(shapes))) == len(shapes)


@pytest.mark.parametrize(
    ("gap", "knuckle", "sheer", "camber"), list(product((0, 0.01, 1), (False, True), (0, 0.6), (0, 0.2)))
)
def test_a_flared_forecastle_is_no_slip(tmp_path, gap, knuckle, sheer, camber):
    assert ship_of(tmp_path, stations(gap, knuckle, sheer, camber)).hull


@pytest.mark.parametrize(
    ("station", "point"),
    [(12, (4, 55)), (12, (0.4, 5.5)), (12, (40, 5.5)), (13, (7.4, 7.8)), (13, (4.7, 78))],
)
def test_a_slip_at_a_break_is_still_named(tmp_path, station, point):
    listed = list(stations())
    listed[station][1][-1] = point
    with pytest.raises(InputError, match=f"row {6 * station + 7}: "):
        assert ship_of(tmp_path, listed).hull


def test_a_break_excuses_no_slip_at_the_bilge(tmp_path):
    listed = list(stations())
    listed[4][1][3] = (3.5, 1.8)
    with pytest.raises(InputError, match="row 29: "):
        assert ship_of(tmp_path, listed).hull


def test_the_height_expected_at_a_step_is_that_of_its_own_deck(tmp_path):
    listed = list(stations())
    listed[12][1][-1] = (4, 55)
    with pytest.raises(InputError, match=r"about 5\.50 m is expected"):
        assert ship_of(tmp_path, listed).hull
