from support.files import MULTIPURPOSE, copied, edit

from manualgen import load_ship
from manualgen.planning.standard.planned import conditions_of


def test_deck_cargo_is_not_carried_on_a_token_of_ballast(tmp_path):
    """Without its damage curve, the greatest cargo of the example comes with 2 % in four side tanks."""
    folder = copied(MULTIPURPOSE, tmp_path / "ship")
    edit(folder / "ship.toml", 'min_gm = "min_gm.csv"', "")
    for standard in conditions_of(load_ship(folder), "deck-cargo").values():
        assert standard.result.judgement.verdict == "pass"
        assert min(each.percent for each in standard.condition.tanks) >= 10
