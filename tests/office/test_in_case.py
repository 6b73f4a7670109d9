"""The workbook against `condition` in each kind of case, on a box of 100 x 20 x 10 m that has a hull."""

import numpy as np
import pytest
from support.box import Box, write_csv
from support.spreadsheet import Spreadsheet

from manualgen import load_ship
from manualgen.content.text import Text
from manualgen.loading.full_assessment import assess
from manualgen.office.workbook import office_book
from manualgen.render.text.wording import wording
from manualgen.ship.condition import Condition

BOX, DEEP = Box(), Box(depth=13)
SHIP = """
[tables]
flooding_angles = 40
windage = "side.csv"
[hull]
sections = "hull.csv"
[operation]
deck_load = 1.2
min_draft_aft = 5
[ranges]
draft = [5, 5.5, 6, 6.5, 7, 8, 8.5]
trim = [-0.5, 0]
kg = [7, 8]
[[cases]]
name = "iced stacks"
stacks = [{ aft = 20, fore = 80, top = 22 }]
ice = 1.0
[[cases]]
name = "own windage"
windage = "tall.csv"
[[cases]]
name = "buoyant stacks"
stacks = [{ aft = 0, fore = 100, top = 13 }]
cross_curves = "deep.csv"
[[cases]]
name = "timber"
timber = { aft = 0, fore = 100, top = 14, summer_draft = 8.4 }
[[cases]]
name = "iced timber"
timber = { aft = 0, fore = 100, top = 14, bow_length = 40 }
ice = 1.0
"""


def on_deck(mass=2000, aft=0, fore=100, top=14, **keys):
    where = {"lcg": (aft + fore) / 2, "vcg": 12, "aft": aft, "fore": fore, "top": top}
    return {"name": "Deck cargo", "mass": mass, "on": "deck", "area": 20 * (fore - aft), **where, **keys}


def loading(case, deck, draft, kg, **keys):
    """At even keel with this draft and KG, before any water or ice is added. Lightship is 4,100 t at 5 m."""
    whole = BOX.displacement(draft)
    mass = whole - 4100 - sum(each["mass"] for each in deck)

    def centre(axis, wanted, light):
        return (whole * wanted - 4100 * light - sum(each["mass"] * each[axis] for each in deck)) / mass

    rest = {"name": "Lot", "mass": mass, "lcg": centre("lcg", 50, 50), "vcg": centre("vcg", kg, 5)}
    return {"case": case, "stage": "departure", "weights": [rest | {"stores": True}, *deck], **keys}


class Judges:
    """The workbook opens with wet timber."""

    def __init__(self, folder):
        section = [(0, 0), (10, 0), (10, 10), (0, 10)]
        write_csv(folder / "hull.csv", ["x", "y", "z"], ([x, *point] for x in (0, 100) for point in section))
        for name, top in (("side", 12), ("tall", 20)):
            rows = ([d, 100 * (top - d), (top + d) / 2] for d in range(1, 10))
            write_csv(folder / f"{name}.csv", ["draft", "area", "centre"], rows)
        heels = range(0, 61, 5)
        waterlines = [(trim, d) for trim in (-0.5, 0) for d in np.arange(4 + trim / 2, 9.3, 0.5)]
        rows = ([trim, DEEP.displacement(d), *DEEP.kn(d, heels)] for trim, d in waterlines)
        write_csv(folder / "deep.csv", ["trim", "displacement", *heels], rows)
        (folder / "ship.toml").write_text(BOX.particulars() + SHIP, encoding="utf-8")
        (folder / "conditions").mkdir()
        (folder / "conditions/arrival.toml").write_text(
            'case = "timber"\nweights = [{ name = "Lot", mass = 9000, lcg = 50, vcg = 6, stores = true },\n'
            '{ name = "Logs", mass = 2000, lcg = 50, vcg = 12, aft = 0, fore = 100, top = 14, on = "deck", area = 2000 }]',
            encoding="utf-8",
        )
        self.ship = load_ship(folder)
        (folder / "office.xlsx").write_bytes(office_book(self.ship, wording(), "arrival").to_bytes())
        self.spreadsheet = Spreadsheet(folder / "office.xlsx")

    def both(self, given):
        """What `condition` finds, and the workbook's named cells."""
        entries = {
            "in_case": given["case"] or wording()(Text("office.bare_ship")),
            "in_timber": "Dry" if given["stage"] == "departure" else "Wet, with 10 % of water",
            "load_line": given.get("load_line", "summer").title(),
        }
        if given.get("water_included"):
            entries["in_timber"] = "Water is in the masses"
        for number, weight in enumerate(given["weights"], 1):
            cells = dict(weight, departure=weight["mass"], on="Stores" if weight.get("stores") else "Deck")
            entries |= {f"weight_{number}_{key}": cells[key] for key in cells.keys() - {"mass", "stores"}}
        condition = Condition.model_validate(given, context=self.ship.context)
        return assess(self.ship, "", condition), self.spreadsheet.with_entries(entries)


