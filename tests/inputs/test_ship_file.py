import pytest
from support.files import BULK_CARRIER, copied, edit, run


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("summer_draft =", "sumer_draft =", 'ship.sumer_draft: unknown key. Did you mean "summer_draft"?'),
        ("homogeneous_mass = 6963", "homogenous_mass = 6963", 'holds["No.1"].homogenous_mass: unknown key'),
        ("breadth = 30.0", "breadth = -30.0", "ship.breadth"),
        ("breadth = 30.0", "breadth = nan", "ship.breadth"),
        ("breadth = 30.0", "breadth = true", "ship.breadth"),
        ("breadth = 30.0", "breadth = 30,0", "line"),
        ("keel_laid = 2026-03-02", "keel_laid = 2026", "is not a date"),
        ("format = 1", "format = 2", "format"),
        ('name = "No.2"', 'name = "No.1"', "same name"),
        ('"hydrostatics.csv"', '"gone.csv"', "gone.csv: cannot be read"),
    ],
)
def test_a_slip_is_named(tmp_path, old, new, message):
    ship = copied(BULK_CARRIER, tmp_path / "ship")
    edit(ship / "ship.toml", old, new)
    assert message in run("table", ship, "kg-limits", status=2).stderr
