"""The flooding limits are held to the direct calculation, which floats the whole mesh and shares no search with them."""

import numpy as np
import pytest
from pytest import approx
from support.bulker import BOX, HOLDS, LIGHTSHIP, bulker
from support.files import BULK_CARRIER, edit, example_ship, run, table

import manualgen

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PIPES = "".join(
    f'[[openings]]\nname = "Air pipe {x}"\nx = {x}\ny = 8\nz = 14.8\nweathertight = true\n'
    for x in (2, 80, 158)
)
STABILITY = ("afloat", "openings", "flooded_heel", "flooded_gm", "range", "residual_gz", "flooded_area")


def failed_when_flooded(ship, weights):
    """The holds whose flooding fails a criterion of stability."""
    results = (manualgen.assess(ship, {"weights": weights}, flood=hold).to_dict() for hold in HOLDS)
    return [
        hold
        for hold, result in zip(HOLDS, results)
        if not all(each["passed"] for name, each in result["criteria"].items() if name in STABILITY)
    ]


def one_weight(row, kg):
    """The weight that brings the box to a row's displacement and trim, at this KG."""
    displacement = row["displacement"]
    mass = displacement - LIGHTSHIP
    lcg = 80 - row["trim"] * BOX.length / (12 * row["draft"]) * displacement / mass
    return [{"name": "w", "mass": mass, "lcg": lcg, "vcg": (kg * displacement - 7 * LIGHTSHIP) / mass}]


def test_a_box_passes_at_each_limit_and_fails_five_centimetres_higher(tmp_path):
    folder = bulker(tmp_path, more=PIPES)
    ship = manualgen.load_ship(folder)
    rows = table(folder, "flooding-limits", trim="0,1.5", draft="4,8.5")
    assert len({row["governed_by"] for row in rows}) > 1
    for row in rows:
        assert failed_when_flooded(ship, one_weight(row, row["max_kg"])) == []
        assert row["hold"] in failed_when_flooded(ship, one_weight(row, row["max_kg"] + 0.05))


def test_the_limit_of_a_wall_sided_box_by_its_closed_form(tmp_path):
    # The middle hold alone, from the keel up and amidships, so that she sinks level as a shorter box.
    outline = "points = [[0, 0], [13, 0], [13, 14], [0, 14]]"
    hold = f'[[holds]]\nname = "M"\nsections = [{{ x = 60, {outline} }}, {{ x = 100, {outline} }}]\n'
    folder = bulker(tmp_path, without=("holds", "hold_mass"), more=hold)
    (row,) = table(folder, "flooding-limits", trim=0, draft=5)
    draft, cosine = 5 * 160 / (160 - 0.95 * 40), np.cos(np.radians(20))
    bm = BOX.km(draft) - draft / 2
    # The area under GZ = (GM + BM tan² / 2) sin, up to 20 degrees, must be 0.0175 m rad.
    gm = (0.0175 - bm / 2 * (1 / cosine + cosine - 2)) / (1 - cosine)
    assert (row["governed_by"], row["max_kg"]) == (
        "flooded_area",
        approx(BOX.km(draft) - gm - 0.02, abs=0.002),
    )


def test_no_kg_will_do_where_an_opening_goes_under(tmp_path):
    (row,) = table(bulker(tmp_path, more=PIPES), "flooding-limits", trim=0, draft=11)
    assert (row["max_kg"], row["governed_by"]) == (None, "openings")


def test_it_joins_the_envelope_only_where_the_rule_applies(tmp_path):
    folder = bulker(tmp_path, without=("min_gm", "windage"), more=PIPES)
    (flooded,) = table(folder, "flooding-limits", trim=0, draft=6)
    (row,) = table(folder, "kg-limits", draft=6)
    assert (row["max_kg"], row["flooding"], row["governed_by"]) == (
        flooded["max_kg"],
        flooded["max_kg"],
        "flooding",
    )
    edit(folder / "ship.toml", "bulk_carrier", "general_cargo")
    (row,) = table(folder, "kg-limits", draft=6)
    assert "flooding" not in row
    assert row["max_kg"] > flooded["max_kg"]


