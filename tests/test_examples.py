"""The example scripts run as their own docstrings show, and give a box's figures."""

import re
import runpy
import shlex

import pytest
from pytest import approx
from support.box import Box
from support.files import ROOT, parsed, weights

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BOX = Box()


@pytest.fixture
def printed(monkeypatch, capsys):
    def run_script(script, *arguments):
        monkeypatch.chdir(ROOT)
        monkeypatch.setattr("sys.argv", [script, *map(str, arguments)])
        runpy.run_path(script, run_name="__main__")
        return capsys.readouterr().out

    return run_script


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda script: script.name)
def test_the_command_in_its_docstring(script, printed):
    command = re.search(r"(?m)^python ([^>\n]+)", script.read_text(encoding="utf-8"))[1]
    assert len(printed(*shlex.split(command)).splitlines()) > 2


def test_grain_margins(tmp_path, printed):
    (BOX.write(tmp_path) / "conditions").mkdir()
    (tmp_path / "conditions/wheat.toml").write_text(weights((6150, 50, 5, "grain_moment = 900")))
    (tmp_path / "conditions/steel.toml").write_text(weights((6150, 50, 5)))
    moment, allowed = re.fullmatch(
        r"wheat: (\d+) of (\d+) t m, pass\n", printed("examples/grain_margins.py", tmp_path)
    ).groups()
    # At 5 m she is wall-sided up to 12 degrees, where GZ is 0.8976 m and the heeling arm is 94 % of its first value.
    assert (int(moment), int(allowed)) == (900, approx(10250 * 0.8976 / 0.94, rel=2e-3))


def test_what_if(tmp_path, printed):
    (BOX.write(tmp_path) / "conditions").mkdir()
    (tmp_path / "conditions/deep.toml").write_text(weights((12250, 50, 3)))
    first, *_, last, reasons = printed("examples/what_if.py", tmp_path, "deep", 50, 3).splitlines()
    assert first.startswith(f"0 t: KG {(4100 * 5 + 12250 * 3) / 16350:.3f} m")
    # She displaces 16,400 t at her summer draft.
    assert last.startswith("60 t") and reasons == "Because of: load_line"


def test_limits_by_trim(tmp_path, printed):
    (row,) = parsed(printed("examples/limits_by_trim.py", BOX.write(tmp_path), 5, 0))
    assert (row["draft"], row["max_kg"]) == (5, approx(BOX.km(5) - 0.15, abs=0.001))
