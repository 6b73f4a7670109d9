"""Hulls as CAD programs export them. Unless a test says otherwise, she is a box of 100 by 20 by 10 m."""

import re

import numpy as np
import pytest
from pytest import approx
from support.box import Box
from support.files import SHARED, needs_shared, run, table
from support.meshes import box, box_quads, obj, panels, ply, skin, stl

from manualgen import load_ship
from manualgen.base.errors import InputError
from manualgen.geometry.body import UP

BOX = Box()
WHOLE = box()
OPEN = box(without=["top"])


def write(folder, content, line='mesh = "h"', particulars=None):
    (folder / "h").write_bytes(content)
    (folder / "ship.toml").write_text(f"{particulars or BOX.particulars()}[hull]\n{line}\n")
    return folder


def read(folder, content, *more, **others):
    """Her body, her notes and her warnings."""
    ship = load_ship(write(folder, content, *more, **others))
    return ship.hull.body, " ".join(ship.inputs.account.notes), " ".join(ship.inputs.account.warnings)


def refusal(folder, content, *more, **others):
    with pytest.raises(InputError) as error:
        read(folder, content, *more, **others)
    return str(error.value)


def cure_in(message):
    return re.search(r"mesh = \{.*?\}", message)[0]


def shuffled(*parts, turn=False):
    random = np.random.default_rng(1)
    triangles = random.permutation(np.concatenate(parts))
    return np.array([each[::-1] if turn and random.random() < 0.5 else each for each in triangles])


def shaken(triangles, by):
    return triangles + np.random.default_rng(2).uniform(-by, by, triangles.shape)


def strakes(stations=(0, 30, 70, 100), top=lambda x: 10, ends=(0, -1)):
    """The box without a deck, in panels that meet at z = 9."""
    return skin(
        [(x, [(-10, top(x)), (-10, 9), (-10, 0), (10, 0), (10, 9), (10, top(x))]) for x in stations], ends
    )


def without_panel(triangles, x, y, z):
    lows, highs = np.array([x, y, z]).T
    return triangles[~((triangles >= lows) & (triangles <= highs)).all(axis=(1, 2))]


SIDES_IN_THREE = [box(x=x, without=["aft", "fore", "top", "bottom"]) for x in ((0, 20), (20, 55), (55, 100))]
FIN = panels([(100, 0, 0), (102, 0, 0), (102, 0, 3), (100, 0, 3)])
SAME_BOX = {
    "obj": (obj(box_quads()), ""),
    "text ply": (ply(box_quads(), "ascii"), ""),
    "binary ply": (ply(WHOLE, "binary_little_endian"), ""),
    "big-endian ply": (ply(box_quads(), "binary_big_endian"), ""),
    "starboard half": (stl(box(y=(0, 10), without=["port"])), "mirrored"),
    "port half": (stl(box(y=(-10, 0), without=["starboard"])), "mirrored"),
    "closed half": (stl(box(y=(0, 10))), "mirrored"),
    "open half, a hair off": (stl(box(y=(0.001, 10), without=["port", "top"])), "mirrored.*deck was closed"),
    "two closed halves": (stl(box(y=(0, 10)), box(y=(-10, 0))), "united"),
    "open deck": (stl(OPEN), "deck was closed"),
    "open deck, inward": (stl(OPEN[:, ::-1]), r"deck was closed[^;]*$"),
    "a deck face missing": (stl(WHOLE[:-1]), "deck was closed"),
    "every face loose": (stl(shaken(WHOLE, 0.0005)), "mm were welded"),
    "T-junctions": (stl(box(without=["port", "starboard"]), *SIDES_IN_THREE), "T-junctions"),
    "T-junctions with gaps": (
        stl(shaken(np.concatenate([box(without=["port", "starboard", "top"]), *SIDES_IN_THREE]), 0.0005)),
        "T-junctions.*deck",
    ),
    "mixed winding": (stl(shuffled(WHOLE, turn=True)), "turned"),
    "repeated faces": (stl(WHOLE, WHOLE[:3], WHOLE[5:6, ::-1]), "repeated"),
    "two-sided faces": (stl(np.stack([OPEN, OPEN[:, ::-1]], axis=1).reshape(-1, 3, 3)), "repeated"),
    "a face with no area": (stl(WHOLE, [[(0, -10, 0), (50, -10, 0), (100, -10, 0)]]), "no area"),
    "a fin": (stl(shuffled(WHOLE, FIN, FIN[:, ::-1])), "left out|dropped"),
    "twice over": (stl(WHOLE, WHOLE), "inside another"),
    "a shell inside": (stl(WHOLE, box(x=(20, 40), y=(-5, 5), z=(1, 8))), "inside another"),
    "an inward shell inside": (stl(WHOLE, box(x=(20, 40), y=(-5, 5), z=(1, 8))[:, ::-1]), "inside another"),
    "a shell inside, at one end": (stl(WHOLE, box(x=(0, 40))), "inside another"),
    "overlapping": (stl(box(x=(0, 60)), box(x=(40, 100))), "4,000.0 m3"),
    "touching": (stl(box(x=(0, 60)), box(x=(60, 100))), "united"),
    "touching, in no order": (stl(shuffled(box(x=(0, 60)), box(x=(60, 100)), turn=True)), "."),
    "a bulkhead": (stl(box(x=(0, 60)), box(x=(60, 100), without=["aft"])), "inner walls"),
}


