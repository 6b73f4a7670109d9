"""A condition's entries, held against the ship: the impossible is an error, and the unlikely a warning."""

import math

import pytest
from pytest import approx
from support.box import Box, write_csv
from support.files import append, condition, edit, run, table, weights

BOX = Box()
SECTION = "breadth = 16, tank_top = 1, deck = 10"
HOLDS = "".join(
    f'[[holds]]\nname = "{name}"\ndimensions = [{{ x = {aft}, {SECTION} }}, {{ x = {aft + 20}, {SECTION} }}]\n'
    f"hatch = {{ aft = {aft + 2}, fore = {aft + 18}, breadth = 15, coaming_top = 11, end_beam_bottom = 9, "
    "side_girder_bottom = 9, cover_void = 0 }\nspecially_suitable = true\n"
    for name, aft in (("A", 30), ("B", 50))
)
TANKS = (
    '[[tanks]]\nname = "T"\ncontents = "ballast"\nbox = { aft = 45, fore = 55, outer = 5, bottom = 0, top = 1 }\n'
    '[[tanks]]\nname = "Wet"\ncontents = "ballast"\nhold = "A"\n'
)
STACK = "on = 'hatch'", "area = 240", "aft = 32", "fore = 48"


@pytest.fixture
def ship(tmp_path):
    more = "[operation]\nhatch_load = 9\ndeck_load = 9\n" + HOLDS + TANKS
    return BOX.write(tmp_path, step=4, tables='windage = "windage.csv"', more=more)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            weights((100, 60, 3, "hold = 'A'")),
            'outside hold "A", which runs from 30 to 50 m. It lies in hold "B"',
        ),
        (weights((100, 40, 3, "hold = 'A'", "tcg = 8.5")), 'its "tcg", 8.5 m, is outside hold "A"'),
        (weights((100, 40, 11.5, "hold = 'A'")), 'is above hold "A"'),
        (weights((100, 40, 10.9, *STACK)), "below the hatch covers"),
        (weights((100, 50, 10.9, "on = 'hatch'", "area = 99")), "below the hatch covers"),
        (weights((100, 20, 9.9, "on = 'deck'", "area = 99")), "below the deck"),
        (weights((100, 40, 13, *STACK, "top = 4")), 'its "top", 4 m, is below its "vcg"'),
        (
            weights((100, 40, 3, "hold = 'A'")) + 'tanks = [{ tank = "Wet", percent = 50 }]',
            "has ballast in it",
        ),
        ('tanks = [{ tank = "T", mass = 103.1 }]', "overfilled by 0.6 t"),
    ],
)
def test_what_is_impossible_is_an_error(ship, text, message):
    assert message in condition(ship, text, status=2)


def test_all_faults_are_reported_at_once(ship):
    text = (
        weights((100, 60, 3, "hold = 'A'"))
        + 'tanks = [{ tank = "U", percent = 5 }, { tank = "T", percent = 150 }]\n'
        + 'cargo = [{ hold = "A", stowage_factor = 1, mass = 9999 }, { hold = "C", stowage_factor = 1, mass = 1 }]'
    )
    assert condition(ship, text, status=2).count("error:") == 5
    condition(ship, weights((100, 20, -1)), name="other", status=2)
    assert run("table", ship, "conditions", status=2).stderr.count("error:") == 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('tanks = [{ tank = "T", percent = 0.5 }, { tank = "Wet", percent = 100 }]', "98 and not 0.98"),
        ('tanks = [{ tank = "T", mass = 103.0 }]', "taken as rounding"),
        ('tanks = [{ tank = "T", percent = 100.4 }]', "taken as rounding"),
        (weights((100, 40, 0.5, "hold = 'A'")), "below the floor"),
        (weights((100, 45, 3, "hold = 'A'", "aft = 35", "fore = 55")), "5.0 m beyond hold A"),
        (weights((1, 40, 97)), "far over the ship"),
        (weights((100, 40, 0)), "on the baseline"),
        (weights((1, 40, 5, "tcg = 11")), "outside the ship's side"),
        (weights((100, 40, 11.1, *STACK, "top = 15")), "very low"),
        (
            weights((100, 40, 13, "on = 'hatch'", "area = 2400", "aft = 32", "fore = 48", "top = 15")),
            "only 240 m²",
        ),
        ('cargo = [{ hold = "A", stowage_factor = 0.78, mass = 2500 }]', "not a density"),
        ('cargo = [{ hold = "A", stowage_factor = 1.2, mass = 100, permeability = 0 }]', "Only steel"),
    ],
)
def test_what_is_unlikely_is_a_warning(ship, text, message):
    # An area that does not fit also leaves the load on the covers unchecked, and too low a VCG her stability.
    status = int(message in ("only 240 m²", "below the floor", "on the baseline", "very low"))
    assert any(message in each for each in condition(ship, text, status=status)["warnings"])
    assert message in run("table", ship, "conditions").stderr


