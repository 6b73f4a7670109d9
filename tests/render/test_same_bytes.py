import io
import logging
import os
import subprocess
import sys

import pytest
from fontTools.ttLib import TTFont
from support.box import Box
from support.files import run_apart
from support.pdf import ink, needs_chinese_font, needs_pango

from manualgen.render.layout.svg import data_uri
from manualgen.render.pdf.printing import Markup, pdf
from manualgen.render.text import fonts

pytestmark = needs_pango
# Python runs this as it starts, and so does each worker.
HIDE_THE_LIBRARY = """
import pathlib
import cffi

def dlopen(self, name, flags=0, real=cffi.FFI.dlopen):
    if "harfbuzz-subset" in str(name):
        pathlib.Path(__file__).with_name("refused").touch()
        raise OSError(f"cannot load library {name}")
    return real(self, name, flags)

cffi.FFI.dlopen = dlopen
"""
THROUGH_PYTHON = """
import logging, sys, warnings
import manualgen

logging.basicConfig()
warnings.filterwarnings("always", module="weasyprint|fontTools")
ship, output, only, lang = sys.argv[1:]
manualgen.build(manualgen.load_ship(ship), output, only=only.split(","), formats=["pdf"], lang=lang)
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in (folder / "box").iterdir()}


@pytest.mark.parametrize("lang", ["en", pytest.param("zh", marks=needs_chinese_font)])
@pytest.mark.long
def test_builds_are_the_same_with_and_without_the_systems_font_subsetter(tmp_path, monkeypatch, lang):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    ranges = "[ranges]\nkg = [5]\nmoment = [500]\ndraft = [4, 5]\ndisplacement = [9000, 10000]"
    ship, only = Box().write(tmp_path / "box", step=5, more=ranges), "critical-heel,kg-limits"
    (tmp_path / "site").mkdir()
    (tmp_path / "site/sitecustomize.py").write_text(HIDE_THE_LIBRARY)
    hidden = {"PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), *filter(None, sys.path)])}
    build = ("build", ship, "--only", only, "--format", "pdf", "--lang", lang, "-o")

    results = [
        run_apart(*build, tmp_path / "with", "--jobs=1", PYTHONHASHSEED="1"),
        run_apart(*build, tmp_path / "without", "--jobs=2", PYTHONHASHSEED="2", **hidden),
        subprocess.run(
            [sys.executable, "-c", THROUGH_PYTHON, ship, tmp_path / "python", only, lang],
            env=os.environ | hidden | {"PYTHONHASHSEED": "3", "SOURCE_DATE_EPOCH": "1234567890"},
            capture_output=True,
            encoding="utf-8",
            check=False,
        ),
    ]

    assert [result.returncode for result in results] == [0, 0, 0], [result.stderr for result in results]
    assert (tmp_path / "site/refused").exists()
    assert len(contents(tmp_path / "with")) == 3
    assert contents(tmp_path / "without") == contents(tmp_path / "python")
    assert contents(tmp_path / "without") == contents(tmp_path / "with")
    printed = "".join(result.stderr for result in results).lower()
    assert not [word for word in ("weasyprint", "fonttools", "harfbuzz") if word in printed]


def set_in(address):
    style = f"@font-face {{ font-family: Yard; src: url({address}) }} html {{ font: 100pt Yard }}"
    return Markup(f"<style>{style}</style>Åé Δ 12.5°", {})


def test_a_woff_font_carries_no_date_and_the_environment_is_left_as_it_was(monkeypatch):
    with TTFont(fonts.font_file(bold=True)) as font:
        font.flavor, woff = "woff", io.BytesIO()
        font.save(woff)
    markup = set_in(data_uri(woff.getvalue(), "font/woff"))
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    first = pdf(markup)
    assert "SOURCE_DATE_EPOCH" not in os.environ
    for epoch in ("1234567890", "", "yesterday"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
        assert pdf(markup) == first
        assert os.environ["SOURCE_DATE_EPOCH"] == epoch


def test_a_font_that_is_cut_down_draws_what_the_whole_font_draws(monkeypatch):
    small = pdf(set_in("font:regular"))
    monkeypatch.setattr("manualgen.render.pdf.fonts._subset", lambda *_: None)
    whole = pdf(set_in("font:regular"))
    assert len(small) < len(whole) / 10
    assert ink(small)[0].sum() > 1000
    # The whole font keeps its hints, which move the edges a little.
    assert (ink(small)[0] != ink(whole)[0]).sum() < 0.05 * ink(whole)[0].sum()


def test_the_callers_logging_is_left_as_it_was():
    def settings():
        loggers = map(logging.getLogger, ("weasyprint", "fontTools"))
        return [(each.level, each.propagate, each.disabled, list(each.handlers)) for each in loggers]

    before = settings()
    pdf(set_in("font:regular"))
    assert settings() == before
