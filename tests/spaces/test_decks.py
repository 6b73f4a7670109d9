"""'Tween decks in a box 20 m wide, with hatches 8 m wide and girders 0.6 m deep, against figures worked by hand."""

import math
import re
from itertools import groupby

import numpy as np
import pytest
from pytest import approx
from support.box import FEW_ROWS, Box
from support.spreadsheet import Spreadsheet
from support.voyages import planned

from manualgen import load_ship
from manualgen.base.errors import InputError
from manualgen.base.numeric import floats
from manualgen.content.document import Prose
from manualgen.content.table import Table
from manualgen.documents.drawings.hold_drawings import deck_lines
from manualgen.documents.holds.hold_volumes import void_workings
from manualgen.documents.holds.tween_decks import deck_space_blocks
from manualgen.inputs.toml_file import validated
from manualgen.loading.full_assessment import assess
from manualgen.office.workbook import office_book
from manualgen.planning.sequences.berth import hatch_tops
from manualgen.planning.sequences.catalogue import planned_sequence
from manualgen.render.text.wording import wording
from manualgen.rules import operating
from manualgen.rules.combination import shared_excess
from manualgen.ship.condition import Condition
from manualgen.ship.sequence import CargoSequence
from manualgen.spaces.compartments import compartment_capacities
from manualgen.tables.cargo_spaces import capacities, compartment_table
from manualgen.tables.forms import grain_weights_form, weights_form
from manualgen.tables.hold_volumes import ullage_datum

T15, T25 = math.tan(math.radians(15)), math.tan(math.radians(25))
BULKHEAD = '[[bulkheads]]\nname = "A"\nmass = 40\nvcg = 8\n'
OPEN_SURFACE = 20**3 * T25 / 12


def deck(name="tween", height=6.0, more="", aft=45, fore=55, breadth=8):
    girders = f"end_beam_bottom = {height - 0.6}, side_girder_bottom = {height - 0.6}"
    hatch = f"{{ aft = {aft}, fore = {fore}, breadth = {breadth}, {girders}, cover_void = 0 }}"
    return f'{{ name = "{name}", height = {height}, hatch = {hatch}{more} }}'


def ship_with(folder, *decks, more="", ends=(45, 55), after=""):
    """The hatch is 10 m long, and by default so is the hold."""
    sections = ", ".join(f"{{ x = {x}, breadth = 20, tank_top = 1, deck = 16 }}" for x in ends)
    hold = (
        f'[[holds]]\nname = "H"\ndimensions = [{sections}]\ndecks = [{", ".join(decks)}]\n{more}\n'
        "hatch = { aft = 45, fore = 55, breadth = 8, coaming_top = 17.2, end_beam_bottom = 15.4, "
        "side_girder_bottom = 15.4, cover_void = 0 }\n"
    )
    return load_ship(Box(100, 20, 16).write(folder, step=5, more=hold + after + FEW_ROWS))


def space(ship, name="H"):
    return compartment_capacities(ship)[name]


def by_deck(ship):
    return [sum(shift.moment for shift in each) / 10 for each in space(ship).voids_by_deck]


def wedge(area, corner):
    """The moment of a triangular void at 15 degrees, against a boundary at y = corner."""
    return area * (corner - math.sqrt(2 * area / T15) / 3)


HELD = 0.6**2 / (2 * T15)
EXCESS = 2.82 - HELD


def loaded(ship, *cargo, **keys):
    entries = [{"stowage_factor": 1.25} | each for each in cargo]
    return assess(ship, "", validated(Condition, {"cargo": entries, **keys}, ship.file, ship.context))


def deck_loads(result):
    return [each.attained for each in result.checks if each.criterion == operating.TWEEN_DECK_LOAD]


@pytest.mark.parametrize(
    ("beside", "low", "high", "sides"),
    [
        (0, 6 + 60 / 4, 0, (3 + 15, 3 + 15, 15)),
        (1, 6 + 12, 12, (2 + 12,) * 3),
        (2, 12 + 30, 0, (10,) * 3),
        (3, 72, 0, (0,) * 3),
    ],
)
def test_the_excess_of_three_decks_is_shared(beside, low, high, sides):
    found = shared_excess([12, 60], beside)
    assert (found.low_half, found.high_half, *found.high_sides) == approx((low, high, *sides))


