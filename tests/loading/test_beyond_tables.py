"""Where her tables do not serve, a condition still gets the numbers that can be had, and no pass."""

import csv
import warnings

import pytest
from pytest import approx
from support.box import Box, write_csv
from support.files import SHARED, condition, copied, edit, needs_shared, run, table, weights

import manualgen

BOX = Box()
MTC = 1.025 * 20 * 100**2 / 1200


def load_for(trim):
    """6150 t that float her at 5 m with this trim by the stern."""
    return weights((6150, 50 - trim * 100 * MTC / 6150, 5))


@pytest.fixture(params=["lcf,mtc", "lcf", ""])
def trimmed(tmp_path, request):
    """The box with hydrostatics at trims 0 and 1 m, and with these of the optional columns."""
    BOX.write(tmp_path, step=4, tables='windage = "windage.csv"', more="[ranges]\nkg = [5]")
    optional = {name: value for name, value in {"lcf": 50, "mtc": MTC}.items() if name in request.param}
    rows = [
        (
            trim,
            draft,
            BOX.displacement(draft),
            BOX.km(draft),
            50 - trim * 100 / (12 * draft),
            *optional.values(),
        )
        for trim in (0, 1)
        for draft in range(2, 10)
    ]
    write_csv(tmp_path / "hydrostatics.csv", ["trim", "draft", "displacement", "km", "lcb", *optional], rows)
    return tmp_path


@pytest.mark.parametrize("trim", [-0.2, 1.6])
def test_beyond_the_tabulated_trims_she_trims_on_by_mtc(trimmed, trim):
    found = condition(trimmed, load_for(trim), status=1)
    assert (found["draft_aft"], found["draft_fore"], found["trim"]) == approx(
        (5 + trim / 2, 5 - trim / 2, trim), abs=1e-6
    )
    assert (found["gm"], found["verdict"]) == (approx(BOX.km(5) - 5), "incomplete")
    assert [each["subject"] for each in found["unchecked"]] == ["stability", "weather"]


def test_one_such_condition_stops_neither_a_table_nor_a_manual(tmp_path):
    ship = BOX.write(tmp_path / "box", step=10, more="[ranges]\nkg = [5]\ndraft = [4, 6]")
    condition(ship, load_for(1), name="inside")
    condition(ship, load_for(4.1), name="outside", status=1)
    rows = table(ship, "conditions")
    assert [(row["verdict"], row["max_kg"] is None) for row in rows] == [
        ("pass", False),
        ("incomplete", True),
    ]
    built = run("build", ship, "-o", tmp_path, "--only", "loading-manual", "--format", "xlsx")
    assert "INCOMPLETE: outside" in built.stderr


@pytest.mark.parametrize(("trim", "verdict"), [(3.99, "pass"), (4.01, "incomplete"), (-4.01, "incomplete")])
def test_level_tables_serve_up_to_4_percent_of_her_length(tmp_path, trim, verdict):
    assert (
        condition(BOX.write(tmp_path, step=4), load_for(trim), status=int(verdict != "pass"))["verdict"]
        == verdict
    )


def test_without_cross_curves_a_failure_of_gm_still_shows(tmp_path):
    edit(BOX.write(tmp_path, step=10) / "ship.toml", 'cross_curves = "kn.csv"', "")
    assert condition(tmp_path, load_for(0.8), status=1)["verdict"] == "incomplete"
    assert condition(tmp_path, weights((6150, 50, 11.8)), status=1)["verdict"] == "fail"


@pytest.mark.parametrize(("name", "subject"), [("kn.csv", "stability"), ("windage.csv", "weather")])
def test_a_table_that_stops_short_of_her_draft_leaves_its_subject_unchecked(tmp_path, name, subject):
    BOX.write(tmp_path, step=4, tables='windage = "windage.csv"')
    (tmp_path / name).write_text("\n".join((tmp_path / name).read_text().splitlines()[:10]))
    assert condition(tmp_path, load_for(0), status=1)["unchecked"][0]["subject"] == subject


def booklet(ship):
    with (SHARED / "ships" / ship / "published.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@needs_shared
@pytest.mark.parametrize("name", ["c02", "c05", "c07", "c10", "c23"])
def test_the_livestock_carrier_from_her_own_workbooks(name):
    (theirs,) = (row for row in booklet("livestock-as-saved") if row["condition"] == name)
    ours = json_of("livestock-as-saved", name)
    beyond = name == "c02"
    assert ("stability" in [each["subject"] for each in ours["unchecked"]]) == beyond
    for draft in ("draft_aft", "draft_fore"):
        assert ours[draft] == approx(float(theirs[draft]), abs=0.04 if beyond else 0.011)
    assert beyond or ours["gm"] == approx(float(theirs["gm"]), abs=0.011)


def json_of(ship, name):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return manualgen.assess(manualgen.load_ship(SHARED / "ships" / ship), name).to_dict()


@needs_shared
@pytest.mark.parametrize("name", ["test2", "test3"])
def test_sofia_with_her_real_tanks(tmp_path, name):
    """Her booklet counts small tanks."""
    theirs = {
        row["code"]: float(row["value"]) for row in booklet("sofia-as-saved") if row["condition"] == name
    }
    ship = copied(SHARED / "ships/sofia-as-saved", tmp_path / "sofia")
    edit(ship / "ship.toml", "[weather]", "[stability]\ncount_small_tanks = true\n[weather]")
    ours = json_of(ship, name)
    assert (ours["draft_aft"], ours["draft_fore"]) == approx((theirs["p5"], theirs["p4"]), abs=0.005)
    assert ours["gm"] == approx(theirs["p18"], abs=0.013)