@pytest.mark.parametrize("name", SAME_BOX)
def test_every_export_of_the_box_is_the_box(tmp_path, name):
    content, note = SAME_BOX[name]
    body, notes, warnings = read(tmp_path, content)
    wet = body.under(UP, 4)
    assert (body.volume, wet.volume[0], wet.inertia_y[0]) == approx((20000, 8000, 100 * 20**3 / 12), rel=2e-4)
    assert body.centre == approx([50, 0, 5], abs=0.002)
    assert re.search(note, notes) if note else not notes
    assert not warnings


def test_a_command_says_what_was_done(tmp_path):
    ship = write(tmp_path, stl(box(y=(0, 10), without=["port", "top"])))
    assert "mirrored" in run("table", ship, "hydrostatics", "--draft=4").stderr
    assert table(ship, "cross-curves", draft=5, heel=40)[0]["kn"] == approx(float(BOX.kn(5, 40)), abs=0.001)


@pytest.mark.parametrize(
    ("parts", "volume"),
    [
        ([WHOLE, box(x=(20, 40), y=(-5, 5), z=(8, 12))], 20400),
        ([OPEN, box(x=(20, 40), y=(-5, 5), z=(8, 12))], 20400),
        ([WHOLE, box(x=(20, 40), y=(-5, 5), z=(10, 12), without=["bottom"])], 20400),
        ([shuffled(WHOLE, box(x=(90, 100), z=(10, 12)))], 20400),
        ([box(y=(0, 10)), box(x=(20, 40), y=(0, 5), z=(8, 12))], 20400),
        ([box(y=(-10, -4)), box(y=(4, 10))[:, ::-1]], 12000),
        # Sheer that rises 2 m over the 30 m at each end.
        ([strakes(top=lambda x: 12 if x in (0, 100) else 10)], 20000 + 2 * 30 * 20),
    ],
    ids=["trunk", "trunk, no deck", "deckhouse", "forecastle", "half trunk", "two hulls", "sheer"],
)
def test_each_part_counts_once(tmp_path, parts, volume):
    assert read(tmp_path, stl(*parts))[0].volume == approx(volume)


def test_a_hatch_in_a_cambered_deck_is_closed_without_the_camber(tmp_path):
    ring = [(0, 10.5), (-5, 10.25), (-10, 10), (-10, 0), (10, 0), (10, 10), (5, 10.25), (0, 10.5)]
    hull = skin([(x, ring) for x in (0, 30, 70, 100)])
    body, _, _ = read(tmp_path, stl(without_panel(hull, (30, 70), (-5, 5), (10, 11))))
    assert body.volume == approx(20000 + 100 * 20 * 0.5 / 2 - 40 * 10 * 0.25 / 2)