@pytest.fixture(scope="module")
def judges(tmp_path_factory):
    return Judges(tmp_path_factory.mktemp("cases"))


def test_it_opens_in_the_case_of_its_condition(judges):
    sheet = judges.spreadsheet.with_entries({})
    assert (sheet["out_case"], sheet["out_loading_verdict"]) == ("timber", "PASS")
    assert sheet["departure_displacement"] == pytest.approx(4100 + 9000 + 1.1 * 2000)
    assert "agree" in sheet["out_self_test"]
    listed = {sheet[f"listed_{n}"]: sheet[f"listed_{n}_arrival_mass"] for n in range(1, 5)}
    assert listed["Water absorbed by timber"] == pytest.approx(200)


KINDS = {
    "within the stacks": ("iced stacks", [on_deck(600, 20, 80, 22)]),
    "beyond the stacks": ("iced stacks", [on_deck(300, 10, 90, 24), on_deck(300, 10, 60, 26)]),
    "within its own windage": ("own windage", [on_deck(600, 20, 80, 14)]),
    "beyond its own windage": ("own windage", [on_deck(600, 20, 80, 28)]),
    "timber": ("timber", [on_deck(900, 0, 45), on_deck(1100, 45.4, 100, area=1100)]),
    "the narrowest timber": ("timber", [on_deck(area=1920)]),
    "token timber": ("timber", [on_deck(300)]),
    "iced timber": ("iced timber", [on_deck()]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_limit_of_kg_is_that_of_condition(kind, judges):
    """The highest KG that `condition` passes is found by trial, at a seeded draft."""
    random = np.random.default_rng(list(KINDS).index(kind))
    draft, stage = random.uniform(5.2, 6.8), random.choice(["departure", "arrival"]).item()

    def at(kg):
        return loading(*KINDS[kind], draft, kg, stage=stage)

    low, high = 6.0, 9.0
    for _ in range(7):
        middle = (low + high) / 2
        trial = Condition.model_validate(at(middle), context=judges.ship.context)
        low, high = (middle, high) if assess(judges.ship, "", trial).verdict == "pass" else (low, middle)
    assert judges.both(at(high))[1]["out_loading_verdict"] != "PASS"
    result, sheet = judges.both(at(low - 0.06))
    assert (result.verdict, sheet["out_loading_verdict"]) == ("pass", "PASS"), sheet["out_loading_reasons"]
    assert sheet["departure_displacement"] == pytest.approx(result.total_weight.mass, abs=0.1)
    assert sheet["departure_kg_fluid"] == pytest.approx(result.kg_fluid, abs=0.001)
    assert sheet["departure_gz_at_30"] == pytest.approx(result.gz_curves.levers.at(30.0)[0], abs=0.02)


@pytest.mark.parametrize(
    ("deck", "form"),
    [
        ([on_deck(500, 0, 50, 13), on_deck(500, 50.5, 100, 13.5)], DEEP),
        ([on_deck(10, 45, 55, 13)], BOX),
        ([on_deck(1000, top=12.8)], BOX),
        ([on_deck(1000, top=13, grain_moment=10)], BOX),
    ],
)
def test_only_whole_stacks_without_grain_have_the_buoyancy_of_their_case(deck, form, judges):
    result, sheet = judges.both(loading("buoyant stacks", deck, 7, 6))
    levers = [result.gz_curves.levers.at(30.0)[0], sheet["departure_gz_at_30"]]
    assert levers == pytest.approx([form.kn(7, 30).item() - 6 / 2] * 2, abs=0.02)


NO_CREDIT = {
    "broken": [on_deck(950, 0, 49), on_deck(950, 51, 100)],
    "short": [on_deck(2000, 0, 98)],
    "low": [on_deck(top=13.9)],
    "narrow": [on_deck(1700, area=1750)],
    "no timber": [on_deck(name="Containers")],
    "with grain": [on_deck(grain_moment=10)],
}


@pytest.mark.parametrize("fault", NO_CREDIT)
def test_only_a_full_stow_has_the_timber_load_line(fault, judges):
    result, sheet = judges.both(loading("timber", NO_CREDIT[fault], 8.3, 6))
    assert "load_line" in {each.criterion.subject for each in result.judgement.failed}
    assert sheet["out_loading_verdict"] == "FAIL"
    assert "need a full stow" in sheet["out_loading_reasons"]
    assert "ordinary criteria" in sheet["out_case"]


@pytest.mark.parametrize(
    ("given", "passes"),
    [
        (loading("timber", [on_deck()], 8.39, 6), True),
        # The winter timber line is at 8.4 x 35 / 36 = 8.167 m.
        (loading("timber", [on_deck()], 8.18, 6, load_line="winter"), False),
        # Ice is outside the deadweight.
        (loading("iced stacks", [on_deck(600, 20, 80, 22)], 7.99, 4.8), True),
        # In winter the top is at most 10 + 20 / 3 m.
        (loading("timber", [on_deck(top=16.8)], 7, 6, load_line="winter"), False),
        # Ice on the forward third alone lifts the stern by 4 cm.
        (loading("iced timber", [on_deck()], 5.01, 7), False),
        # The deck takes 2,400 t, with the water.
        (loading("timber", [on_deck(2300)], 7, 6), True),
        (loading("timber", [on_deck(2300)], 7, 6, stage="arrival"), False),
    ],
)
def test_the_other_rules_of_a_case(given, passes, judges):
    result, sheet = judges.both(given)
    assert (result.verdict == "pass", sheet["out_loading_verdict"] == "PASS") == (passes, passes)


def verdicts(judges, given):
    result, sheet = judges.both(given)
    return result.verdict == "pass", sheet["out_loading_verdict"] == "PASS"


@pytest.mark.parametrize(
    ("case", "name", "keys", "water"),
    [
        ("", "Logs", {}, 100),
        ("own windage", "甲板木材", {}, 100),
        ("", "Pipes", {}, 0),
        ("", "Logs", {"water_included": True}, 0),
    ],
)
def test_timber_by_name_absorbs_water_in_any_case(case, name, keys, water, judges):
    result, sheet = judges.both(loading(case, [on_deck(1000, name=name)], 7, 6, stage="arrival", **keys))
    masses = [result.total_weight.mass, sheet["arrival_displacement"]]
    assert masses == pytest.approx([BOX.displacement(7) + water] * 2)
    assert (result.verdict, sheet["out_loading_verdict"]) == ("pass", "PASS")


@pytest.mark.parametrize(
    ("case", "deck", "passes"),
    [
        # In winter the top of timber is at most 10 + 20 / 3 m.
        ("", on_deck(name="Logs", top=16.8, vcg=13.4), False),
        ("", on_deck(name="Pipes", top=16.8, vcg=13.4), True),
        # A full stow of 4 m has its centre near 12 m, and a heap near 11.3 m.
        ("timber", on_deck(vcg=11.3), False),
        ("", on_deck(name="Logs", vcg=11.3), True),
        ("", on_deck(vcg=10.1), False),
        # A mast of 20 m on a heavy base.
        ("", on_deck(40, 48, 52, 30, name="Mast", vcg=10.6), True),
    ],
)
def test_the_top_and_the_centre_of_a_deck_cargo(case, deck, passes, judges):
    assert verdicts(judges, loading(case, [deck], 7, 6, load_line="winter")) == (passes, passes)


@pytest.mark.parametrize(
    ("entries", "passes"),
    [
        ({"weight_2_arrival": 200}, False),
        ({"weight_2_arrival": 0}, False),
        ({"weight_2_arrival": 2050}, True),
        ({"weight_1_arrival": 8900}, True),
        ({"weight_1_arrival": 8900, "weight_1_on": "Packed"}, False),
    ],
)
def test_cargo_does_not_become_lighter_at_sea(entries, passes, judges):
    sheet = judges.spreadsheet.with_entries(entries)
    assert (sheet["arrival_verdict"] == "PASS") == passes
    assert ("lighter at sea" in (sheet["arrival_reasons"] or "")) != passes