def test_two_decks_in_combination(tmp_path):
    ship = ship_with(tmp_path, deck())
    assert by_deck(ship) == approx([34.00, 24.78], abs=0.005)
    assert list(space(ship).fillings) == ["trimmed"]
    assert space(ship).fillings["trimmed"].heeling_moment == approx(587.8, abs=0.05)
    below, above = space(ship).partly_filled(floats([1.5, 11])).heeling_moment
    assert above / 10 == approx(OPEN_SURFACE + 24.78, abs=0.005)
    assert below / 10 == approx(10 * (10 - math.sqrt(20 / T25) / 3))
    assert space(ship, "H tween").fillings["trimmed"].heeling_moment == approx(285.1, abs=0.05)
    # Flush covers: the girder holds its wedge in the hatchway too, and the rest spans the high side.
    lower = wedge(HELD, -4) + wedge(HELD, 4) + 7 * (2.82 + EXCESS + 1.2 - HELD) + T15 * 6**3 / 12
    assert space(ship, "H lower").fillings["trimmed"].heeling_moment == approx(10 * lower)
    assert [space(ship, name).capacity for name in ("H", "H lower", "H tween")] == approx([3096, 1000, 2096])


@pytest.mark.parametrize(("bottom", "top", "moment"), [(1, 17.2, 35.01), (8, 17.2, 58.78), (1, 16, 58.78)])
def test_a_division_counts_from_deck_to_deck_and_into_the_hatchway(tmp_path, bottom, top, moment):
    ship = ship_with(tmp_path, deck(), more=f"division = {{ bottom = {bottom}, top = {top} }}")
    assert sum(by_deck(ship)) == approx(moment, abs=0.005)


def test_a_trunk(tmp_path):
    ship = ship_with(tmp_path, deck(more=", trunk = true"))
    assert by_deck(ship) == approx([8.29 + 1.12 * 19.90, 26.12], abs=0.01)
    assert sum(by_deck(ship)) - 0.12 * 8**3 * T25 / 12 == approx(54.31, abs=0.005)
    assert list(compartment_capacities(ship)) == ["H", "H lower"]


def test_three_decks(tmp_path):
    found = by_deck(ship_with(tmp_path, deck(), deck("upper", 11)))
    assert found[1:] == approx(
        [wedge(HELD, -4) + wedge(2.82 + EXCESS * share, 10) for share in (1 / 2, 1 / 4)]
    )


def test_each_deck_is_worked_alone_beyond_the_hatches(tmp_path):
    # 6 m from the hatch to each end: the void is 0.47 m deep from side to side.
    ends = 1.2 * wedge(20 * 0.47, 10)
    assert by_deck(ship_with(tmp_path, deck(), ends=(39, 61))) == approx(
        [34.00 + ends, 24.78 + ends], abs=0.005
    )


def test_a_deck_that_is_open_from_side_to_side_has_no_void(tmp_path):
    assert by_deck(ship_with(tmp_path, deck(breadth=20))) == approx([28.51, 0], abs=0.005)


def test_the_thickness_is_taken_from_the_hold(tmp_path):
    ship = ship_with(tmp_path, deck(more=", thickness = 0.5"))
    assert space(ship).partly_filled(floats([5.5, 6, 7])).volume == approx([900, 940, 1140])
    assert by_deck(ship) == approx([34.00, 24.78], abs=0.005)
    assert space(ship).level_of(920) == approx(5.75)
    assert space(ship, "H lower").capacity == approx(900)
    plating, girder = deck_lines(ship.holds[0], 50)[2:]
    assert [*plating[0], *plating[1], *girder[1]] == approx([4, 10, 10, 4, 6, 6, 5.5, 5.5, 5.4, 6])


def test_a_cover_whose_void_is_not_given_is_hollow(tmp_path):
    ship = ship_with(tmp_path, deck().replace(", cover_void = 0", ""))
    assert space(ship, "H lower").hold.hatch[0].cover_void == approx(0.6)