def test_what_the_limits_leave_out_is_said(tmp_path):
    assert (
        "shall not be used" in run("table", bulker(tmp_path / "a"), "kg-limits", "--draft=9:10.5:0.25").stderr
    )
    assert "do NOT include" in run("table", bulker(tmp_path / "b", without=("hull",)), "kg-limits").stderr


def as_an_officer_reads(rows, trim, draft):
    """Linear in draft, the lower of the two trims, and nothing beside a dash or beyond the table."""
    trims = sorted({row["trim"] for row in rows})
    limits = []
    for each in (max(t for t in trims if t <= trim), min(t for t in trims if t >= trim)):
        at_trim = [row for row in rows if row["trim"] == each]
        drafts, values = zip(*((row["draft"], row["max_kg"] or np.nan) for row in at_trim))
        limits.append(np.interp(draft, drafts, values, left=np.nan, right=np.nan))
    return np.min(limits)


def test_loadings_within_the_printed_limits_never_fail_the_direct_calculation():
    ship = example_ship(BULK_CARRIER)
    rows = manualgen.make_table(ship, "kg-limits").rows()
    light = ship.particulars.lightship
    random = np.random.default_rng(17)
    tried = 0
    while tried < 24:
        trim, draft = random.uniform(-1, 3), 10.7 - 7 * random.random() ** 2
        # Half of them are right at the limit, as it would be written down.
        kg = np.floor(100 * as_an_officer_reads(rows, trim, draft)) / 100 - (tried % 2) * random.uniform(0, 3)
        if np.isnan(kg):
            continue
        tried += 1
        displacement, lcb = ship.hydrostatics.read(trim, np.array([draft]), ["displacement", "lcb"])[0]
        loaded = [hold for hold in ship.holds if random.random() < 0.6]
        weights = [
            {"name": "ore", "hold": hold.name, "mass": 200, "lcg": sum(hold.extent) / 2, "vcg": 3}
            for hold in loaded
        ]
        mass = displacement - light.mass - 200 * len(loaded)
        centre = {
            axis: (
                whole * displacement - light.mass * getattr(light, axis) - sum(200 * w[axis] for w in weights)
            )
            / mass
            for axis, whole in (("lcg", lcb), ("vcg", kg))
        }
        result = manualgen.assess(
            ship, {"weights": [*weights, {"name": "rest", "mass": mass, **centre}]}
        ).to_dict()
        assert (result["trim"], result["kg_fluid"]) == approx((trim, kg), abs=0.005)
        of_stability = {
            name: each["passed"]
            for name, each in result["criteria"].items()
            if name.split()[0]
            in (
                *STABILITY,
                "gm",
                "area_30",
                "area_40",
                "area_30_40",
                "gz_30",
                "gz_max_angle",
                "weather",
                "steady_heel",
            )
        }
        assert len(of_stability) >= 7 + 5 * 6
        assert [name for name, passed in of_stability.items() if not passed] == []


def test_a_loading_that_passes_only_at_its_fresh_water_draft_does_not_pass():
    # Her flooding limit rises with draft here, so it is lower once she has risen in the sea.
    ship = example_ship(BULK_CARRIER)
    light = ship.particulars.lightship
    in_sea_water, lcb = ship.hydrostatics.read(0, np.array([9.25]), ["displacement", "lcb"])[0]
    displacement = in_sea_water / 1.025
    mass = displacement - light.mass
    lcg, vcg = (
        (whole * displacement - light.mass * own) / mass
        for whole, own in ((lcb, light.lcg), (12.1, light.vcg))
    )
    loading = {"weights": [{"name": "Cargo", "mass": mass, "lcg": lcg, "vcg": vcg, "aft": 30, "fore": 166}]}
    in_fresh_water = loading | {"water_density": 1.0}
    assert manualgen.assess(ship, in_fresh_water, flood="No.3").to_dict()["criteria"]["flooded_gm"]["passed"]
    for each in (loading, in_fresh_water):
        assert not manualgen.assess(ship, each).to_dict()["criteria"]["flooded_gm No.3"]["passed"]