def test_a_concave_face(tmp_path):
    profile = [(0, 12), (0, 0), (100, 0), (100, 10), (20, 10), (20, 12)]
    port, starboard = ([(x, y, z) for x, z in profile] for y in (-10, 10))
    round_about = [(port[i - 1], starboard[i - 1], starboard[i], port[i]) for i in range(6)]
    assert read(tmp_path, obj([port, starboard[::-1], *round_about]))[0].volume == approx(20800)


def test_a_deck_that_is_added_off_the_depth_is_doubted(tmp_path):
    assert "bulwark" in read(tmp_path, stl(box(z=(0, 11), without=["top"])))[2]
    assert "no plating is missing" in read(tmp_path, stl(box(z=(0, 9), without=["top"])))[2]


@pytest.mark.parametrize(
    ("triangles", "place"),
    [
        (box(without=["bottom"]), "x 0.000 to 100.000, y -10.000 to 10.000, z 0.000 to 0.000"),
        (box(without=["fore"]), "x 100.000 to 100.000"),
        (box(without=["fore", "top"]), "z 0.000 to 10.000"),
        (WHOLE[1:], "x 0.000 to 0.000"),
        (box(y=(0, 10), without=["port", "bottom"]), "y 0.000 to 10.000, z 0.000 to 0.000"),
        (without_panel(strakes(), (30, 70), (10, 10), (9, 10)), "z 9.000 to 10.000"),
        (without_panel(strakes(), (30, 70), (-10, 10), (9, 10)), "z 9.000 to 10.000"),
        (without_panel(strakes(), (30, 70), (10, 10), (0, 9)), "x 30.000 to 70.000, y 10.000 to 10.000"),
        (box(z=(0, 7), without=["top"]).tolist() + box(x=(0, 5), z=(8, 10)).tolist(), "z 7.000 to 7.000"),
        (WHOLE.tolist() + box(z=(10, 11), without=["top", "bottom"]).tolist(), "z 11.000 to 11.000"),
    ],
    ids=[
        "bottom",
        "bow",
        "bow and deck",
        "half the transom",
        "half",
        "notch",
        "notches",
        "side",
        "wet",
        "bulwark",
    ],
)
def test_a_hole_is_refused_with_its_place(tmp_path, triangles, place):
    message = refusal(tmp_path, stl(np.array(triangles)))
    assert "holes" in message and place in message and "mesh = {" not in message


def test_a_surface_that_passes_through_itself_is_refused(tmp_path):
    ring = [(-10, 0), (10, 0), (10, 10), (-5, 10), (-5, 3), (5, 3), (5, 8), (-10, 8), (-10, 0)]
    assert "passes through itself" in refusal(tmp_path, stl(skin([(0, ring), (100, ring)])))


