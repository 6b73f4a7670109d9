"""With movable bulkheads, a 'tween deck, deck stacks, ice and timber, no judge passes what the truth fails.

The ships and loadings are seeded. `make test-standing` runs this on many more of them, and prints the figures.
"""

import os
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from support import direct, officer
from support.box import Box, write_csv
from support.divided_loadings import cargo_entries
from support.files import verify
from support.multipurpose import multipurpose
from support.multipurpose_loadings import (
    ORDINARY,
    as_condition,
    loadings,
    near_other_limits,
    near_the_kg_limit,
)
from support.sections import afloat, lofted
from support.spreadsheet import Spreadsheet

import manualgen
from manualgen.limits.cases import in_case
from manualgen.office.workbook import office_book
from manualgen.render.text.wording import wording

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
# On the first, the limits turn on the buoyancy of the timber, and on ice on one side.
SEEDS = range(129, 129 + int(os.environ.get("STANDING_MULTIPURPOSE", "1")))
ROUNDS = int(os.environ.get("STANDING_ROUNDS", "1"))
# In m of KG.
OVER = 0.01


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    """For a seed: the ship as the product has it, and its trials."""

    @cache
    def drawn(seed):
        ship = multipurpose(seed)
        trials = [trial for each in loadings(ship, seed, ROUNDS) for trial in near_the_kg_limit(*each, OVER)]
        return ship.write(tmp_path_factory.mktemp(f"seed {seed} ")), [*trials, *near_other_limits(ship, seed)]

    return drawn


def hold_to_the_truth(judge, verdicts, least_share):
    """`verdicts` has each trial, and whether it passed."""
    good, bad = ([each for each in verdicts if each[0].is_good == is_good] for is_good in (True, False))
    false_passes = [str(trial) for trial, passed in bad if passed]
    refused = [str(trial) for trial, passed in good if not passed]
    print(
        f"{judge}: {len(false_passes)} of {len(bad)} bad, and {len(good) - len(refused)} of {len(good)} good"
    )
    assert not false_passes, "\n".join(false_passes)
    assert len(refused) <= (1 - least_share) * len(good), "\n".join(refused)
    assert {trial.kind for trial, passed in good if passed} >= {kind.__name__ for kind in ORDINARY}


def test_the_sections_give_the_closed_form_of_a_box_and_the_check_values_of_timber():
    def block(bottom, top, buoyant):
        return lofted(lambda _: [(0, bottom), (10, bottom), (10, top), (0, top)], [0, 100], buoyant)

    hull, stow, heels, mass = block(0, 10, 1), block(10, 14, 0.75), [20, 30, 40], Box().displacement(8)
    assert afloat([hull], mass, 50, heels, 8).kn == pytest.approx(Box().kn(8, heels), abs=1e-4)
    assert afloat([hull, stow], mass, 50, heels, 8).kn == pytest.approx([2.834, 4.256, 5.559], abs=1e-3)


@pytest.fixture(scope="module")
def assessed(fleet):
    found = (fleet(seed) for seed in SEEDS)
    return [
        (trial, manualgen.assess(ship, as_condition(trial))) for ship, trials in found for trial in trials
    ]


def test_condition(assessed):
    hold_to_the_truth("condition", [(trial, result.verdict == "pass") for trial, result in assessed], 0.95)


def test_the_maximum_kg_of_a_condition_leaves_no_more_in_hand_than_there_is(assessed):
    excess = {
        str(trial): result.max_kg - result.kg_fluid - trial.in_hand
        for trial, result in assessed
        if result.max_kg
    }
    print(
        f"maximum KG less the true one: median {np.median([*excess.values()]):.4f}, most {max(excess.values()):.4f}"
    )
    assert not {place: each for place, each in excess.items() if each > OVER}
    assert np.median([*excess.values()]) > -0.01


def test_a_condition_has_the_true_weights_and_grain_moment(assessed):
    """But for ice, of which the product takes more."""
    for trial, result in assessed:
        if "ice" not in trial.loading.case:
            mass, lcg, vcg, _ = trial.loading.without_ice
            assert (result.displacement, result.lcg, result.kg) == pytest.approx(
                (mass, lcg, vcg), rel=1e-4
            ), trial
            moment = result.grain["moment"] if result.grain else 0
            assert moment == pytest.approx(trial.loading.grain_moment, rel=2e-3), trial


def test_a_condition_has_the_true_heel_under_a_steady_wind(assessed):
    for trial, result in assessed:
        if trial.is_good and "ice" not in trial.loading.case:
            ((weight, truth),) = trial.loading.states
            heel = direct.crossing(
                direct.gz(truth.kn, weight.vcg + trial.fsm / weight.mass) - truth.wind["lw1"]
            )
            assert result.criteria["weather_heel"]["attained"] == pytest.approx(heel, rel=0.01), trial


