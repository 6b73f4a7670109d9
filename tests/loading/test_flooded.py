"""The box with a hold flooded, against closed forms. The commands are tried in test_flooding.py.

With the middle hold flooded she is a shorter box: 81 m long if the hold is empty, and 82 m if it is loaded.
"""

import math

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from pytest import approx
from support.barge import BOX, HOLDS, bonjean, hold, hydrostatics, with_tables

from manualgen.base.errors import InputError
from manualgen.inputs.toml_file import validated
from manualgen.loading.flooded import floodable, flooded
from manualgen.loading.full_assessment import assess
from manualgen.ship.condition import Condition

G = 9.81
HEELS = np.array([*range(31), *range(32, 61, 2)])
BOX_HOLDS = "".join(hold(name, *ends) for name, ends in HOLDS.items())
FITTINGS = """
[hull]
sections = "hull.csv"
[[openings]]
name = "Door"
x = 50
y = 10
z = 6
[[openings]]
name = "Vent"
x = 50
y = 9
z = 9
[[tanks]]
name = "Ballast hold"
contents = "ballast"
hold = "Mid"
"""


def box(folder, holds=BOX_HOLDS, **tables):
    """Her intact tables are given, as finding them from the hull would take most of the time."""
    corners = "".join(f"{x},{y},{z}\n" for x in (0, 100) for y, z in ((0, 0), (10, 0), (10, 10), (0, 10)))
    (folder / "hull.csv").write_text("x,y,z\n" + corners)
    heels = [10, 20, 30, 40, 50]
    kn = [f"{BOX.displacement(d)},{heel},{BOX.kn(d, heel)}\n" for d in (1, 5, 9.9) for heel in heels]
    usual = {
        "hydrostatics": hydrostatics(),
        "cross_curves": "displacement,heel,kn\n" + "".join(kn),
        "bonjean": bonjean(),
        "lightship_distribution": "aft,fore,mass\n0,100,4100",
    }
    return with_tables(
        folder, "flooding_angles = 90\ndeck_edge_angles = 30\n" + FITTINGS + holds, **usual | tables
    )


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    limits = "case,x,hogging,sagging,shear_positive,shear_negative\n" + "".join(
        f"{case},{x},{bending},{bending},2e4,2e4\n"
        for case, bending in (("sea", 2e5), ("flooded", 3e5))
        for x in (0, 100)
    )
    return box(tmp_path_factory.mktemp("box"), strength_limits=limits)


def intact(ship, **condition):
    return assess(ship, "trial", validated(Condition, condition, ship.file, ship.context))


def evenly(mass, vcg=5, **more):
    """The weights of a condition: one, along the whole length. The lightship is 4,100 t at a VCG of 5 m."""
    return [{"name": "w", "mass": mass, "lcg": 50, "vcg": vcg, "aft": 0, "fore": 100, **more}]


def ore(hold, mass, **more):
    return {"hold": hold, "mass": mass, "stowage_factor": 0.4, "grain": False, **more}


def listed(mass, heel):
    """Weights that heel her to port with the empty middle hold flooded, by the exact KN of a box."""
    displacement = 4100 + mass
    gz = BOX.kn(displacement / (1.025 * 20 * 81), heel) - 5 * math.sin(math.radians(heel))
    return evenly(mass, tcg=-float(gz) / math.cos(math.radians(heel)) * displacement / mass)


@pytest.fixture(scope="module")
def amidships(ship):
    """Conditions with the middle hold flooded, by name. They are worked together, as the manual does it."""
    conditions = {
        "slack": {"weights": evenly(1025, fsm=2050)},
        "ore": {"cargo": [ore("Mid", 1025)]},
        "porous": {"cargo": [ore("Aft", 900), ore("Mid", 1025, permeability=0.5), ore("Fore", 900)]},
        "deep ore": {"cargo": [ore("Mid", 5125)]},
        "ballast": {"weights": evenly(1025), "tanks": [{"tank": "Ballast hold", "percent": 50}]},
        "fresh": {"weights": evenly(1025), "water_density": 1.0},
        "listed": {"weights": listed(4100, 5)},
        "deck just dry": {"weights": listed(10_000, 8)},
        "deck just wet": {"weights": listed(10_000, 9)},
    }
    results = [intact(ship, **condition) for condition in conditions.values()]
    return dict(zip(conditions, flooded(ship, results, "Mid"), strict=True))


def checks(case):
    return {check.name: check for check in case.checks}


def bending_amidships(case):
    return np.interp(50, case.girder.x, case.girder.bending)


