"""Every limit in every table is printed on its safe side."""

import numpy as np
import pytest
from support.barge import VENT, barge
from support.files import BULK_CARRIER, COASTER, example_ship, weights

from manualgen import load_ship
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table

AFLOAT = Axes(trim=(0.0,), draft=(3.333, 3.777, 4.111, 4.444, 4.567))
INTACT = "max_kg gm area_30 area_40 area_30_40 gz_30 gz_max_angle weather"
# For each table: the columns that may only be rounded down, and those that may only be rounded up.
SAFE_SIDES = [
    ("coaster", "kg-limits", AFLOAT, INTACT, "min_gm"),
    ("coaster", "allowable-moments", AFLOAT, "moment", ""),
    ("coaster", "critical-heel", AFLOAT, "angle", ""),
    ("coaster", "grain-kg-limits", AFLOAT, "max_kg", ""),
    ("coaster", "angles", AFLOAT, "flooding_angle deck_edge_angle", ""),
    ("coaster", "tanks", None, "", "fsm"),
    ("bulker", "hold-mass", None, "sea_max harbour_max", "sea_min harbour_min"),
    ("bulker", "hold-volumes", Axes(level=(3.3, 5.7, 8.1)), "", "heeling_moment"),
    ("bulker", "filled-holds", None, "", "heeling_moment vcg_with_voids"),
    ("barge", "strength-limits", None, "hogging shear_positive", "sagging shear_negative"),
    ("barge", "conditions", None, "allowable_moment", "grain_moment"),
    ("barge", "flooding", None, "gm gz residual_area opening_height", "heel shear_percent bending_percent"),
]


@pytest.fixture(scope="module")
def ships(tmp_path_factory):
    folder = barge(tmp_path_factory.mktemp("barge"), 200_000.7, 20_000.7, VENT)
    (folder / "conditions").mkdir()
    for number in range(4):
        load = weights(
            (3000 + 111 * number, 50, 4.3, "tcg = 0.1", "aft = 0", "fore = 100", "grain_moment = 100.3")
        )
        (folder / f"conditions/{number}.toml").write_text(load)
    return {
        "coaster": example_ship(COASTER),
        "bulker": example_ship(BULK_CARRIER),
        "barge": load_ship(folder),
    }


@pytest.mark.parametrize(
    ("ship", "name", "axes", "down", "up"), SAFE_SIDES, ids=[each[1] for each in SAFE_SIDES]
)
def test_a_printed_limit_is_never_more_generous_than_the_exact_one(ships, ship, name, axes, down, up):
    table = named_table(ships[ship], name, axes)
    for names, sign in ((down, -1), (up, 1)):
        for column in map(table.column, names.split()):
            moved = sign * (column.printed - column.values) * 10**column.decimals
            # In units of the last digit. Some value must move, or this would show nothing.
            assert np.nanmin(moved) > -1e-4, column.name
            assert 0 < np.nanmax(moved) < 1, column.name
