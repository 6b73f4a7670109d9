import json
import warnings

import numpy as np
import pytest
from pytest import approx
from support.box import FEW_ROWS, Box
from support.files import condition, contents, run, weights

import manualgen

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BOX = Box()
# With her lightship of 4100 t at 5 m, she floats at 5 m with a KG of 5.6 m.
LOADED = {"weights": [{"name": "w", "mass": 6150, "lcg": 50, "vcg": 6}]}


@pytest.fixture
def folder(tmp_path):
    return BOX.write(tmp_path / "box", step=4, tables='windage = "windage.csv"', more=FEW_ROWS)


def test_a_dict_is_assessed_without_writing_a_file(folder):
    before = contents(folder)
    result = manualgen.assess(manualgen.load_ship(folder), LOADED)
    assert result.verdict == "pass"
    assert (result.draft_aft, result.kg, result.gm) == approx((5, 5.6, BOX.km(5) - 5.6))
    assert contents(folder) == before


def test_the_result_equals_the_json(folder):
    printed = condition(folder, weights((6150, 50, 6)))
    ship = manualgen.load_ship(folder)
    assert manualgen.assess(ship, "trial").to_dict() == printed
    assert json.loads(json.dumps(manualgen.assess(ship, LOADED).to_dict())) == printed | {
        "name": "",
        "title": "",
    }


def test_a_loop_over_numpy_values_finds_where_she_fails(folder):
    ship = manualgen.load_ship(folder)
    verdicts = [
        manualgen.assess(ship, {"weights": ({"name": "w", "mass": 6150, "lcg": 50, "vcg": vcg},)}).verdict
        for vcg in np.array([6, 12])
    ]
    # At 12 m her KG is 9.2 m, above her KM of 9.167 m.
    assert verdicts == ["pass", "fail"]


def test_a_dict_follows_the_conventions_of_her_files(folder):
    ship_file = folder / "ship.toml"
    ship_file.write_text(ship_file.read_text() + '[conventions]\ntrim_positive = "bow"\n')
    by_the_head = {"weights": [{"name": "w", "mass": "6150 t", "lcg": 51, "vcg": 6}]}
    result = manualgen.assess(manualgen.load_ship(folder), by_the_head)
    assert result.trim == approx(6150 / (BOX.displacement(0.01) * 100 / 12) / 100)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("nothing", 'no condition "nothing"'),
        ({"weight": []}, 'condition.*"weights"'),
        ({"weights": [{"name": "w", "mass": "heavy", "lcg": 50, "vcg": 6}]}, "condition.*mass"),
        ({"weights": [{"name": "w", "mass": float("nan"), "lcg": 50, "vcg": 6}]}, "condition.*mass"),
        ({"tanks": [{"tank": "Peak", "percent": 5}]}, 'condition, tanks: there is no tank "Peak"'),
        (3, "a name, or a dict"),
    ],
)
def test_a_bad_condition_is_an_input_error(folder, given, message):
    with pytest.raises(manualgen.InputError, match=message):
        manualgen.assess(manualgen.load_ship(folder), given)


def test_a_result_cannot_be_changed(folder):
    result = manualgen.assess(manualgen.load_ship(folder), LOADED)
    with pytest.raises(AttributeError, match="cannot be set"):
        result.verdict = "fail"
    result.to_dict()["criteria"].clear()
    assert "gm" in result.criteria
    with pytest.raises(AttributeError, match="draft_aft"):
        result.draft_af  # noqa: B018


def test_writing_to_a_table_cannot_change_the_next_build(folder, tmp_path):
    options = {"only": ["allowable-moments"], "formats": ["csv"]}
    run("build", folder, "-o", tmp_path / "first", "--only", "allowable-moments", "--format", "csv")
    ship = manualgen.load_ship(folder)
    with warnings.catch_warnings(action="ignore"):
        table = manualgen.make_table(ship, "allowable-moments")
        moments = table["moment"]
        with pytest.raises(ValueError, match="read-only"):
            moments *= 9.81
        with pytest.raises(ValueError, match="WRITEABLE"):
            moments.flags.writeable = True
        table.rows()[0]["moment"] = 0
        manualgen.build(ship, tmp_path / "second", **options)
    assert contents(tmp_path / "second/box/csv") == contents(tmp_path / "first/box/csv")
