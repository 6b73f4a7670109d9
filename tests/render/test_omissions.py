"""Nothing that should be on a page is left out in silence."""

import errno
import io
import logging
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from support.box import Box
from support.files import run
from support.pdf import ink, needs_pango

from manualgen import InputError
from manualgen.render.layout.svg import data_uri
from manualgen.render.pdf.printing import Markup, pdf
from manualgen.render.text import fonts

pytestmark = needs_pango
BROKEN = data_uri("not a picture " * 400)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{}</svg>'
UNDRAWABLE = '<path d="M0 0A1 1 x 0 0 1 1"/>'


def noise(kind):
    content = io.BytesIO()
    Image.fromarray(np.random.default_rng(1).integers(0, 255, (60, 60, 3), np.uint8)).save(content, kind)
    return content.getvalue()


def built(folder, *options, more="", status=0):
    ranges = "[ranges]\ndraft = [3, 4, 5]\ndisplacement = [8200, 10250]\nmoment = [0, 5000]\n"
    ship = Box().write(folder / "box", step=5, more=ranges + more)
    return run("build", ship, "-o", folder / "out", "--only", "kg-limits", *options, status=status)


def refusal(folder, *options, more=""):
    """What is printed by a build that writes nothing."""
    printed = built(folder, *options, more=more, status=2).stderr
    assert not (folder / "out").exists()
    assert max(map(len, printed.splitlines())) < 400
    return printed


@pytest.mark.parametrize(
    ("hiding", "pixels"),
    [
        ("figure > img { visibility: hidden }", 5000),
        (".panel img { visibility: hidden }", 3000),
    ],
    ids=["charts", "tables"],
)
def test_pictures_are_drawn(tmp_path, hiding, pixels):
    (tmp_path / "yard.css").write_text(hiding)
    built(tmp_path / "shown")
    built(tmp_path / "hidden", "--templates", tmp_path)
    shown, hidden = (np.array(ink(tmp_path / name / "out/box/kg-limits.pdf")) for name in ("shown", "hidden"))
    assert (shown & ~hidden).sum() > pixels


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (UNDRAWABLE, "The logo cannot be loaded"),
        ('<image href="crest.png"/>', "`crest.png` cannot be loaded"),
    ],
    ids=["undrawable", "linked picture"],
)
def test_a_logo_that_cannot_be_drawn_is_refused(tmp_path, content, cause):
    (tmp_path / "box").mkdir()
    (tmp_path / "box/logo.svg").write_text(SVG.format(content))
    assert cause in refusal(tmp_path, more='[document]\nlogo = "logo.svg"')


FAULTS = {
    "relative": ('<img src="crest.png">', "crest.png"),
    "broken": (f'<img src="{BROKEN}">', "whole PNG, JPEG or SVG"),
    "bad base64": ('<img src="data:image/png;base64,A">', "whole PNG, JPEG or SVG"),
    "half a PNG": (f'<img src="{data_uri(noise("PNG")[:5000], "image/png")}">', "whole PNG"),
    "half a JPEG": (f'<img src="{data_uri(noise("JPEG")[:1500], "image/jpeg")}">', "whole PNG"),
    "object": (f'<object data="{BROKEN}"></object>', "whole PNG, JPEG or SVG"),
    "inline": (SVG.format(UNDRAWABLE), "<svg> element"),
    "relative in CSS": ("<style>p { background: url(crest.png) }</style><p>a", "crest.png"),
    "broken in CSS": (f"<style>p::before {{ content: url({BROKEN}) }}</style><p>a", "whole PNG"),
    "unquoted in CSS": (
        "<style>p { background: url(data:image/svg+xml,<svg a='b'/>) }</style><p>a",
        "quotes",
    ),
    "font": (f"<style>@font-face {{ font-family: Yard; src: url({BROKEN}) }}</style>", "font `Yard`"),
    "relative font": ("<style>@font-face { font-family: Yard; src: url(yard.ttf) }</style>", "yard.ttf"),
    "style sheet": ('<link rel="stylesheet" href="more.css">', "more.css"),
}


@pytest.mark.parametrize(("html", "cause"), FAULTS.values(), ids=FAULTS)
def test_what_a_template_cannot_load_is_named_briefly(html, cause):
    with pytest.raises(InputError) as caught:
        pdf(Markup(html, {}))
    (problem,) = caught.value.problems
    assert cause in problem
    assert len(problem) < 300


def test_sound_pictures_and_unknown_css_are_no_error():
    pictures = "".join(f'<img src="{data_uri(noise(kind), f"image/{kind}")}">' for kind in ("png", "jpeg"))
    style = '<style>img { box-shadow: 0 0 1px; cursor: url(hand.png) }</style><a href="#nowhere"></a>'
    assert ink(pdf(Markup(style + pictures, {})))[0].sum() > 3500


def test_a_failure_is_seen_though_the_caller_has_switched_logging_off(monkeypatch):
    monkeypatch.setattr(logging.getLogger("weasyprint"), "disabled", True)
    logging.disable()
    try:
        with pytest.raises(InputError, match="cannot be loaded"):
            pdf(Markup(f'<img src="{BROKEN}">', {}))
        assert not logging.getLogger().isEnabledFor(logging.CRITICAL)
    finally:
        logging.disable(logging.NOTSET)


def test_an_interrupt_while_a_chart_is_drawn_stops_the_build(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("manualgen.render.pdf.drawing.Pictures.draw", interrupt)
    assert "Interrupted" in built(tmp_path, status=130).stderr
    assert not (tmp_path / "out").exists()


def test_a_full_temporary_folder_is_one_error(tmp_path, monkeypatch):
    write, copies = Path.write_bytes, []

    def full(path, content):
        if path.parent.name.startswith("weasyprint-"):
            copies.append(path)
            write(path, content[:100])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", full)
    error = refusal(tmp_path)
    assert error.count("No space left on device") == 1
    assert "TMPDIR" in error
    assert [path.exists() for path in copies] == [False]


@pytest.mark.parametrize("is_measured", [False, True], ids=["when measured", "when printed"])
@pytest.mark.parametrize("name", ["absent.ttf", "damaged.ttf"])
def test_no_other_font_stands_in_for_the_document_font(tmp_path, monkeypatch, name, is_measured):
    (tmp_path / "damaged.ttf").write_bytes(b"damaged" * 100)
    fonts.advances.cache_clear()
    fonts.width.cache_clear()
    if is_measured:
        built(tmp_path / "before")
    monkeypatch.setattr(fonts, "font_file", lambda bold=False: tmp_path / name)
    assert refusal(tmp_path).count("install manualgen again") == 1