@pytest.mark.parametrize(
    ("name", "permeability", "draft", "kg"),
    [
        # The free surface raises G by 2,050 / 5,125 m.
        ("slack", 0.95, 250 / 81, 5.4),
        # The ore stands 1.025 m deep.
        ("ore", 0.9, 250 / 82, (4100 * 5 + 1025 * 0.5125) / 5125),
        # The ballast runs out, and its free surface goes with it.
        ("ballast", 0.95, 250 / 81, 5),
        ("fresh", 0.95, 1.025 * 250 / 81, 5),
    ],
)
def test_draft_gm_and_gz_are_those_of_a_shorter_box(amidships, name, permeability, draft, kg):
    case = amidships[name]
    assert (case.hold, case.permeability, case.displacement) == ("Mid", permeability, approx(5125))
    assert (case.draft_aft, case.draft_fore, case.gm) == approx((draft, draft, BOX.km(draft) - kg), rel=1e-4)
    assert case.gz == approx(BOX.kn(draft, HEELS) - kg * np.sin(np.radians(HEELS)), abs=6e-4)


def test_she_heels_toward_her_list(amidships):
    case, draft, heel = amidships["listed"], 400 / 81, math.radians(5)
    assert case.residual.heel == approx(5, abs=0.001)
    # While she is wall-sided, the waterline turns about the centreline.
    assert (case.draft_aft, case.draft_fore) == approx((draft, draft), rel=1e-4)
    door = (6 - draft) * math.cos(heel) - 10 * math.sin(heel)
    vent = (9 - draft) * math.cos(heel) - 9 * math.sin(heel)
    assert case.opening_heights[:2] == approx((door, vent), abs=5e-4)
    assert checks(case)["openings"].attained == approx(door, abs=5e-4)
    assert case.flooding_angle == approx(math.degrees(math.atan((6 - draft) / 10)), abs=0.001)
    assert checks(case)["range"].attained == approx(case.flooding_angle - 5, abs=0.001)


def test_she_may_heel_further_while_the_deck_is_dry(amidships):
    # At a draft of 8.49 m, the deck edge immerses at 8.6 degrees.
    assert checks(amidships["deck just dry"])["flooded_heel"].required == 17
    assert checks(amidships["deck just wet"])["flooded_heel"].required == 15


@pytest.mark.parametrize("name", ["slack", "ballast"])
def test_bending_with_an_empty_hold(amidships, name):
    # Each half has 40 m of full buoyancy at a lever of 30 m, and 10 m with a twentieth of it at 5 m.
    bending = G * 5125 * (12.5 - (40 * 30 + 0.05 * 10 * 5) / 81)
    assert bending_amidships(amidships[name]) == approx(bending, rel=1e-4)
    assert checks(amidships[name])["bending"].attained == approx(100 * -bending / 3e5, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "mass", "permeability", "in_each_end_hold"), [("ore", 1025, 0.3, 0), ("porous", 1025, 0.5, 900)]
)
def test_bending_with_cargo_under_the_water(amidships, name, mass, permeability, in_each_end_hold):
    # Per metre of breadth, the hold keeps the buoyancy 0.05 draft + kept_by_cargo.
    kept_by_cargo = (0.95 - permeability) * mass * 0.4 / 400
    draft = ((4100 + mass + 2 * in_each_end_hold) / 20.5 - 20 * kept_by_cargo) / 81
    weight_moment = 2050 * 25 + mass / 2 * 5 + in_each_end_hold * 25
    buoyancy_moment = 20.5 * (40 * 30 * draft + 10 * 5 * (0.05 * draft + kept_by_cargo))
    assert bending_amidships(amidships[name]) == approx(G * (weight_moment - buoyancy_moment), rel=1e-4)


def test_bending_with_cargo_above_the_water(amidships):
    # The ore stands 5.125 m deep, and she floats at 4.79 m with 0.7 of the hold's buoyancy.
    buoyancy_moment = 9225 * (40 * 30 + 0.7 * 10 * 5) / 94
    bending = G * (2050 * 25 + 5125 / 2 * 5 - buoyancy_moment)
    assert bending_amidships(amidships["deep ore"]) == approx(bending, rel=1e-4)


def test_an_end_hold_trims_her(ship):
    (case,) = flooded(ship, [intact(ship, weights=evenly(2050, vcg=8))], "Fore")
    x = Polynomial([0, 1])

    def over_buoyant_length(per_metre):
        total = per_metre.integ()
        return total(100) - 0.95 * (total(90) - total(60))

    # G is at 6 m. B must lie on the true vertical through it, which leans by the slope of the waterline.
    length, centre = over_buoyant_length(x**0), over_buoyant_length(x) / 71.5
    slope = 0
    for _ in range(10):
        draft = 300 / length + slope * (x - centre)
        kb = over_buoyant_length(draft**2 / 2) / 300
        slope = (50 + slope * (6 - kb) - centre) * 300 / over_buoyant_length((x - centre) ** 2)
    assert (case.draft_aft, case.draft_fore) == approx((draft(0), draft(100)), rel=1e-4)
    assert case.gm == approx(math.hypot(1, slope) * (kb + length * 20**3 / 12 / 6000 - 6), rel=1e-4)


