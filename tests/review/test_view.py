import os
import re
import signal
import subprocess
import sys
import time

import lxml.html
import numpy as np
import pytest
from support.box import ONE_ROW, Box, write_csv
from support.browser import needs_chromium
from support.files import ROOT, append, contents, edit, run, verify
from support.open_page import open_page, until

from manualgen.inputs.files import read_file
from manualgen.review.check.findings import check
from manualgen.review.view.page import view_page
from manualgen.review.view.reading import read_ship
from manualgen.review.view.watching import wait_for_save

TANK = '[[tanks]]\nname = "{}"\ncontents = "ballast"\nbox = {{ aft = {}, fore = {}, outer = 5, bottom = 0, top = 2 }}\n'
TANKS = TANK.format("Aft", 10, 20) + TANK.format("Fore", 70, 80)
ALONG_SHIP = {
    "bonjean": "x,2,6,10\n0,40,120,200\n50,40,120,200\n100,40,120,200\n",
    "lightship_distribution": "aft,fore,mass\n0,40,1640\n40,100,2460\n",
    "strength_limits": "x,hogging,sagging,shear_positive,shear_negative\n0,9e4,8e4,7e3,6e3\n50,9e4,8e4,7e3,6e3\n100,9e4,8e4,7e3,6e3\n",
}


@pytest.fixture
def ship(tmp_path, monkeypatch):
    """A box, with a row for each half metre from a draft of 1 m: row 8 is at 4 m. It is named by a relative path."""
    monkeypatch.chdir(tmp_path)
    return Box().write(tmp_path / "ship", np.arange(1, 9.6, 0.5), step=5, more=ONE_ROW).relative_to(tmp_path)


def set_cell(path, row, column, text):
    rows = [line.split(",") for line in path.read_text().splitlines()]
    rows[row - 1][column] = text
    path.write_text("\n".join(map(",".join, rows)) + "\n")


def add_table(ship, name):
    (ship / f"{name}.csv").write_text(ALONG_SHIP[name])
    edit(ship / "ship.toml", "[tables]\n", f'[tables]\n{name} = "{name}.csv"\n')
    return ship / f"{name}.csv"


def written(ship, *options, status=0):
    return lxml.html.parse(run("view", ship, *options, status=status).stdout.strip()).getroot()


def figure_of(ship, words):
    """The one figure with the first fault that has these words."""
    page = view_page(read_ship(ship))
    number = next(number for number, message in page.faults.items() if words in message)
    (chart,) = (each.chart for part in page.parts for each in part.figures if number in each.faults)
    return chart


def red_points(chart):
    return [point for curve in chart.curves if curve.colour == "fault" for point in zip(curve.x, curve.y)]


def dots(chart):
    return [point for curve in chart.curves if curve.marker == "." for point in zip(curve.x, curve.y)]


def test_the_page_lists_the_faults_of_check_and_links_each_to_its_red_mark(ship):
    set_cell(ship / "hydrostatics.csv", 8, 2, "13.33")
    set_cell(ship / "kn.csv", 5, 4, "oops")
    page = written(ship, status=2)
    found = check(ship)
    links = page.xpath("//ol/li/a")
    assert [each.text for each in links] == found.errors + found.warnings
    for place in ("kn.csv, row 5", "hydrostatics.csv, row 8"):
        number = next(i for i, each in enumerate(links, 1) if place in each.text)
        figure = page.get_element_by_id(links[number - 1].get("href")[1:])
        assert figure.tag == "figure"
        assert f"{number}: {place}" in figure.xpath(".//text[@fill='#e00000']/text()")


def test_a_slip_is_ringed_at_its_value(ship):
    set_cell(ship / "hydrostatics.csv", 8, 2, "13.33")
    assert red_points(figure_of(ship, 'row 8, column "km"')) == [(4, 13.33)]


def test_a_heel_that_has_a_fault_is_always_drawn(ship):
    set_cell(ship / "kn.csv", 8, 2, "1.9")
    assert (8200, 1.9) in red_points(figure_of(ship, 'row 8, column "5"'))


@pytest.mark.parametrize(("column", "text"), [(0, "4.O"), (2, "1O.3"), (2, "10,333")])
def test_a_table_with_an_unreadable_cell_is_drawn_from_its_other_rows(ship, column, text):
    set_cell(ship / "hydrostatics.csv", 8, column, text)
    chart = figure_of(ship, "row 8")
    assert [x for x, _ in dots(chart)] == [draft for draft in np.arange(1, 9.6, 0.5) if draft != 4]
    assert {x for x, _ in red_points(chart)} == {4}