def test_the_load_on_a_deck(tmp_path):
    ship = ship_with(tmp_path, deck(more=", load = 3"), more="tank_top_load = 4.5")
    apart = loaded(ship, {"hold": "H lower", "filled": "trimmed"}, {"hold": "H tween", "mass": 500})
    assert deck_loads(apart) == approx([2.5])
    assert not [each for each in apart.judgement.failed if each.criterion == operating.TANK_TOP_LOAD]
    assert deck_loads(loaded(ship, {"hold": "H", "mass": 1500})) == approx([3.5])
    assert deck_loads(loaded(ship, {"hold": "H", "mass": 700})) == []
    crate = {"name": "Crate", "mass": 400, "lcg": 50, "vcg": 7, "hold": "H"}
    assert deck_loads(loaded(ship, weights=[crate])) == approx([2])
    with pytest.raises(InputError, match="shares space"):
        loaded(ship, {"hold": "H", "mass": 10}, {"hold": "H tween", "mass": 10})
    with pytest.raises(InputError, match="securing does not reach"):
        loaded(ship, {"hold": "H", "mass": 1500, "secured": True})


def test_cargo_on_a_deck_with_no_permissible_load_gets_no_pass(tmp_path):
    ship = ship_with(tmp_path, deck())
    assert loaded(ship, {"hold": "H tween", "mass": 100, "grain": False}).judgement.verdict == "incomplete"
    assert loaded(ship, {"hold": "H lower", "mass": 100, "grain": False}).judgement.verdict != "incomplete"


def test_pontoons(tmp_path):
    ship = ship_with(tmp_path, deck(more=", movable = true, mass = 60, thickness = 0.6, load = 3"))
    assert space(ship).capacity == approx(3096)
    assert space(ship).fillings["trimmed"].heeling_moment == approx(285.1, abs=0.05)
    for name, vcg in (("H lower", 5.7), ("H tween", 5.7), ("H", 17.5)):
        (item,) = (
            each for each in loaded(ship, {"hold": name, "mass": 100}).items if "pontoons" in each.name
        )
        assert (item.mass, item.lcg, item.vcg) == approx((60, 50, vcg))
    assert deck_loads(loaded(ship, {"hold": "H", "mass": 1500})) == []
    assert loaded(ship).total_weight.vcg == approx((6560 * 8 + 60 * 17.5) / 6620)
    steel = {"name": "Steel", "mass": 900, "lcg": 50, "vcg": 7, "hold": "H", "aft": 45, "fore": 55}
    assert len(deck_loads(loaded(ship, weights=[steel]))) == 1


def test_a_bulkhead_stands_only_where_the_pontoons_are_out(tmp_path):
    keys = {"more": 'positions = [{ name = "P", aft = 50, fore = 50.5 }]', "after": BULKHEAD}
    ship = ship_with(tmp_path / "pontoons", deck(more=", movable = true"), **keys)
    assert space(ship, "H aft-P").capacity == approx(3096 / 2)
    with pytest.raises(InputError, match="H lower"):
        loaded(ship, {"hold": "H lower", "mass": 100}, bulkheads={"A": "P"})


def test_a_bulkhead_in_a_hold_with_a_fixed_deck(tmp_path):
    keys = {"more": 'positions = [{ name = "P", aft = 50, fore = 51 }]', "after": BULKHEAD}
    ship = ship_with(tmp_path, deck(more=", load = 3"), **keys)
    for name, length in (("H aft-P", 5), ("H P-fore", 4)):
        assert space(ship, name).fillings["trimmed"].heeling_moment == approx(58.78 * length, abs=0.03)
        slack = space(ship, name).partly_filled(floats(11)).heeling_moment[0]
        assert slack == approx((OPEN_SURFACE + 24.78) * length, abs=0.03)
    # They stand 4.375 and 2.5 m above the deck.
    both = loaded(
        ship, {"hold": "H aft-P", "mass": 750}, {"hold": "H P-fore", "mass": 480}, bulkheads={"A": "P"}
    )
    assert deck_loads(both) == approx([3.5])
    stowed = ship_with(
        tmp_path / "stowed",
        deck(more=", thickness = 0.5"),
        after=BULKHEAD + "stowed = { aft = 45, fore = 47 }\n",
    )
    (full,) = (each for each in loaded(stowed, {"hold": "H", "filled": "trimmed"}).items if each.hold)
    assert (full.volume, full.lcg) == approx((0.8 * (3096 - 60), 51))
    with pytest.raises(InputError, match='no hatch of deck "tween" opens between "P" and "fore"'):
        space(ship_with(tmp_path / "shut", deck(fore=50), **keys))