def test_one_that_sinks_leaves_the_others_as_they_are(ship):
    sinks, floats = flooded(ship, [intact(ship, weights=evenly(mass)) for mass in (13_000, 1025)], "Mid")
    assert [(check.name, check.passed) for check in sinks.checks] == [("afloat", False)]
    assert (sinks.gz, sinks.girder) == (None, None)
    assert math.isnan(sinks.draft_aft)
    assert floats.draft_aft == approx(250 / 81, rel=1e-4)


def test_a_hold_loses_only_its_own_section(tmp_path):
    # The hold is 12 m wide from its tank top at 1 m to 2.1 m, and then as wide as the ship.
    stepped = [(0, 1), (6, 1), (6, 2.1), (10, 2.1), (10, 10), (0, 10)]
    ship = box(tmp_path, hold("Mid", 40, 60, stepped))
    (case,) = flooded(ship, [intact(ship, weights=evenly(1025))], "Mid")
    outside_hold = 20 * 2.1 - 12 * 1.1
    draft = (5000 - 20 * 0.95 * outside_hold) / (20 * 81)
    assert case.draft_aft == approx(draft, rel=1e-4)
    buoyancy_moment = 1.025 * (40 * 30 * 20 * draft + 10 * 5 * (draft + 0.95 * outside_hold))
    assert bending_amidships(case) == approx(G * (5125 * 12.5 - buoyancy_moment), rel=1e-4)


def test_one_that_founders_when_heeled_keeps_her_curve_up_to_there(ship):
    # The first is so far down by the head that she finds no trim at a large heel.
    founders, floats = flooded(ship, [intact(ship, weights=evenly(mass)) for mass in (6900, 5500)], "Fore")
    assert 1 < len(founders.gz) < len(HEELS)
    assert len(floats.gz) == len(HEELS)
    # The second floats upright with only the fore end of her deck under water, which is enough to count.
    assert floats.draft_aft < 10 < floats.draft_fore
    assert checks(floats)["flooded_heel"].required == 15


def test_only_a_hold_with_a_shape_can_be_flooded(tmp_path):
    ship = box(tmp_path, BOX_HOLDS + '[[holds]]\nname = "Shapeless"')
    assert floodable(ship) == ["Aft", "Mid", "Fore"]
    with pytest.raises(InputError, match='no hold "Shapeless"'):
        flooded(ship, [], "Shapeless")


@pytest.mark.parametrize(
    ("name", "flooded_length", "displacement", "lost"),
    [
        ("slack", 19, 5125, 0),
        ("ore", 18, 5125, 0),
        ("fresh", 19, 5125, 0),
        # Half the hold is 2,000 m3 of sea water.
        ("ballast", 19, 5125, 2050),
        # Heeled, the hold's sections are still immersed just as the rest of her are.
        ("listed", 19, 8200, 0),
        ("deck just wet", 19, 14_100, 0),
    ],
)
def test_the_water_taken_in_is_the_flooded_lengths_share_of_the_box(
    amidships, name, flooded_length, displacement, lost
):
    case = amidships[name]
    assert case.water_taken_in == approx(displacement * flooded_length / (100 - flooded_length), rel=2e-4)
    assert case.liquid_lost == approx(lost)


def test_the_water_in_an_end_hold_follows_her_trim(ship):
    """The hold is 30 m by 20 m, so it is flooded to the draft at its middle, 75 m from aft."""
    (case,) = flooded(ship, [intact(ship, weights=evenly(1025))], "Fore")
    assert case.stern_trim < -1
    draft = case.draft_aft - 0.75 * case.stern_trim
    assert case.water_taken_in == approx(1.025 * 0.95 * 30 * 20 * draft)
    assert 5125 + case.water_taken_in == approx(2050 * case.draft, rel=1e-4)


def test_her_centre_of_gravity_is_that_without_the_liquid_lost(amidships):
    assert (amidships["ballast"].kg_fluid, amidships["ballast"].free_surface_correction) == approx((5, 0))
    assert (amidships["slack"].kg_fluid, amidships["slack"].free_surface_correction) == approx((5.4, 0.4))
