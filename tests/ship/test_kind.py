import pytest

from manualgen.ship.kind import kind_named_in
from manualgen.ship.tank import side_in_name


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("Handysize BULK CARRIER", "bulk_carrier"),
        ("Bulker", "bulk_carrier"),
        ("Ore/bulk/oil", "bulk_carrier"),
        ("57000吨散货船", "bulk_carrier"),
        ("Ore carrier", "ore_carrier"),
        ("矿砂船", "ore_carrier"),
        ("Multi-purpose", "general_cargo"),
        ("Break bulk", "general_cargo"),
        ("Offshore vessel", "other"),
        ("Handysize product tanker", "other"),
        ("Containership", "other"),
        ("Livestock carrier", "other"),
        ("Ro-Ro", "other"),
        ("集装箱船", "other"),
        ("Container ship / bulk carrier", "bulk_carrier"),
        ("Handysize, container fitted", None),
        ("Wood chip carrier", None),
        ("Stores ship, with bulkheads", None),
    ],
)
def test_whole_words_name_the_kind(words, kind):
    assert kind_named_in(words) == kind


@pytest.mark.parametrize(
    ("name", "side"),
    [
        ("Fuel P", "port"),
        ("No.2 DB (S)", "starboard"),
        ("DB3S", "starboard"),
        ("左燃油舱", "port"),
        ("Port wing tank", "port"),
        ("No.1 WBT (P) aft", "port"),
        ("WBT 1 P.", "port"),
        ("Support oil", None),
        ("Port and starboard wings", None),
        ("F.P.", None),
        ("FP", None),
        ("Slops", None),
        ("Wing P & S", None),
    ],
)
def test_a_tank_s_name_gives_its_side(name, side):
    assert side_in_name(name) == side
