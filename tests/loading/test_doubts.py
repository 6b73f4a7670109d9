"""A value of a hold or a tank that looks wrong, and could flatter the ship, withholds the pass."""

import pytest
from support.box import ONE_ROW, Box, write_csv
from support.files import condition, run, weights

SECTION = "tank_top = 1, deck = 10"
BALLAST = weights((4000, 50, 3))


def hold(breadth=10):
    ends = ", ".join(f"{{ x = {x}, breadth = {breadth}, {SECTION} }}" for x in (40, 60))
    return f'[[holds]]\nname = "H"\ndimensions = [{ends}]\n'


def tank(name, aft=45, outer=5):
    box = f"box = {{ aft = {aft}, fore = {aft + 10}, outer = {outer}, bottom = 0, top = 1 }}"
    return f'[[tanks]]\nname = "{name}"\ncontents = "ballast"\n{box}\n'


def verdict(folder, more, text, is_sound, is_slip=False):
    ship = Box().write(folder, step=4, more=more + ONE_ROW)
    found = condition(ship, BALLAST + text, status=int(not is_sound))
    assert found["verdict"] == ("pass" if is_sound else "incomplete")
    if is_slip:
        assert "outside the ship" in run("check", ship, status=2).stderr
    elif not is_sound:
        warnings = run("check", ship).stderr.splitlines()
        assert [each for each in warnings if each.startswith("warning:") and "windage" not in each]


@pytest.mark.parametrize(
    ("keys", "is_sound"),
    [
        ("stowage_factor = 1.0, mass = 900", True),
        ("stowage_factor = 3.5, mass = 400", True),
        ("stowage_factor = 3.6, mass = 400", False),
        # As a density, 0.78 t/m3 puts 1,404 t in the 1,800 m3 of the hold.
        ("stowage_factor = 0.78, mass = 1400", False),
        ("stowage_factor = 0.78, ullage = 3", False),
        ("stowage_factor = 0.78, mass = 1420", True),
        ("stowage_factor = 0.25, mass = 100", True),
        ("stowage_factor = 0.78, mass = 1400, grain = false", True),
    ],
)
def test_grain_at_a_stowage_factor_that_no_grain_has(tmp_path, keys, is_sound):
    verdict(tmp_path, hold(), f'cargo = [{{ hold = "H", {keys} }}]', is_sound)


@pytest.mark.parametrize(
    ("first", "second", "is_sound"),
    [(0.98, 0.5, False), (1, 0, False), (0.98, 50, False), (1, 98, True), (0.5, 98, True), (2, 0, True)],
)
def test_a_fraction_for_a_percentage(tmp_path, first, second, is_sound):
    text = f'tanks = [{{ tank = "A", percent = {first} }}, {{ tank = "B", percent = {second} }}]'
    verdict(tmp_path, tank("A", 40) + tank("B", 50), text, is_sound)


@pytest.mark.parametrize(
    ("more", "text"),
    [
        (hold(breadth=32), 'cargo = [{ hold = "H", stowage_factor = 1, mass = 900, grain = false }]'),
        (tank("T", outer=16), 'tanks = [{ tank = "T", percent = 100 }]'),
        (tank("Wing P"), 'tanks = [{ tank = "Wing P", percent = 100 }]'),
    ],
)
def test_a_space_that_is_drawn_wrongly_counts_only_when_it_is_used(tmp_path, more, text):
    verdict(tmp_path, more, text, is_sound=False, is_slip="Wing" not in more)
    verdict(tmp_path, more, "", is_sound=True)


BY_TABLE = '[[tanks]]\nname = "T"\ncontents = "ballast"\ntable = "t.csv"\naft = 45\nfore = 55\n'


def soundings(folder, area, inertias, vcgs=(1, 1.5, 2, 2.5, 3)):
    rows = [(1 + n, n * area, 50, vcg, inertia) for n, (vcg, inertia) in enumerate(zip(vcgs, inertias))]
    write_csv(folder / "t.csv", ["level", "volume", "lcg", "vcg", "inertia"], rows)


@pytest.mark.parametrize(
    ("area", "inertias", "percent", "is_sound"),
    [
        (100, (833, 833, 0, 833, 0), 25, True),
        (100, (833, 833, 0, 833, 0), 26, False),
        (100, (833, 833, 0, 833, 0), 74, False),
        (100, (833, 833, 0, 833, 0), 100, True),
        (100, (0,) * 5, 50, False),
        # One metre broad, its inertia is under 1 m4.
        (10, (0,) * 5, 50, True),
    ],
)
def test_a_slack_tank_with_no_free_surface_in_its_table(tmp_path, area, inertias, percent, is_sound):
    soundings(tmp_path, area, inertias)
    verdict(tmp_path, BY_TABLE, f'tanks = [{{ tank = "T", percent = {percent} }}]', is_sound)


@pytest.mark.parametrize(("percent", "inertia"), [(80, 833), (97, 833), (98, 0)])
def test_the_free_surface_does_not_fade_toward_the_row_of_the_full_tank(tmp_path, percent, inertia):
    soundings(tmp_path, 100, (833, 833, 833, 833, 0))
    ship = Box().write(tmp_path, step=4, more=BY_TABLE)
    (item,) = condition(ship, f'tanks = [{{ tank = "T", percent = {percent} }}]')["items"]
    assert item["fsm"] == pytest.approx(1.025 * inertia)


@pytest.mark.parametrize(("percent", "is_sound"), [(20, False), (50, True)])
def test_a_centre_under_the_floor_of_a_tank(tmp_path, percent, is_sound):
    soundings(tmp_path, 100, (833,) * 5, vcgs=(1, 0.5, 2, 2.5, 3))
    verdict(tmp_path, BY_TABLE, f'tanks = [{{ tank = "T", percent = {percent} }}]', is_sound)


@pytest.mark.parametrize(
    ("keys", "filled_moment", "is_sound"),
    [
        ("mass = 800", 100, False),
        ("mass = 800, grain = false", 100, True),
        ("mass = 300", 0, True),
        ('filled = "trimmed"', 100, True),
        ('filled = "trimmed"', 0, False),
    ],
)
def test_an_approved_hold_with_no_heeling_moment(tmp_path, keys, filled_moment, is_sound):
    rows = [(1 + 2 * n, 400 * n, 1 + n, moment) for n, moment in enumerate((0, 700, 0, 700, 0))]
    write_csv(tmp_path / "h.csv", ["level", "volume", "vcg", "heeling_moment"], rows)
    approved = (
        '[[holds]]\nname = "H"\napproved = { table = "h.csv", includes_1_12 = false, aft = 40, fore = 60, '
        f"trimmed = {{ volume = 1600, vcg = 5, heeling_moment = {filled_moment} }} }}\n"
    )
    verdict(tmp_path, approved, f'cargo = [{{ hold = "H", stowage_factor = 1, {keys} }}]', is_sound)
