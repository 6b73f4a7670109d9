"""A figure that one page of the manual relies on can be found on another."""

import numpy as np
from pytest import approx
from support.barge import barge
from support.box import Box
from support.bulker import bulker

from manualgen.content.document import Prose
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.conditions.sequence_pages import sequence_sections
from manualgen.documents.holds.hold_mass import basis
from manualgen.inputs.load import load_ship
from manualgen.planning.standard.conditions import assessed
from manualgen.tables import drafts
from manualgen.tables.axes import Axes
from manualgen.tables.flooding_limits import flooding_limits_table
from manualgen.tables.girder import loads_table
from manualgen.tables.summaries import girder_summary

EYE = "[operation]\neye = { x = 10, z = 30 }\nobstructions = [{ x = 100, z = 12 }]\n"


def with_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / f"{name}.toml").write_text(text)
    return load_ship(folder)


def test_only_the_liquid_under_the_tank_top_and_between_the_bulkheads_is_tabulated(tmp_path):
    tanks = "".join(
        f'[[tanks]]\nname = "{name}"\ncontents = "fresh_water"\ndensity = 1.0\nconfirmed = true\n'
        f"box = {{ aft = {aft}, fore = {fore}, outer = 5, bottom = 0, top = {top} }}\n"
        for name, aft, fore, top in (("Deep", 20, 45, 3), ("Shallow", 90, 120, 0.8), ("Peak", 140, 150, 3))
    )
    blocks = basis(load_ship(bulker(tmp_path, more=tanks)))
    (table,) = [each for each in blocks if isinstance(each, Table) and "counted" in each.names]
    # The tanks are 10 m wide, and the tank top is 1 m up. The bulkheads are at 35, 65, 100 and 130 m.
    assert [tuple(row.values()) for row in table.rows()] == [
        ("No.1", "Shallow", 240, 160),
        ("No.2", "Shallow", 240, 80),
        ("No.3", "Deep", 250, 100),
    ]


def test_the_extremes_of_the_summary_are_rows_of_the_conditions_table(tmp_path):
    lumps = "".join(
        f'[[weights]]\nname = "{aft}"\nmass = {mass}\nlcg = {aft + 2}\nvcg = 5\naft = {aft}\nfore = {aft + 4}\n'
        for aft, mass in ((4, 1500), (71, 5000), (139, 2500))
    )
    ship = with_files(bulker(tmp_path, particulars=""), {"conditions/lumps": lumps})
    result = assessed(ship, "lumps")
    (summary,), table = girder_summary([result]).rows(), loads_table(ship, result.girder)
    found = [extreme(table[load]) for load in ("shear", "bending") for extreme in (np.max, np.min)]
    assert found == approx(
        [summary[name] for name in ("shear_positive", "shear_negative", "hogging", "sagging")], abs=0.5
    )


def test_the_sight_line_and_the_corrections_reach_the_trims_of_the_kg_limits(tmp_path):
    ship = load_ship(Box().write(tmp_path, step=10, more=EYE))
    for table in (drafts.sight_line, drafts.trim_corrections, drafts.mark_corrections):
        assert table(ship)["trim"].max() >= 0.025 * 100


def test_an_exchange_shows_the_propeller_and_the_blind_sector_and_warns_of_weather(tmp_path):
    propeller = "propeller = { diameter = 2, shaft_height = 1, x = 0, least_immersion = 50 }\n"
    files = {
        "conditions/ballast": 'tanks = [{ tank = "Aft peak", percent = 100 }, { tank = "Fore peak", percent = 100 }]',
        "sequences/s": 'kind = "exchange"\nstart = "ballast"\npump_rate = 200',
    }
    work, loads = sequence_sections(with_files(barge(tmp_path, more=EYE + propeller), files))
    assert Text("sequence.exchange_weather") in [each.text for each in work.blocks if isinstance(each, Prose)]
    (table,) = [each for each in loads.blocks if isinstance(each, Table)]
    # 4920 t float the box of 100 by 20 m level at 2.4 m. The eye is 90 m abaft the bow, and 18 m above it.
    assert (table["propeller"][0], table["sight_line"][0]) == approx((120, 90 * (12 - 2.4) / 18), abs=1)
    assert np.ptp(table["propeller"]) > 10


def test_the_rows_are_close_where_the_flooding_limit_ends(tmp_path):
    pipe = '[[openings]]\nname = "Pipe"\nx = 80\ny = 8\nz = 12\nconfirmed = true\n[ranges]\ntrim = [0]\n'
    table = flooding_limits_table(load_ship(bulker(tmp_path, more=pipe)), Axes())
    last = np.flatnonzero(~np.isnan(table["max_kg"]))[-1]
    assert table["draft"][last + 1] - table["draft"][last] < 0.051
