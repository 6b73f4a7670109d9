import pytest
from support.box import FEW_ROWS, Box
from support.files import contents, run
from support.pdf import needs_pango

ONLY = ("--only", "kg-limits,hydrostatics")


@needs_pango
@pytest.mark.long
def test_workers_give_the_same_bytes(tmp_path):
    ships = [Box(breadth=b).write(tmp_path / f"船 {b}", step=5, more=FEW_ROWS) for b in (18, 20)]
    run("build", *ships, *ONLY, "-o", tmp_path / "one", "--jobs", 1)
    run("build", *ships, *ONLY, "-o", tmp_path / "fleet", "--jobs", 2)
    run("build", ships[1], *ONLY, "-o", tmp_path / "alone", "--jobs", 2)
    assert len(contents(tmp_path / "one")) > 10
    assert contents(tmp_path / "one") == contents(tmp_path / "fleet")
    assert contents(tmp_path / "one/船 20") == contents(tmp_path / "alone/船 20")


def test_a_faulty_ship_does_not_stop_the_fleet(tmp_path):
    ships = [Box().write(tmp_path / name, step=5, more=FEW_ROWS) for name in "abc"]
    (ships[1] / "kn.csv").unlink()
    result = run("build", *ships, *ONLY, "--format", "csv", "-o", tmp_path / "out", "--jobs", 2, status=2)
    assert str(ships[1] / "kn.csv") in result.stderr
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["a", "c"]