def is_for_the_tables(trial):
    """The tables of a case are for its own deck cargo, and say nothing of the load line or the decks."""
    return trial.kind in [kind.__name__ for kind in ORDINARY]


def passes_by_the_tables(ship, trial, weight, truth):
    """The officer has the true ice on board, and takes the grain from the tables of its compartments."""
    loading = trial.loading
    kg, moment = weight.vcg + trial.fsm / weight.mass, 0
    for grain in loading.grain:
        vcg, volumetric = officer.in_compartment(ship, grain.space.name, grain.volume)
        kg += grain.weight.mass * (vcg - grain.weight.vcg) / weight.mass
        moment += 1.12 * volumetric / grain.stowage_factor
    if moment and not moment <= officer.allowable_moment(ship, truth.trim, weight.mass, kg):
        return False
    return kg <= officer.max_kg(
        in_case(ship, loading.case) if loading.case else ship, truth.trim, truth.draft
    )


def test_the_printed_tables(fleet):
    # All the tables of a ship take some seconds.
    found = (fleet(seed) for seed in SEEDS[::3])
    verdicts = [
        (trial, all(passes_by_the_tables(ship, trial, *state) for state in trial.loading.states))
        for ship, trials in found
        for trial in filter(is_for_the_tables, trials)
    ]
    hold_to_the_truth("tables", verdicts, 0.85)


def submitted_tables(loading):
    """The arguments of `verify`, a heading, a true row, and a factor that makes its last cell unsafe."""
    for grain in loading.grain:
        row = grain.space.floor + grain.depth, grain.volume, grain.volumetric_moment
        yield ("hold-volumes", "--hold", grain.space.name), ("level", "volume", "heeling_moment"), row, 0.99
    # Ice on one side makes the second state.
    _, truth = loading.states[:2][-1]
    if loading.case and truth.max_kg:
        row = truth.trim, truth.draft, truth.max_kg
        yield ("kg-limits", "--case", loading.case), ("trim", "draft", "max_kg"), row, 1.003


def test_verify_accepts_true_tables_and_finds_generous_ones_unsafe(fleet, tmp_path):
    """True ones are held to the usual tolerance, and the others to 0.1 %."""
    checked = 0
    for ship, trials in (fleet(seed) for seed in SEEDS[::3]):
        for loading in dict.fromkeys(trial.loading for trial in filter(is_for_the_tables, trials)):
            for options, heading, (*row, last), factor in submitted_tables(loading):
                arguments = ship.folder, tmp_path / "theirs.csv", "--table", *options
                write_csv(arguments[1], heading, [(*row, last)])
                verify(*arguments, status=0)
                write_csv(arguments[1], heading, [(*row, factor * last)])
                found = verify(*arguments, "--tolerance", "0.1%", status=1)
                assert [each["unsafe"] for each in found["differences"]] == [True], (options, row)
                checked += 1
    print(f"verify: {checked} true tables, and as many generous ones")
    assert checked >= len(ORDINARY)


def as_entries(ship, trial):
    """As the officer types it, for the departure. Timber that is wet by then stands for an arrival."""
    keys = as_condition(trial)
    entries = cargo_entries(ship, keys["bulkheads"], keys["cargo"]) | {
        "in_case": keys.get("case", "Bare ship"),
        "in_timber": "Dry" if keys["stage"] == "departure" else "Wet, with 10 % of water",
    }
    for number, weight in enumerate(keys["weights"], 1):
        on = "Stores" if weight.pop("stores", False) else "Deck"
        typed = {"departure": weight.pop("mass")} | weight | {"on": on}
        entries |= {f"weight_{number}_{key}": value for key, value in typed.items()}
    return entries


def test_the_workbook(fleet, tmp_path):
    """To be quick, it has few printed rows, which it refines by itself; and it opens with a token condition."""
    (tmp_path / "conditions").mkdir()
    (tmp_path / "conditions/token.toml").write_text(
        'weights = [{ name = "Crew", mass = 9, lcg = 9, vcg = 9 }]'
    )
    verdicts = []
    for seed in SEEDS[::3]:
        ship = replace(multipurpose(seed), rows=6).write(tmp_path)
        (tmp_path / "office.xlsx").write_bytes(office_book(ship, wording(), "token").to_bytes())
        sheet = Spreadsheet(tmp_path / "office.xlsx")
        for trial in fleet(seed)[1]:
            found = sheet.with_entries(as_entries(ship, trial))
            verdicts.append((trial, "PASS" in (found["out_loading_verdict"], found["departure_verdict"])))
    hold_to_the_truth("workbook", verdicts, 0.85)