@pytest.mark.parametrize(
    ("name", "x"), [("bonjean", 50), ("lightship_distribution", 70), ("strength_limits", 50)]
)
def test_tables_along_the_ship_show_their_faults_too(ship, name, x):
    set_cell(add_table(ship, name), 3, 2, "1O0")
    assert {at for at, _ in red_points(figure_of(ship, f"{name}.csv, row 3"))} == {x}


@pytest.mark.parametrize("column", [0, 1, 2])
def test_a_fault_is_shown_in_cross_curves_with_a_row_for_each_heel(ship, column):
    rows = [[Box().displacement(d), heel, Box().kn(d, heel)] for d in (2, 5, 9) for heel in range(0, 81, 5)]
    write_csv(ship / "kn.csv", ["displacement", "heel", "kn"], rows)
    set_cell(ship / "kn.csv", 20, column, "bad")
    assert {x for x, _ in red_points(figure_of(ship, "kn.csv, row 20"))} == {10250}


def test_a_hull_is_drawn_with_its_faults_and_without_its_unreadable_rows(ship):
    write_csv(ship / "hull.csv", "xyz", [(x, 10, z) for x in (0, 50, 100) for z in (0, 5, 10)])
    append(ship / "ship.toml", '[hull]\nsections = "hull.csv"\n' + TANKS.replace("contents", "contnets", 1))
    set_cell(ship / "hull.csv", 6, 1, "1O")
    page = written(ship, status=2)
    targets = {each.text: page.get_element_by_id(each.get("href")[1:]) for each in page.xpath("//ol/li/a")}
    of_hull = next(target for fault, target in targets.items() if "hull.csv, row 6" in fault)
    of_tank = next(target for fault, target in targets.items() if "contnets" in fault)
    assert "Stations as given" in of_hull.text_content()
    assert 'tanks["Aft"]' in of_tank.xpath("string(.//text[@fill='#e00000'])")


def test_positions_are_drawn_from_the_origin_of_the_files(ship):
    add_table(ship, "lightship_distribution").write_text("aft,fore,mass\n-50,-10,1640\n-10,50,3000\n")
    append(ship / "ship.toml", '[conventions]\nx_origin = "midship"')
    items = view_page(read_ship(ship)).parts[-1].figures[0].chart.curves[-1]
    assert list(zip(items.x, items.y)) == [(-30, 41), (20, 50)]


def test_each_sounding_table_and_approved_hold_table_is_drawn(ship):
    (ship / "tank.csv").write_text("level,volume,lcg,vcg,inertia\n0,0,5,0,80\n1,bad,5,0.5,80\n2,200,5,1,80\n")
    (ship / "hold.csv").write_text("level,volume,vcg,heeling_moment\n1,0,1,0\n5,800,3,900\n9,1600,5,100\n")
    append(
        ship / "ship.toml",
        '[[tanks]]\nname = "Peak"\ncontents = "ballast"\naft = 0\nfore = 10\ntable = "tank.csv"',
    )
    append(
        ship / "ship.toml",
        '[[holds]]\nname = "No.1"\napproved = { table = "hold.csv", includes_1_12 = false }',
    )
    assert dots(figure_of(ship, "tank.csv, row 3")) == [(0, 0), (2, 200)]
    titles = written(ship, "--lang", "zh", status=2).xpath("//h2/text()")
    assert titles[-2:] == ["经批准的货舱表：No.1", "测深表：Peak"]


@pytest.mark.parametrize(
    ("old", "new", "tanks"),
    [
        ("breadth", "bredth", ["Aft", "Fore"]),
        ("[[tanks]]", "xyzzy = 1\n[[tanks]]", ["Aft", "Fore"]),
        ("[tables]", "[tabels]", ["Aft", "Fore"]),
        ("aft = 10", "afft = 10", ["Aft", "Fore"]),
        ("keel_laid = 2020-01-01", "", ["Aft", "Fore"]),
        ("vcg = 5.0", 'vcg = "high"', ["Aft", "Fore"]),
        ("flooding_angles = 90", "flooding_angles = true", ["Aft", "Fore"]),
        ("[tables]", "[frames]\nspacing = 3\n[tables]", ["Aft", "Fore"]),
        ('"ballast"', '"treacle"', ["Fore"]),
        ("aft = 70, ", "", ["Aft"]),
    ],
)
def test_a_faulty_entry_does_not_take_away_the_rest(ship, old, new, tanks):
    append(ship / "ship.toml", TANKS)
    edit(ship / "ship.toml", old, new)
    reading = read_ship(ship)
    assert reading.errors == check(ship).errors != []
    assert not reading.warnings
    assert [tank.name for tank in reading.ship.tanks] == tanks
    assert reading.ship.particulars.breadth == 20
    assert reading.ship.hydrostatics.span(0) == (1, 9.5)