@pytest.mark.parametrize(
    ("triangles", "setting"),
    [
        (box(without=["aft"]), "close_transom = true"),
        (box(without=["aft", "top"]), "close_transom = true"),
        (box(y=(0, 10), without=["aft", "top", "port"]), "close_transom = true"),
        (np.concatenate([box(without=["bottom"]), box(z=(-0.012, 5))[8:10]]), 'weld = "0.02 m"'),
        (WHOLE * 1000, 'units = "mm"'),
        (WHOLE / 0.0254, 'units = "in"'),
        (box(y=(0, 10), without=["port", "top"]) / 0.3048, 'units = "ft"'),
        (WHOLE / 40, "scale = 40"),
        (WHOLE - [0, 0, 8], "keel = -8"),
        (WHOLE - [50, 0, 0], "aft_perpendicular = -50"),
        (WHOLE + np.array([0, 10, 0]), "centreline = 10"),
        (WHOLE + np.array([0, 1, 0]), "centreline = 1"),
        (OPEN[..., [0, 2, 1]], 'up = "y"'),
        (WHOLE[..., [1, 0, 2]], 'forward = "y"'),
        ((OPEN[..., [1, 2, 0]] + [3, -8, 500]) * 1000, 'forward = "z"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cure_that_is_offered_works(tmp_path, triangles, setting):
    cure = cure_in(refusal(tmp_path, stl(triangles)))
    assert setting in cure
    body, _, warnings = read(tmp_path, stl(triangles), cure)
    assert body.volume == approx(20000, rel=0.002)
    assert body.centre == approx([50, 0, 5], abs=0.01)
    assert not warnings


# Her bottom rises to 7 m over the 30 m at the stern.
OVERHANG = skin(
    [(x, [(-10, 10), (-10, z), (10, z), (10, 10), (-10, 10)]) for x, z in ((0, 7), (30, 0), (100, 0))]
)
WEDGE = skin([(x, [(-10, 10), (0, 0), (10, 10), (-10, 10)]) for x in (0, 100)])


@pytest.mark.parametrize(
    ("triangles", "doubt", "centre"),
    [
        (OVERHANG * [-1, 1, 1] + [100, 0, 0], "back to front", (0, (20000 * 50 - 2100 * 10) / 17900)),
        (WEDGE * [1, 1, -1] + [0, 0, 10], "upside down", (2, 20 / 3)),
        (WHOLE + np.array([0, 0, 1.5]), "keel = 1.5", (2, 5)),
        (WHOLE * 0.9, "18.000 m wide", (0, 50)),
        (WHOLE + np.array([8, 0, 0]), "the stem is 108.00 m", (0, 50)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_hull_that_nearly_fits_is_doubted_with_a_cure(tmp_path, triangles, doubt, centre):
    warnings = read(tmp_path, stl(triangles))[2]
    assert doubt in warnings
    body, _, warnings = read(tmp_path, stl(triangles), cure_in(warnings))
    assert body.centre[centre[0]] == approx(centre[1], abs=0.001)
    assert not warnings


@pytest.mark.parametrize(
    ("name", "content", "key", "message"),
    [
        ("h.gf", b"Test\nL:60\n*\nHULL\n2\n-196.85,4\n0,0\n", "sections", "GHS geometry file"),
        ("h.igs", b"x", "mesh", "an IGES file"),
        ("h.stl", b"ISO-10303-21;\nHEADER;", "mesh", "a STEP file"),
        ("h.3DM", b"\0\1\2", "offsets", "Rhino"),
        ("h.stl", stl(WHOLE), "sections", 'Name it as "mesh"'),
        ("h.obj", b"v 0 0 0\nv 1 0\nv 1 1 1\nf 1 2 3\n", "mesh", "a vertex needs three numbers"),
        ("h.obj", b"v 0 0 0\nf 1 2 3\n", "mesh", "cut short or damaged"),
        ("h.obj", b"v 0 0 0\nsurf 0 1 0 1 1\n", "mesh", "NURBS"),
        ("h.ply", ply(WHOLE, "binary_little_endian")[:-9], "mesh", "cut short or damaged"),
        ("h.ply", b"ply\nformat ascii 1.0\n", "mesh", "cut short or damaged"),
        ("h.stl", b"", "mesh", "STL, OBJ or PLY"),
        ("h.stl", stl(WHOLE * 0), "mesh", "No scale"),
        ("h.stl", stl(box(y=(-2, 2), z=(0, 1))), "mesh", "No scale"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_not_read_is_named_for_what_it_is(tmp_path, name, content, key, message):
    (tmp_path / name).write_bytes(content)
    assert message in refusal(tmp_path, b"", f'{key} = "{name}"')


@needs_shared
@pytest.mark.parametrize(
    ("name", "ship", "draft", "settings", "volume", "within"),
    [
        (
            "kcs.obj",
            Box(230, 32.2, 19),
            10.8,
            'scale = 31.5994, keel = -0.34178, forward = "-x", x_origin = "midship"',
            52030,
            0.001,
        ),
        (
            "wigley.stl",
            Box(100, 10, 10.25),
            6.25,
            'scale = 100, keel = -0.0625, x_origin = "midship"',
            4 / 9 * 6250,
            0.004,
        ),
    ],
)
def test_real_hulls_by_their_settings_and_by_those_offered(
    tmp_path, name, ship, draft, settings, volume, within
):
    content, particulars = (SHARED / "hulls" / name).read_bytes(), ship.particulars(summer=draft)
    offered = cure_in(refusal(tmp_path, content, particulars=particulars))
    for line in (f'mesh = {{ file = "h", {settings} }}', offered):
        body, _, _ = read(tmp_path, content, line, particulars)
        assert body.under(UP, draft).volume[0] == approx(volume, rel=within)