def test_check_warns_of_a_condition_s_entries(ship):
    append(ship / "ship.toml", "[ranges]\nkg = [5]\ndraft = [8.5]\nlevel = [5]")
    condition(ship, 'tanks = [{ tank = "T", percent = 98 }]')
    run("check", ship, "--strict")
    condition(ship, 'tanks = [{ tank = "T", percent = 0.98 }]', status=1)
    assert "trial.toml: These tanks are at 1 % or less" in run("check", ship, "--strict", status=1).stderr


def test_a_tank_overfilled_by_rounding_counts_in_full(ship):
    assert condition(ship, 'tanks = [{ tank = "T", mass = 103.0 }]')["displacement"] == approx(4100 + 103)


def steady_heel(ship, text):
    return condition(ship, text)["criteria"]["weather_heel"]["attained"]


def test_deck_cargo_adds_its_side_area_to_the_windage(ship):
    ballast = 5950, 50, 5
    bare = steady_heel(ship, weights(ballast, (200, 50, 14, "aft = 49", "fore = 51", "stores = true")))
    # At 5 m her own side is 1300 m2, with its centre 9 m above that of the underwater area. The stack stands
    # 6 m high over 32 m of hatches, and 7 m high over the 4 m between them.
    stack = "on = 'hatch'", "area = 480", "aft = 32", "fore = 68", "top = 17"
    more = (32 * 6 * (14 - 2.5) + 4 * 7 * (13.5 - 2.5)) / (1300 * 9)
    loaded = steady_heel(ship, weights(ballast, (200, 50, 14, *stack)))
    assert loaded == approx(bare * (1 + more), rel=5e-4)
    abreast = weights(ballast, (100, 50, 14, *stack, "tcg = 3"), (100, 50, 14, *stack, "tcg = -3"))
    assert steady_heel(ship, abreast) == approx(loaded)


def test_the_summary_s_kg_limit_allows_for_deck_cargo(ship):
    sail = "on = 'deck'", "area = 1900", "aft = 2", "fore = 98", "top = 45"
    condition(ship, weights((5950, 50, 3), (200, 50, 27, *sail)))
    limit = table(ship, "conditions")[0]["max_kg"]
    assert limit < table(ship, "kg-limits", draft=5)[0]["max_kg"] - 0.1
    for margin in (-0.002, 0.002):
        vcg = ((limit + margin) * 10250 - 4100 * 5 - 200 * 27) / 5950
        condition(ship, weights((5950, 50, vcg), (200, 50, 27, *sail)), status=int(margin > 0))


@pytest.mark.parametrize("keys", [STACK, ("on = 'hatch'", "area = 240", "top = 15"), ("top = 15",)])
def test_deck_cargo_without_its_extent_and_height_is_incomplete(ship, keys):
    edit(
        ship / "ship.toml",
        "[operation]",
        "[operation]\neye = { x = 5, z = 30 }\nobstructions = [{ x = 100, z = 11 }]",
    )
    found = condition(ship, weights((4000, 50, 3), (100, 40, 13, *keys)), status=1)
    assert found["verdict"] == "incomplete"
    assert {each["subject"] for each in found["unchecked"]} == {"weather", "operating_limits"}


@pytest.mark.parametrize(("degrees", "status"), [(0.49, 0), (0.51, 1), (-0.51, 1)])
def test_grain_must_sail_upright(ship, degrees, status):
    tcg = (BOX.km(5) - 5) * math.tan(math.radians(degrees)) * 10250 / 6150
    found = condition(ship, weights((6150, 50, 5, f"tcg = {tcg}", "grain_moment = 100")), status=status)
    assert found["criteria"]["grain_upright"]["attained"] == approx(abs(degrees), abs=0.002)
    condition(ship, weights((6150, 50, 5, f"tcg = {tcg}")))


def test_an_untrimmed_hold_keeps_the_vcg_of_the_whole_space(ship):
    text = 'cargo = [{ hold = "A", stowage_factor = 1.3, filled = "untrimmed", allow_for_voids = true }]'
    found = condition(ship, text)
    assert found["items"][0]["vcg"] == approx((2880 * 5.5 + 240 * 10.5) / 3120)
    assert any("is not applied" in each for each in found["warnings"])
    assert [row["vcg_with_voids"] is None for row in table(ship, "filled-holds")] == [False, True] * 2


