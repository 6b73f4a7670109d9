"""The operating limits of a loading manual."""

import pytest
from pytest import approx
from support.curves import declared, judged

from manualgen.rules import operating


@pytest.mark.parametrize(
    ("notation", "own_limit", "most"),
    [
        ("BC-A", 3.0, 3.0),
        ("BC-B", None, None),
        (None, 1.8, 1.8),
        ("BC-C", None, 0.99),
        ("BC-C", 1.2, 0.99),
        ("BC-C", 0.9, 0.9),
    ],
)
def test_only_bc_c_holds_the_cargo_density_under_one(notation, own_limit, most):
    assert operating.most_cargo_density(notation, own_limit) == most


def test_cargo_density_is_judged_to_three_decimals():
    # 1 / 0.3333 = 3.0003, and 1 / 0.333 = 3.0030
    assert judged(operating.cargo_density(0.3333, most=3.0)) == (3.0, 3.0, True)
    assert judged(operating.cargo_density(0.333, most=3.0)) == (3.0, 3.003, False)
    assert operating.cargo_density(1, most=3.0).criterion is operating.CARGO_DENSITY


def test_bulk_cargo_presses_with_its_depth_times_its_density():
    assert operating.bulk_cargo_pressure(depth=6, stowage_factor=0.4) == approx(15)


@pytest.mark.parametrize(("on_hatch", "name"), [(True, "hatch_load"), (False, "deck_load")])
def test_deck_cargo_is_held_to_the_approved_load(on_hatch, name):
    on_the_limit = operating.deck_cargo_load(on_hatch, mass=500, area=200, approved=2.5)
    assert on_the_limit.criterion.name == name
    assert judged(on_the_limit) == (2.5, 2.5, True)
    assert judged(operating.deck_cargo_load(on_hatch, 502, 200, approved=2.5)) == (2.5, 2.51, False)
    assert judged(operating.deck_cargo_load(on_hatch, 2, 200, approved=None)) == (0, 0.01, False)


@pytest.mark.parametrize(
    ("draft", "percent", "passes"),
    [(0.5, 0, False), (3.5, 50, False), (6.44, 99, False), (6.5, 100, True), (7.1, 110, True)],
)
def test_propeller_immersion_runs_from_the_lower_tip_to_the_upper(draft, percent, passes):
    # The tips are 0.5 m and 6.5 m above the baseline.
    outcome = operating.propeller_immersion(draft, shaft_height=3.5, diameter=6, least=100)
    assert outcome.criterion is operating.PROPELLER
    assert judged(outcome) == (100, approx(percent), passes)


def test_the_design_conditions_consumables_and_heavy_cargo():
    assert operating.CONSUMABLES_AT == {"departure": 98, "midway": 50, "arrival": 10}
    assert operating.HEAVY_CARGO_DENSITY == 3.0


def test_records():
    limits, drafts = "operating_limits", "CCS App. 1, 1.7.2"
    assert declared(operating) == {
        "TWEEN_DECK_LOAD": ("tween_deck_load", "CCS 4.3", limits, "t/m²", "at most"),
        "TANK_TOP_LOAD": ("tank_top_load", "CCS 4.4", limits, "t/m²", "at most"),
        "CARGO_DENSITY": ("cargo_density", "CCS 3.6.1", limits, "t/m³", "at most"),
        "DECK_LOAD": ("deck_load", "CCS 4.3", limits, "t/m²", "at most"),
        "HATCH_LOAD": ("hatch_load", "CCS 4.2", limits, "t/m²", "at most"),
        "MIN_DRAFT_FORE": ("min_draft_fore", drafts, limits, "m", "at least"),
        "MIN_DRAFT_AFT": ("min_draft_aft", drafts, limits, "m", "at least"),
        "MAX_DRAFT_FORE": ("max_draft_fore", drafts, limits, "m", "at most"),
        "PROPELLER": ("propeller", "", limits, "%", "at least"),
        "SEQUENCE_TRIM": ("trim", "", limits, "m", "at most"),
        "SEQUENCE_GM": ("sequence_gm", "", "stability", "m", "at least"),
        "BERTH_DRAFT": ("berth_draft", "", limits, "m", "at most"),
        "UNDER_KEEL": ("under_keel_clearance", "", limits, "m", "at least"),
        "AIR_DRAFT": ("air_draft", "", limits, "m", "at most"),
        "BALLAST_STERN_TRIM": ("ballast_stern_trim", "UR S25.4.4", limits, "m", "at least"),
        "HOLD_ROOM": ("hold_room", "", limits, "m³", "at most"),
        "BALLAST_HOLD_FULL": ("ballast_hold_full", "", limits, "%", "at least"),
        "BALLAST_TRIM": ("ballast_trim", "UR S25.4.4", limits, "m", "at most"),
        "BALLAST_PROPELLER": ("ballast_propeller", "UR S25.4.4", limits, "%", "at least"),
        "BALLAST_DRAFT_FORE": ("ballast_draft_fore", "UR S25.4.4", limits, "m", "at least"),
        "BALLAST_IN_HOLD": ("ballast_in_hold", "", limits, "t", "at most"),
    }


@pytest.mark.parametrize(("trim", "passes"), [(-0.001, False), (0, True), (3, True), (3.001, False)])
def test_design_ballast_trims_by_the_stern_by_at_most_1_5_percent_of_the_length(trim, passes):
    assert all(each.passed.item() for each in operating.ballast_trim(trim, 200)) == passes


@pytest.mark.parametrize(("heavy", "least_draft"), [(False, 6), (True, 6.5)])
def test_design_ballast_immerses_the_propeller(heavy, least_draft):
    """A propeller of 5 m on a shaft at 3.5 m has its top at 6 m, and 0.6 of its diameter above the shaft is 6.5 m."""
    drafts = least_draft - 0.001, least_draft
    assert [operating.ballast_propeller(each, 3.5, 5, heavy=heavy).passed.item() for each in drafts] == [
        False,
        True,
    ]


@pytest.mark.parametrize(("length", "least"), [(200, 6), (300, 8)])
def test_the_fore_draft_in_heavy_ballast(length, least):
    assert judged(operating.heavy_ballast_draft_fore(least, length)) == (approx(least), least, True)
    assert not operating.heavy_ballast_draft_fore(least - 0.001, length).passed.item()


@pytest.mark.parametrize(("draft", "passes"), [(11.5, True), (11.501, False)])
def test_the_clearance_under_the_keel(draft, passes):
    assert judged(operating.under_keel_clearance(12, draft, 0.5)) == (0.5, approx(12 - draft), passes)


def test_the_net_load_on_a_double_bottom():
    """12,000 t on a floor of 9000 / 15 = 600 m2 is 20 t/m2."""
    assert operating.net_bottom_load(12_000, 15, 9000, 8) == approx(12)