def test_divisions_off_the_centreline_in_a_hold_with_a_deck(tmp_path):
    def walls(bottom):
        return f"divisions = [{', '.join(f'{{ y = {y}, bottom = {bottom}, top = 16 }}' for y in (-4, 4))}]"

    ship = ship_with(tmp_path, deck(), more=walls(1))
    assert sum(by_deck(ship)) == approx(58.78, abs=0.005)
    assert space(ship).partly_filled(floats(11)).heeling_moment[0] / 10 == approx(36.68 + 24.78, abs=0.01)
    in_bays = wedge(2.82, -4) + wedge(1.2, 4) + wedge(2.82, 10)
    assert space(ship, "H tween").fillings["trimmed"].heeling_moment == approx(10 * in_bays)
    hanging = ship_with(tmp_path / "hanging", deck(), more=walls(8))
    assert space(hanging, "H tween").fillings["trimmed"].heeling_moment == approx(285.1, abs=0.05)


def test_a_plan_shuts_the_covers_where_that_takes_the_cargo(tmp_path):
    """The lower hold is filled by 2,400 m3. In combination, that grain has a free surface as wide as the ship."""
    sections = ", ".join(f"{{ x = {x}, breadth = 20, tank_top = 1, deck = 10 }}" for x in (30, 70))
    hold = (
        f'[[holds]]\nname = "H"\ndimensions = [{sections}]\ndecks = [{deck(height=4, aft=32, fore=68, more=", load = 1")}]\n'
        "hatch = { aft = 32, fore = 68, breadth = 8, coaming_top = 11, end_beam_bottom = 9.4, "
        "side_girder_bottom = 9.4, cover_void = 0 }\n"
    )
    folder = Box().write(tmp_path, step=2, more=hold + FEW_ROWS, summer=7)
    high = "weights = [{ name = 'Stores', mass = 600, lcg = 50, vcg = 18, stores = true }]\n"
    plan = planned(folder, high + "cargo = { stowage_factor = 1.25, mass = 1920 }", status=0)
    assert {each["hold"]: each["mass"] for each in plan["holds"] if each["mass"]} == approx({"H lower": 1920})
    # The deck bears 1 t/m2 on 800 m2.
    on_deck = "cargo = { stowage_factor = 1.25, grain = false, holds = ['H tween'] }"
    assert planned(folder, on_deck, status=0)["cargo"] == approx(800, abs=1)


def test_a_lower_hold_is_worked_only_while_the_deck_over_it_is_empty(tmp_path):
    ship = ship_with(tmp_path, deck(more=", load = 5"))
    cargo = [{"hold": name, "mass": 400, "grain": False} for name in ("H lower", "H tween")]
    empty, upper, both = loaded(ship), loaded(ship, cargo[1]), loaded(ship, *cargo)

    def order(start, end, **more):
        keys = {"start": "a", "end": "b", "loading_rate": 100, "pump_rate": 100, **more}
        given = validated(CargoSequence, keys, ship.file, ship.context)
        assert hatch_tops(ship, given, "H lower") == [(45, 17.2), (55, 17.2)]
        steps = planned_sequence(ship, "trial", given, start, end).steps
        return [name for name, _ in groupby(name for step in steps for name in step.pours)]

    assert order(empty, both) == ["H lower", "H tween"]
    assert order(both, empty) == ["H tween", "H lower"]
    with pytest.raises(InputError, match="has cargo on its covers"):
        order(upper, both)
    with pytest.raises(InputError, match="has cargo on its covers"):
        order(empty, both, steps=[{"hold": name, "cargo": 400} for name in ("H tween", "H lower")])


