import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder
from support.files import ROOT


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        fonts = {name.split("/")[-1] for name in archive.namelist() if "/dejavu/" in name}
    assert fonts == {"DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "LICENSE"}
    folder = tmp_path / "设计 office"
    folder.mkdir()

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.run(
            [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, check=True
        )

    assert b"site" in python("-c", "from manualgen.base.resources import TEMPLATES; print(TEMPLATES)").stdout
    assert b"site" in python("-c", "from manualgen.render.text import fonts; print(fonts.font_file())").stdout
    python("-m", "manualgen", "new", "新 船", "--example", "bulk-carrier")
    python("-m", "manualgen", "build", "新 船", "--only", "hold-mass")
    assert (folder / "output/新 船/hold-mass.xlsx").exists()
