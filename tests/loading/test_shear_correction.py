"""The box has 1000 t in the hold amidships, of 20 m. Buoyancy takes 10 t/m, so the shear there is -400 and 400 t."""

import numpy as np
import pytest
from pytest import approx
from support.barge import HOLDS, bonjean, hold, hydrostatics, with_tables

from manualgen.documents.exports.condition_json import result_json
from manualgen.loading.assessment import assess_intact
from manualgen.loading.strength import girder
from manualgen.planning.sequences.quick_model import QuickModel
from manualgen.planning.stowage.problem import hold_cargo
from manualgen.render.text.wording import wording
from manualgen.rules.hull_girder import bulkhead_correction
from manualgen.ship.condition import Condition, TankFilling
from manualgen.ship.girder import StrengthCase
from manualgen.tables.girder import loads_table

G = 9.81
LIMIT = 3500
FACTORS = {"Aft": 0.2, "Mid": 0.25, "Fore": 0}
TANKS = "".join(
    f'[[tanks]]\nname = "{name}"\ncontents = "{name}"\ndensity = 1.0\n'
    f"box = {{ aft = 40, fore = 60, outer = 5, bottom = {bottom}, top = {bottom + 1} }}\n"
    for name, bottom in (("ballast", 10), ("fuel", 11))
)


def box(folder, factors):
    holds = "".join(
        f"{hold(name, *ends)}shear_correction = {factors[name]}\n" for name, ends in HOLDS.items()
    )
    limits = "".join(f"sea,{x},2e5,2e5,{LIMIT},{LIMIT}\n" for x in (0, 100))
    return with_tables(
        folder,
        holds + TANKS,
        hydrostatics=hydrostatics(),
        bonjean=bonjean(),
        lightship_distribution="aft,fore,mass\n0,100,4100",
        strength_limits="case,x,hogging,sagging,shear_positive,shear_negative\n" + limits,
    )


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return box(tmp_path_factory.mktemp("box"), FACTORS)


def assessed(ship, tank="", **masses):
    cargo = tuple(hold_cargo(name, 1.0, mass=mass, grain=False) for name, mass in masses.items())
    tanks = (TankFilling.model_construct(tank=tank, percent=100),) if tank else ()
    return assess_intact(ship, "", Condition.model_construct(cargo=cargo, tanks=tanks))


def corrected(result, *places):
    """In t."""
    return np.interp(places, result.girder.x, result.girder.shear_corrected) / G


def test_the_check_value():
    change = bulkhead_correction(0.238, -31_805, 39_354, 0)
    assert (change, -31_805 + change, 39_354 - change) == approx((16_936, -14_869, 22_418), abs=0.5)


def test_each_bulkhead_has_two_values_and_the_greater_counts(ship):
    result = assessed(ship, Mid=1000)
    # dF is 0.2 x -300 t in the aft hold, and 0.25 x 800 t amidships. The fore hold has no factor.
    found = corrected(result, 10.0001, 39.9999, 40, 40.0001, 45, 59.9999, 60, 60.0001)
    assert found == approx([-160, -340, -340, -200, -100, 200, 400, 400], abs=0.05)
    assert result.girder.greatest("shear") == approx(100 * 400 * G / LIMIT, abs=0.01)


def test_the_correction_decides_the_check_and_the_planner_agrees(tmp_path):
    ship = box(tmp_path, FACTORS | {"Fore": 0.2})
    end = assessed(ship, Mid=1000)
    assert end.girder.shear.max() > LIMIT
    assert end.girder.checks[0].attained == approx(100 * 340 * G / LIMIT, abs=0.01)
    model = QuickModel(ship, assessed(ship), end)
    masses = np.outer([1, 0.5], model.end)
    usage = model.usage(masses, model.cell(masses), np.full(2, 2.5), np.full(2, 2.5))[:, 0]
    assert usage == approx(np.array([340, 170]) * G / LIMIT, rel=0.002)


def test_no_correction_between_loaded_holds_or_when_flooded(ship):
    loads = assessed(ship, Aft=1, Mid=1000, Fore=1).girder
    assert loads.shear_corrected == approx(loads.shear, abs=0.01)
    result = assessed(ship, Mid=1000)
    assert girder(ship, result.items, result.floating, StrengthCase.FLOODED).shear_corrected is None


@pytest.mark.parametrize("tank", ["ballast", "fuel"])
def test_topside_weight_lessens_the_relief_of_a_loaded_hold(ship, tank):
    assert corrected(assessed(ship, tank, Mid=1000), 59.9999) == approx(480 - 0.25 * (960 - 200), abs=0.05)


@pytest.mark.parametrize(("tank", "topside"), [("ballast", 200), ("fuel", 0)])
def test_only_ballast_adds_to_the_relief_of_an_empty_hold(ship, tank, topside):
    # The buoyancy is 32 t/m, so the shear is 220 t at the aft bulkhead of the empty hold, and -220 t at the other.
    result = assessed(ship, tank, Aft=1500, Fore=1500)
    assert corrected(result, 40.0001) == approx(220 + 0.25 * (-440 - topside), abs=0.05)


def test_both_values_are_printed(ship):
    result = assessed(ship, Mid=1000)
    rows = [row for row in loads_table(ship, result.girder).rows() if row["x"] == 40]
    assert [(wording()(row["bulkhead"]), row["shear"], row["shear_corrected"]) for row in rows] == [
        ("Aft fore", round(-400 * G), round(-340 * G)),
        ("Mid aft", round(-400 * G), round(-200 * G)),
    ]
    point = next(each for each in result_json(ship, result, wording())["strength"] if each["x"] == 40)
    assert (point["shear"], point["shear_corrected"]) == approx((-400 * G, -340 * G), abs=0.1)


def test_the_table_shows_the_percentages_of_the_criteria(ship):
    loads = assessed(ship, Aft=700, Mid=333).girder
    for check in loads.checks:
        printed = loads_table(ship, loads)[f"{check.criterion.name}_percent"].max()
        assert printed == approx(np.ceil(10 * check.attained) / 10)