def test_the_withdrawn_coastal_rule_earns_no_pass(ship):
    append(ship / "ship.toml", '[grain]\nrule = "coastal"')
    slack = 'cargo = [{ hold = "A", stowage_factor = 1.3, mass = 1100 }]\n'
    by_code, by_coastal_rule = (
        20 * 16**3 / 1.3 * each for each in (1.12 * math.tan(math.radians(25)) / 12, 0.0177)
    )
    found = condition(ship, slack + weights((5050, 52, 5)))
    assert found["grain"]["moment"] == approx(by_code)
    assert any("no longer in force" in each for each in found["warnings"])
    found = condition(ship, slack + weights((5050, 52, 12.4)), status=1)
    assert by_coastal_rule < found["grain"]["allowable_moment"] < by_code
    assert "no longer in force" in run("table", ship, "coastal-moments").stderr


@pytest.mark.parametrize(
    ("keys", "filling", "verdict"),
    [
        ('name = "F"\nside = "port"', '{ tank = "F", percent = 98 }', "incomplete"),
        ('name = "F (P)"', '{ tank = "F (P)", percent = 98 }', "incomplete"),
        (
            'name = "F"\nside = "both"',
            '{ tank = "F P", percent = 98 }, { tank = "F S", percent = 50 }',
            "incomplete",
        ),
        ('name = "F"\nside = "both"', '{ tank = "F", percent = 98 }', "pass"),
        ('name = "F"\nside = "port"\ntcg = 7', '{ tank = "F", percent = 98 }', "pass"),
        ('name = "F.P."', '{ tank = "F.P.", percent = 98 }', "pass"),
    ],
)
def test_a_side_tank_needs_its_tcg(ship, keys, filling, verdict):
    write_csv(
        ship / "f.csv", ["level", "volume", "lcg", "vcg", "inertia"], [(0, 0, 50, 0, 9), (2, 40, 50, 1, 9)]
    )
    append(ship / "ship.toml", f'[[tanks]]\n{keys}\ncontents = "fuel"\ntable = "f.csv"\naft = 45\nfore = 55')
    found = condition(ship, f"tanks = [{filling}]", status=int(verdict != "pass"))
    assert (found["verdict"], found["list"] is None) == (verdict, verdict == "incomplete")


def test_small_tanks_are_counted_when_her_file_says_so(ship):
    box = "box = { aft = 10, fore = 12, outer = 2, bottom = 0, top = 3 }"
    append(ship / "ship.toml", f'[[tanks]]\nname = "Small"\ncontents = "fresh_water"\n{box}')
    half = 'tanks = [{ tank = "Small", percent = 50 }]'
    assert condition(ship, half)["items"][0]["fsm"] == 0
    append(ship / "ship.toml", "[stability]\ncount_small_tanks = true")
    assert condition(ship, half)["items"][0]["fsm"] == approx(2 * 4**3 / 12)


def test_a_moment_prints_one_way_and_never_passes_above_its_limit(ship):
    def load(moment):
        return weights((6150, 50, 5, f"grain_moment = {moment}"))

    allowed = condition(ship, load(1))["grain"]["allowable_moment"]
    assert allowed % 1 > 0.01
    printed = math.floor(allowed)
    condition(ship, load((printed + allowed) / 2), status=1)
    condition(ship, load(printed - 0.8))
    (row,) = table(ship, "conditions")
    assert (row["grain_moment"], row["allowable_moment"]) == (printed, printed)
    assert f" {printed - 1} " not in run("condition", ship, "trial").stdout


def test_a_value_that_would_print_like_its_limit_gets_more_digits(ship):
    vcg = ((BOX.km(5) - 0.1498) * 10250 - 4100 * 5) / 6150
    condition(ship, weights((6150, 50, vcg)), status=1)
    (line,) = (
        each for each in run("condition", ship, "trial", status=1).stdout.splitlines() if "A 2.2.4" in each
    )
    assert line.split()[-4:] == ["0.1500", "0.1498", "m", "FAIL"]


@pytest.mark.parametrize(("mass", "verdict"), [(20, "pass"), (21, "incomplete")])
def test_a_weight_over_a_hatch_is_deck_cargo_though_it_does_not_say_so(ship, mass, verdict):
    found = condition(ship, weights((4000, 50, 3), (mass, 40, 13)), status=int(verdict != "pass"))
    assert found["verdict"] == verdict


def test_least_drafts_are_checked_in_sea_water(ship):
    edit(ship / "ship.toml", "[operation]", "[operation]\nmin_draft_fore = 4")
    found = condition(ship, "water_density = 1.0\n" + weights((4000, 50, 3)), status=1)
    assert (found["draft_fore"], found["criteria"]["min_draft_fore"]["attained"]) == approx(
        (4.05, 4.05 / 1.025)
    )


def test_a_list_in_harbour_needs_a_gz_curve(ship):
    edit(ship / "ship.toml", 'cross_curves = "kn.csv"', "")
    condition(ship, 'kind = "harbour"\n' + weights((4000, 50, 3)))
    assert (
        condition(ship, 'kind = "harbour"\n' + weights((4000, 50, 3, "tcg = 9")), status=1)["verdict"]
        == "incomplete"
    )