def test_the_working_of_a_combination_is_printed(tmp_path):
    (section,) = void_workings(ship_with(tmp_path, deck()))
    top_before, top_after, before, after = (each for each in section.blocks if isinstance(each, Table))
    assert [top_before["area_before"].sum(), before["area_before"].sum()] == approx([5.64 + 1.2, 5.64])
    moved = [np.nansum(each["area_after"]) - np.nansum(each["area_before"]) for each in (top_after, after)]
    assert moved == approx([0.75 * EXCESS, -0.75 * EXCESS], abs=0.002)
    assert [top_after["heeling_moment"][-1], after["heeling_moment"][-1]] == approx([340.0, 247.8], abs=0.15)
    words = " ".join(wording("en")(each.text) for each in section.blocks if isinstance(each, Prose))
    assert "2.148 m²" in words
    assert re.search(r"587\.[89] m⁴", words)


@pytest.mark.parametrize(
    ("decks", "message"),
    [
        ([deck(height=15.8)], "must lie between 1.000 and 15.400"),
        ([deck("lower")], "name of its own"),
        ([deck(breadth=21)], "20.000 m wide at that height"),
        ([deck(fore=56)], "within the hold"),
        ([deck(more=", mass = 5")], "is for pontoons"),
        ([deck(breadth=6, more=", trunk = true")], "a trunk is modelled only"),
        (['{ name = "tween", height = 6 }'], 'give its "hatch"'),
    ],
)
def test_a_deck_that_does_not_fit_is_refused(tmp_path, decks, message):
    with pytest.raises(InputError, match=message):
        space(ship_with(tmp_path, *decks))


def test_the_voids_under_a_deck_raise_the_centre_of_a_slack_cargo(tmp_path):
    """Two wing voids of 2.82 m2, 0.47 m deep under the deck at 6 m, with the surface at 10 m."""
    grain = space(ship_with(tmp_path, deck())).partly_filled(floats([4, 10]))
    assert grain.vcg == approx([2.5, 5.5 + 2 * 2.82 * (10 - (6 - 0.47 / 2)) / (20 * 9)], abs=0.001)


def test_the_manuals_tell_decks_from_bulkheads(tmp_path):
    keys = {"more": 'positions = [{ name = "P", aft = 50, fore = 50.5 }]', "after": BULKHEAD}
    ship = ship_with(tmp_path, deck(more=", movable = true, mass = 30"), **keys)
    assert list(compartment_table(ship)["hold"]) == ["H aft-P", "H P-fore"]
    _, spaces = deck_space_blocks(ship)
    assert dict(zip(spaces["hold"], spaces["volume"])) == approx(
        {"H lower": 10 * 20 * 5, "H tween": 10 * 20 * 10 + 10 * 8 * 1.2}
    )
    datums = {name: ullage_datum(ship, name).key for name in ("H", "H lower", "H tween", "H aft-P")}
    assert datums == dict.fromkeys(datums, "datum.coaming") | {"H lower": "datum.tween_deck"}
    for form in (weights_form(ship), grain_weights_form(ship)):
        lines = list(form["item"])
        assert (lines[0].key, lines[1]) == ("bulkheads.item", "H tween pontoons")
        assert lines[lines.index("H") + 1] == ""


def test_the_centre_of_a_hold_with_a_deck_is_that_of_its_space(tmp_path):
    box, hatchway = 10 * 20 * 15, 10 * 8 * 1.2
    centre = (box * 8.5 + hatchway * 16.6) / (box + hatchway)
    assert capacities(ship_with(tmp_path, deck()))["vcg"][0] == approx(round(centre, 3))


def test_the_workbook_holds_a_weight_above_pontoons_to_their_load(tmp_path):
    ship = ship_with(tmp_path, deck(more=", movable = true, mass = 60, load = 3"))
    (tmp_path / "office.xlsx").write_bytes(office_book(ship, wording()).to_bytes())
    sheet = Spreadsheet(tmp_path / "office.xlsx")
    steel = {"name": "Steel", "departure": 900, "lcg": 50, "hold": "H", "aft": 45, "fore": 55}
    entries = {"in_mass_1": 0} | {f"weight_1_{key}": value for key, value in steel.items()}
    above, below = (sheet.with_entries(entries | {"weight_1_vcg": vcg}) for vcg in (7, 2))
    assert "H tween" in above["out_loading_reasons"]
    assert "H tween" not in (below["out_loading_reasons"] or "")
