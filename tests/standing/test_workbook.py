"""The Loading sheet and the quick check pass nothing that the truth fails, however the entries may be read.

Each loading is brought to a chosen distance from its true KG limit by a free-surface moment. The cargo's centre and
moment are those of `condition`, which the workbook's formulas do not use; the stability is worked from the hull.
"""

import os
from dataclasses import dataclass

import numpy as np
import pytest
from support.seeded_ships import design
from support.spreadsheet import Spreadsheet
from support.truth import truth_at
from support.typed_holds import ORDINARY, SLIPS, Stow

from manualgen.loading.deadweight import Item, cargo_item, lightship, total
from manualgen.loading.floating import floating_position
from manualgen.office.workbook import office_book
from manualgen.render.text.wording import wording
from manualgen.ship.condition import Cargo
from manualgen.ship.groups import Group
from manualgen.spaces.hold_capacity import hold_capacities

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SEEDS = range(100, 100 + int(os.environ.get("STANDING_WORKBOOKS", "1")))
ROUNDS = int(os.environ.get("STANDING_ROUNDS", "1"))
# In m of KG. It is less than the margin that the workbook keeps, so that a judge with none is found out.
JUST_OVER = 0.002


@dataclass(frozen=True)
class Trial:
    place: str
    is_good: bool
    loading_passes: bool
    quick_check_passes: bool


def described(seed, folder):
    """The ship with its hull, and as the workbook is given it: with that hull, or with tables at 5 degree steps."""
    drawn = design(seed, has_holds=True)
    with_hull = drawn.write(folder / "hull")
    if seed % 2:
        return with_hull, with_hull
    drafts = np.linspace(0.25 * drawn.draft, 1.1 * drawn.draft, 25).round(3)
    rows = drawn.booklet(with_hull, drafts, (-1, 0, 1, 2))
    return with_hull, drawn.write_tables(folder / "tables", with_hull, rows, [5, 10, 12, *range(15, 61, 5)])


def light_and_cargo(ship, reading):
    cargo = [
        cargo_item(ship, Cargo.model_construct(hold=hold.name, **keys))
        for hold, keys in zip(ship.holds, reading)
        if keys
    ]
    return total([lightship(ship), *cargo])


def trimming_weight(ship, weight, draw):
    """A weight low in the ship that gives it an ordinary trim."""
    given = ship.particulars
    mass = 0.12 * weight.mass
    trim = draw.uniform(-0.3, 1.2) * given.length_bp / 100
    lcb = ship.hull.hydrostatics(trim, np.array([0.85 * given.summer_draft]))["lcb"][0]
    lcg = ((weight.mass + mass) * lcb - weight.mass * weight.lcg) / mass
    return Item("", Group.WEIGHTS, mass, float(lcg), 0.0, 0.05 * given.depth)


def hold_entries(rows):
    return {f"hold_{number}_{key}": value for number, row in enumerate(rows, 1) for key, value in row.items()}


def trials(ship, sheet, kind, draw):
    """Each reading just beyond its limit; and an ordinary loading also with 10 to 20 cm and 5 % in hand."""
    rows, readings = kind(Stow(list(hold_capacities(ship).values()), draw))
    stores = trimming_weight(ship, light_and_cargo(ship, readings[0]), draw)
    typed = {"name": "Stores", "departure": stores.mass, "lcg": stores.lcg, "vcg": stores.vcg, "on": "Stores"}
    entries = hold_entries(rows) | {f"weight_1_{key}": value for key, value in typed.items()}
    for number, reading in enumerate(readings):
        weight = total([light_and_cargo(ship, reading), stores])
        floating = floating_position(ship, weight.mass, weight.lcg)
        truth, moment = truth_at(ship, floating.trim, floating.draft), weight.grain_moment
        kgs = {False: max((truth.max_kg_with_grain(moment) or 0) + JUST_OVER, weight.vcg)}
        if kind in ORDINARY and number == 0 and floating.draft < ship.particulars.summer_draft:
            kg = (truth.max_kg_with_grain(1.05 * moment) or 0) - draw.uniform(0.1, 0.2)
            kgs |= {True: kg} if kg > weight.vcg else {}
        for is_good, kg in kgs.items():
            quick = {"displacement": weight.mass, "trim": floating.trim, "kg": kg, "grain_moment": moment}
            found = sheet.with_entries(
                entries
                | {"weight_1_fsm": weight.mass * (kg - weight.vcg)}
                | {f"in_{key}": value for key, value in quick.items()}
            )
            verdicts = [found["out_loading_verdict"]] + ([] if is_good else [found["arrival_verdict"]])
            yield Trial(
                f"{ship.folder.parent.name}, {kind.__name__}, reading {number}: {found['out_loading_reasons']}",
                is_good,
                "PASS" in verdicts,
                found["out_verdict"] == "PASS",
            )


@pytest.fixture(scope="module")
def tried(tmp_path_factory):
    found = []
    for seed in SEEDS:
        folder, draw = tmp_path_factory.mktemp(f"seed {seed} "), np.random.default_rng(seed)
        with_hull, given = described(seed, folder)
        (folder / "office.xlsx").write_bytes(office_book(given, wording()).to_bytes())
        sheet = Spreadsheet(folder / "office.xlsx")
        for kind in ROUNDS * (*ORDINARY, *ORDINARY, *SLIPS):
            found += trials(with_hull, sheet, kind, draw)
    return found


@pytest.mark.parametrize("judge", ["loading_passes", "quick_check_passes"])
def test_it_passes_nothing_that_the_truth_fails_and_nearly_all_that_is_good(tried, judge):
    good, bad = ([each for each in tried if each.is_good == is_good] for is_good in (True, False))
    false_passes = [each.place for each in bad if getattr(each, judge)]
    refused = [each.place for each in good if not getattr(each, judge)]
    print(
        f"{judge}: {len(false_passes)} of {len(bad)} bad, and {len(good) - len(refused)} of {len(good)} good"
    )
    assert not false_passes, "\n".join(false_passes)
    assert len(good) >= len(ORDINARY) * len(SEEDS) * ROUNDS
    assert len(refused) <= 0.05 * len(good), "\n".join(refused)
