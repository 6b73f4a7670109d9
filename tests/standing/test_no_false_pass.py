"""No judge is more generous than the truth, whatever tables of a ship it is given; nor needlessly strict.

The ships are seeded, and the truth is worked from their hulls. `make test-standing` runs this on many more of them,
and prints the figures.
"""

import os
import warnings
from functools import cache

import numpy as np
import pytest
from support import officer
from support.seeded_ships import design, wide_design
from support.truth import truth_at

import manualgen
from manualgen.loading import full_assessment
from manualgen.rules.criterion import Subject
from manualgen.ship.condition import Condition

# The allowances were set on the seeds under 100.
SEEDS = range(100, 100 + int(os.environ.get("STANDING_SHIPS", "6")))
WATERLINES = int(os.environ.get("STANDING_WATERLINES", "8"))
# In percent of her length, by the stern.
TRIMS = (-1, 0, 0.5, 1, 2, 3)
EVERY_5 = [5, 10, 12, *range(15, 61, 5)]
# What users have: the heels of KN, one row in so many, and whether there is more than level trim.
INPUTS = {
    "5 degrees": (EVERY_5, 1, True),
    "10 degrees": ([10, 12, *range(20, 61, 10)], 1, True),
    "15 degrees": ([15, 30, 45, 60], 1, True),
    "coarse drafts": (EVERY_5, 4, True),
    "level trim": (EVERY_5, 1, False),
    "the poorest": (list(range(10, 61, 10)), 3, False),
    "hull": None,
}
KG_TOLERANCE = 0.01


def with_tolerance(moment, truth):
    return moment + max(0.01 * moment, 0.002 * truth.mass)


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    """For a kind of input: each ship so described, with the truth at some waterlines and a KG for grain at each."""
    root = tmp_path_factory.mktemp("standing")

    @cache
    def drawn(seed, designed):
        ship, draw = designed(seed), np.random.default_rng(seed)
        with_hull = ship.write(root / f"{seed} {ship.criteria}")
        drafts = np.linspace(0.25 * ship.draft, 1.1 * ship.draft, 25).round(3)
        loadings = []
        while len(loadings) < WATERLINES:
            trim = draw.uniform(-1, 3 if draw.random() < 0.5 else 1) * ship.length / 100
            truth = truth_at(with_hull, trim, draw.uniform(0.45, 1) * ship.draft)
            if truth.draft + abs(trim) / 2 < ship.depth:
                highest = min(truth.max_kg or 0.6 * ship.depth, truth.km - 0.35)
                loadings.append((truth, highest - draw.exponential(0.04 * ship.depth)))
        return ship, with_hull, drafts, ship.booklet(with_hull, drafts, TRIMS), loadings

    @cache
    def described(name, seeds=SEEDS, designed=design):
        found = []
        for seed in seeds:
            ship, given, drafts, rows, loadings = drawn(seed, designed)
            if INPUTS[name]:
                heels, one_in, has_trims = INPUTS[name]
                kept = [
                    row for row in rows if row["draft"] in drafts[::one_in] and (has_trims or not row["trim"])
                ]
                given = ship.write_tables(root / f"{seed} {ship.criteria} {name}", given, kept, heels)
            found += [(given, truth, kg) for truth, kg in loadings]
        return found

    return described


def assess(ship, truth, kg, moment=0.0):
    """One weight gives her the waterline. Its free surface raises G, so that the weight itself stays under deck."""
    light = ship.particulars.lightship
    mass, vcg = truth.mass - light.mass, 0.1 * ship.particulars.depth
    weight = {
        "name": "Load",
        "mass": mass,
        "lcg": (truth.mass * truth.lcg - light.mass * light.lcg) / mass,
        "vcg": vcg,
        "fsm": max(truth.mass * kg - light.mass * light.vcg - mass * vcg, 0),
        "grain_moment": moment,
    }
    return full_assessment.assess(
        ship, "", Condition.model_validate({"weights": [weight]}, context=ship.context)
    )


def meets_grain_criteria(result):
    return Subject.GRAIN in result.judgement.passed


def place(ship, truth):
    return f"{ship.folder.name}: draft {truth.draft:.3f}, trim {truth.trim:.3f}"


@pytest.mark.parametrize("name", INPUTS)
def test_condition_passes_nothing_that_the_truth_fails(fleet, name):
    false_passes = []
    for ship, truth, grain_kg in fleet(name):
        too_high = (truth.max_kg or 0.5 * truth.km) + KG_TOLERANCE + 1e-4
        if assess(ship, truth, too_high).verdict == "pass":
            false_passes.append(f"{place(ship, truth)}, KG {too_high:.3f}")
        too_great = with_tolerance(truth.allowable_moment(grain_kg) or 0, truth) + 1
        if meets_grain_criteria(assess(ship, truth, grain_kg, too_great)):
            false_passes.append(f"{place(ship, truth)}, KG {grain_kg:.3f}, moment {too_great:.0f}")
    assert not false_passes, "\n".join(false_passes)


