"""The workbook gives no pass where `condition` gives none for a hold or a tank, and passes what lies beside."""

import math

import pytest
from pytest import approx
from support.box import Box, write_csv
from support.files import condition, run, weights
from support.spreadsheet import calculated

SECTION = "breadth = 10, tank_top = 1, deck = 10"
HOLDS = "".join(
    f'[[holds]]\nname = "{name}"\ndimensions = [{{ x = {aft}, {SECTION} }}, {{ x = {aft + 20}, {SECTION} }}]\n'
    f"hatch = {{ aft = {aft}, fore = {aft + 20}, breadth = 10, coaming_top = 11, end_beam_bottom = 9, "
    f"side_girder_bottom = 9{cover} }}\n"
    for name, aft, cover in (("Open", 30, ""), ("Given", 50, ", cover_void = 0"))
)
TANK = '[[tanks]]\nname = "T"\ncontents = "ballast"\ntable = "t.csv"\naft = 45\nfore = 55\n'
SETTINGS = '[grain]\nrule = "coastal"\n[ranges]\nkg = { from = 3, to = 7, step = 0.5 }\n'
TANK_IN_PERCENT = {"tank_1_unit": "%"}
# The workbook opens with 800 t of grain in each hold. With each change: whether it passes, and words of its reasons.
TRIALS = [
    ({}, True, ""),
    ({"hold_1_filling": "Filled, trimmed", "in_mass_1": None}, False, "cover_void"),
    ({"in_mass_1": 1590}, False, "cover_void"),
    ({"in_mass_1": 1400}, True, ""),
    ({"in_mass_1": 1590, "hold_1_filling": "Bulk cargo, not grain"}, True, ""),
    ({"in_mass_1": 1590, "departure_kind": "In harbour"}, True, ""),
    ({"in_mass_1": 1400, "in_mass_2": 1607.9}, True, ""),
    ({"in_mass_1": 1400, "in_mass_2": 1608.1}, False, "Given"),
    ({"hold_2_stowage_factor": 0.78}, False, "Given"),
    ({"hold_2_stowage_factor": 3.6, "in_mass_2": 500}, False, "Given"),
    ({"hold_2_stowage_factor": 0.78, "hold_2_filling": "Bulk cargo, not grain"}, True, ""),
    (TANK_IN_PERCENT | {"tank_1_departure": 0.98}, False, "T (row"),
    (TANK_IN_PERCENT | {"tank_1_departure": 20}, True, ""),
    (TANK_IN_PERCENT | {"tank_1_departure": 50}, False, "tank T"),
]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    ship = Box().write(folder / "box", step=2, more=SETTINGS + HOLDS + TANK)
    rows = [(1 + n, 100 * n, 50, 1 + n / 2, inertia) for n, inertia in enumerate((833, 833, 0, 833, 0))]
    write_csv(ship / "t.csv", ["level", "volume", "lcg", "vcg", "inertia"], rows)
    parcels = (("Open", 800), ("Given", 500), ("Given", 300))
    cargo = ", ".join(
        f'{{ hold = "{name}", mass = {mass}, stowage_factor = 1.25 }}' for name, mass in parcels
    )
    condition(ship, weights((4000, 50, 3, "aft = 5", "fore = 95")) + f"cargo = [{cargo}]")
    run("build", ship, "-o", folder, "--only", "ship-office", "--condition", "trial")
    return calculated(folder / "box/ship-office.xlsx", [entries for entries, _, _ in TRIALS])


@pytest.mark.parametrize("number", range(len(TRIALS)))
def test_the_verdict(results, number):
    _, passes, words = TRIALS[number]
    sheet = results[number]
    assert (sheet["out_loading_verdict"] == "PASS") == passes, sheet["out_loading_reasons"]
    assert words in (sheet["out_loading_reasons"] or "")


def test_like_parcels_open_as_one_with_the_moment_of_the_grain_code(results):
    slack = 1.12 * 20 * 10**3 * math.tan(math.radians(25)) / 12 / 1.25
    assert results[0]["in_mass_2"] == approx(800)
    assert results[0]["departure_grain_moment"] == approx(2 * slack, abs=1)