def test_without_main_dimensions_the_tables_are_drawn(ship):
    edit(ship / "ship.toml", "breadth = 20.0", "breadth = -1")
    titles = written(ship, status=2).xpath("//h2/text()")
    assert titles[1:] == ["Hydrostatics", "Cross curves", "Deck edge angles"]


@pytest.mark.parametrize(("text", "words"), [("[ship", "not valid TOML"), ("", "ship: this is required")])
def test_a_ship_toml_that_says_nothing_still_gives_a_page(ship, text, words):
    (ship / "ship.toml").write_text(text)
    assert words in written(ship, status=2).xpath("string(//ol)")


def test_the_page_keeps_to_itself(ship, tmp_path):
    name = "<script>alert(1)</script><style></style></body>"
    edit(ship / "ship.toml", "'Box'", f"'{name}'")
    (ship / "deck.csv").rename("deck.csv")
    edit(ship / "ship.toml", '"deck.csv"', '"../deck.csv"')
    page = written(ship)
    html = (tmp_path / "output/ship/view.html").read_text(encoding="utf-8")
    assert page.xpath("//h1")[0].text.strip() == name
    assert "lies outside the ship's folder" in page.xpath("string(//ol)")
    assert tmp_path.name not in html
    assert not page.xpath("//script | //@src | //meta[@http-equiv='refresh']")
    assert {address[0] for address in page.xpath("//@href")} == {"#"}
    assert set(re.findall(r'url\("?(\w+)', html)) == {"data"}


def test_it_overwrites_no_file_but_its_own_page(ship, tmp_path):
    (tmp_path / "manual.html").write_text("<p>Mine</p>")
    (tmp_path / "page.html.js").write_text("mine()")
    edit(ship / "ship.toml", "[tables]\n", '[tables]\nwindage = "later.html"\n')
    before = contents(tmp_path)
    for target, words in (
        ([ship / "kn.csv"], "this is an input"),
        ([ship / "later.html"], "this is an input"),
        (["manual.html"], "did not write this"),
        ([ship], "did not write this"),
        (["new.pdf"], "ends in .html"),
        (["page.html", "--watch"], "page.html.js: `manualgen view` did not write this"),
    ):
        assert words in run("view", ship, "-o", *target, status=2).stderr
    assert "ship.toml: cannot be read" in run("view", "shipp", status=2).stderr
    assert contents(tmp_path) == before


def test_it_is_no_part_of_a_build(ship, tmp_path):
    run("view", ship)
    page = (tmp_path / "output/ship/view.html").read_bytes()
    assert "view" not in run("build", ship, "--only", "hydrostatics", "--format", "csv", "-j", 1).output
    result = verify(ship, "output/ship", status=0)
    assert result["unlisted"] == []
    assert (tmp_path / "output/ship/view.html").read_bytes() == page


def test_a_save_while_the_page_is_drawn_is_not_missed(ship, monkeypatch):
    files = [read_file(ship / "ship.toml")]
    append(ship / "ship.toml", "# saved")
    naps = iter([None])
    monkeypatch.setattr(time, "sleep", lambda _: next(naps))
    wait_for_save(files)
    assert not list(naps)


@needs_chromium
@pytest.mark.skipif(os.name != "posix", reason="the test uses a shell and a signal")
def test_the_open_page_follows_each_save(ship, tmp_path):
    page, toml = tmp_path / "a page.html", ship / "ship.toml"
    sound = toml.read_text()
    command = [sys.executable, "-m", "manualgen", "view", ship, "-o", page, "--watch"]
    with subprocess.Popen(
        command,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A test that runs in the background inherits a SIGINT that is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as watcher:
        try:
            until(page.exists)
            with open_page(page) as value:

                def shows(words):
                    until(
                        lambda: (
                            words
                            in (value("document.readyState == 'complete' && document.body.innerText") or "")
                        )
                    )

                shows("No fault was found")
                value("location.hash = 'part-1'; scrollTo(0, 700); window.untouched = true")
                time.sleep(1)
                assert value("window.untouched")

                toml.write_text(sound[:30] + '"')
                shows("not valid TOML")

                (ship / "saved").write_text(sound.replace("[tables]\n", '[tables]\nwindage = "new.csv"\n'))
                (ship / "saved").replace(toml)
                shows("new.csv: cannot be read")
                assert value("scrollY") == 700

                (ship / "windage.csv").rename(ship / "new.csv")
                shows("Centre above baseline")
                assert value("scrollY") == 700
        finally:
            watcher.send_signal(signal.SIGINT)
        written_paths, messages = watcher.communicate()
    assert watcher.returncode == 0
    assert "Traceback" not in messages
    assert written_paths.splitlines() == [str(page)] * 4
    assert [path.name for path in tmp_path.glob("*page*")] == [page.name]