@pytest.mark.parametrize("name", INPUTS)
def test_the_printed_tables_pass_nothing_that_the_truth_fails(fleet, name):
    # All the tables of a ship take some seconds, so each kind of input gets a different share of the ships.
    loadings = fleet(name, SEEDS[list(INPUTS).index(name) % 6 :: 6])
    false_passes, readable = [], 0
    for ship, truth, kg in loadings:
        moment = truth.allowable_moment(kg) or 0
        too_great = with_tolerance(moment, truth)
        max_kg = officer.max_kg(ship, truth.trim, truth.draft)
        grain_kg = officer.grain_max_kg(ship, truth.trim, truth.mass, moment)
        is_generous = {
            "kg-limits": max_kg > (truth.max_kg or 0) + KG_TOLERANCE,
            "allowable-moments": officer.allowable_moment(ship, truth.trim, truth.mass, kg) > too_great,
            "grain-kg-limits": grain_kg > 0 and not truth.passes_with_grain(grain_kg - KG_TOLERANCE, moment),
            "critical-heel": officer.passes_by_critical_heel(
                ship, truth.trim, truth.mass, kg, truth.km - kg, too_great
            ),
        }
        false_passes += [
            f"{place(ship, truth)}, {table}" for table, generous in is_generous.items() if generous
        ]
        readable += max_kg > 0
    assert not false_passes, "\n".join(false_passes)
    assert readable > len(loadings) / 2


@pytest.mark.parametrize("name", ["5 degrees", "10 degrees", "15 degrees", "the poorest"])
def test_a_wide_ship_passes_nothing_that_the_truth_fails(fleet, name):
    false_passes, good = [], []
    for ship, truth, _ in fleet(name, SEEDS[::6], wide_design):
        too_high = (truth.max_kg or 0.5 * truth.km) + KG_TOLERANCE + 1e-4
        if assess(ship, truth, too_high).verdict == "pass":
            false_passes.append(f"{place(ship, truth)}, KG {too_high:.3f}")
        if truth.max_kg and name == "5 degrees":
            good.append(assess(ship, truth, truth.max_kg - 0.2).verdict == "pass")
    assert not false_passes, "\n".join(false_passes)
    assert name != "5 degrees" or np.mean(good) >= 0.85


def test_at_5_degree_steps_the_median_limit_is_within_1_cm_and_1_percent(fleet):
    kg_lost, share_lost = [], []
    for ship, truth, kg in fleet("5 degrees"):
        if truth.max_kg and (moment := truth.allowable_moment(kg)):
            at = {"trim": truth.trim, "displacement": truth.mass}
            with warnings.catch_warnings(action="ignore"):
                kg_lost.append(
                    truth.max_kg - (manualgen.make_table(ship, "kg-limits", **at).rows()[0]["max_kg"] or 0)
                )
                ours = manualgen.make_table(ship, "allowable-moments", kg=kg, **at).rows()[0]["moment"]
            share_lost.append(1 - (ours or 0) / moment)
    print(
        f"median loss of {len(kg_lost)}: {np.median(kg_lost):.4f} m of KG, {np.median(share_lost):.2%} of moment"
    )
    assert np.median(np.abs(kg_lost)) <= 0.01
    assert np.median(np.abs(share_lost)) <= 0.01


def test_at_5_degree_steps_loadings_with_10_cm_and_5_percent_in_hand_pass(fleet):
    def share_that_passes(in_hand):
        """`in_hand` gives the multiple of 10 cm and 5 % that the next loading has."""
        passed = []
        for ship, truth, kg in fleet("5 degrees"):
            if truth.max_kg:
                passed.append(assess(ship, truth, truth.max_kg - 0.1 * in_hand()).verdict == "pass")
                if moment := truth.allowable_moment(kg):
                    times = in_hand()
                    passed.append(
                        assess(ship, truth, kg - 0.1 * times, (1 - 0.05 * times) * moment).verdict == "pass"
                    )
        return np.mean(passed)

    draw = np.random.default_rng(1)
    exactly, at_least = share_that_passes(lambda: 1), share_that_passes(lambda: draw.uniform(1, 2))
    print(f"{at_least:.1%} pass with that to twice that in hand, and {exactly:.1%} with just that")
    assert at_least >= 0.95
