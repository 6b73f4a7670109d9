from pathlib import Path

import pytest
from support.box import FEW_ROWS, Box
from support.files import BULK_CARRIER, contents, edit, example_ship, run

import manualgen

QUICK = ("--only", "allowable-moments,kg-limits", "--format", "csv")


def test_a_bad_ship_does_not_stop_the_others(tmp_path):
    good = Box().write(tmp_path / "good", more=FEW_ROWS)
    result = run("build", tmp_path / "absent", good, "-o", tmp_path / "out", *QUICK, status=2)
    assert "absent" in result.stderr
    assert (tmp_path / "out/good/csv/kg-limits.csv").is_file()


def test_documents_left_out_are_named_but_one_asked_for_is_an_error(tmp_path):
    ship = Box().write(tmp_path / "box", more=FEW_ROWS)
    assert "left out: hold-mass" in run("build", ship, "-o", tmp_path, "--format", "csv").stderr
    assert "[hold_mass]" in run("build", ship, "-o", tmp_path, "--only", "hold-mass", status=2).stderr


@pytest.mark.parametrize(
    ("fault", "status"), [(PermissionError(13, "Permission denied"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_failed_or_interrupted_build_leaves_earlier_outputs_whole(tmp_path, monkeypatch, fault, status):
    ship, out = Box().write(tmp_path / "box", more=FEW_ROWS), tmp_path / "out"
    run("build", ship, "-o", out, *QUICK)
    before, replace = contents(out), Path.replace
    edit(ship / "ship.toml", "flooding_angles = 90", "flooding_angles = 33")

    def locked(path, target):
        if path == out / "box/csv/kg-limits.csv":
            raise fault
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    run("build", ship, "-o", out, *QUICK, status=status)
    assert contents(out) == before


def test_two_ships_with_one_folder_name_do_not_overwrite_each_other(tmp_path):
    ships = [Box().write(tmp_path / owner / "box", more=FEW_ROWS) for owner in "ab"]
    assert "same name" in run("build", *ships, "-o", tmp_path / "out", *QUICK, status=2).stderr


def test_without_pango_html_takes_the_place_of_pdf(tmp_path, monkeypatch):
    monkeypatch.setattr("manualgen.publishing.options.why_no_pdf", lambda: "Install Pango.")
    ship = Box().write(tmp_path / "box", more=FEW_ROWS)
    warning = run("build", ship, "-o", tmp_path / "out", "--only", "kg-limits").stderr
    assert "written as HTML instead" in warning
    assert "Install Pango." in warning
    assert {Path(name).suffix for name in contents(tmp_path / "out")} == {".html", ".xlsx", ".csv", ".json"}
    assert "Install Pango." in run("build", ship, "-o", tmp_path / "out", "--format", "pdf", status=2).stderr


def test_the_python_interface_gives_what_the_commands_give(tmp_path):
    ship = example_ship(BULK_CARRIER)
    table = manualgen.make_table(ship, "allowable-moments", trim=0, displacement=49000, kg=[9, 13])
    printed = run("table", BULK_CARRIER, "allowable-moments", "--trim=0", "--displacement=49000", "--kg=9,13")
    assert table.to_csv() == printed.stdout
    assert [row["moment"] is None for row in table.rows()] == [False, True]
    assert tmp_path / "bulk-carrier/hold-mass.xlsx" in manualgen.build(
        ship, tmp_path, only=["hold-mass"], formats=["xlsx"]
    )
    with pytest.raises(manualgen.InputError, match="kg-limits"):
        manualgen.make_table(ship, "kg-limit")
