"""Names and titles given as `{ en = "...", zh = "..." }`."""

import copy
import pickle
import tomllib

import openpyxl
import pytest
from support.files import COASTER, condition, copied, edit, run, table

from manualgen import load_ship
from manualgen.content.table import Table
from manualgen.content.text import Text, Unit
from manualgen.content.translated import Translated, joined_names
from manualgen.documents.data.hull_data import hull_data
from manualgen.render.layout.grid import grid_of
from manualgen.render.layout.table_layout import panels
from manualgen.render.pdf.html import Typesetter
from manualgen.render.text.wording import wording
from manualgen.rules import flooding, grain, hold_mass, intact, load_line, operating
from manualgen.tables.glossary import words

ENGLISH, CHINESE, BOTH = wording("en"), wording("zh"), wording("en+zh")
AFT, FORE = Translated({"en": "Aft", "zh": "后舱"}), Translated({"en": "Fore", "zh": "前舱"})


@pytest.fixture
def ship(tmp_path):
    folder = copied(COASTER, tmp_path / "ship")
    edit(folder / "ship.toml", 'name = "No.1"', 'name = { en = "No.1", zh = "前舱" }')
    edit(folder / "ship.toml", "[hull]", "[ranges]\ntrim = [0]\ndraft = [3, 5]\n[hull]")
    return folder


def test_a_name_keeps_its_translation_when_sent_to_a_worker_or_joined():
    for name in (pickle.loads(pickle.dumps(AFT)), copy.deepcopy(AFT)):
        assert (name, ENGLISH(name), CHINESE(name), BOTH(name)) == ("Aft", "Aft", "后舱", "Aft / 后舱")
    assert BOTH(joined_names("+", [AFT, FORE, "3"])) == "Aft+Fore+3 / 后舱+前舱+3"


def test_equal_names_keep_their_own_translations_in_a_table():
    names = [AFT, "Aft", Translated({"en": "Aft", "zh": "尾部"})]
    (panel,) = panels(grid_of(Table("names", (words("item", names),))), CHINESE, 500)
    assert panel.lanes[0].texts == ["后舱", "Aft", "尾部"]


def test_a_condition_may_name_holds_and_tanks_in_either_language(ship):
    text = """cargo = [{{ hold = "{}", stowage_factor = 1.25, filled = "trimmed" }},
    {{ hold = "No.2", stowage_factor = 1.25, filled = "trimmed" }}]
    tanks = [{{ tank = "{}", percent = 50 }}, {{ tank = "{}", mass = 5 }}, {{ tank = "{}", mass = 5 }}]"""
    english = condition(ship, text.format("No.1", "Fuel", "Diesel P", "Diesel S"))
    assert condition(ship, text.format("前舱", "燃油舱", "柴油舱（左）", "Diesel S")) == english
    assert "前舱" in run("condition", ship, "trial", "--lang", "zh").stdout


def test_csv_is_in_english(ship):
    assert {row["hold"] for row in table(ship, "filled-holds")} == {"No.1", "No.2"}
    assert "Fuel P" in [row["tank"] for row in table(ship, "tanks")]


def test_ship_toml_may_refer_to_a_hold_in_chinese(ship):
    edit(
        ship / "ship.toml",
        "[[tanks]]",
        '[[tanks]]\nname = "H"\ncontents = "ballast"\nhold = "前舱"\n[[tanks]]',
    )
    assert load_ship(ship).tanks[0].hold == "No.1"


def test_the_type_names_her_kind_in_either_language(ship):
    edit(ship / "ship.toml", 'kind = "general_cargo"', "")
    edit(ship / "ship.toml", '"General cargo ship", zh = "杂货船"', '"Handysize", zh = "散货船"')
    assert load_ship(ship).description.kind == "bulk_carrier"


def test_a_name_is_text_in_every_output(ship, tmp_path):
    name = "=示例 {version} <b>t m"
    edit(ship / "ship.toml", "示例沿海货船", name)
    html = Typesetter(CHINESE)(hull_data(load_ship(ship))).html
    assert '<div class="ship">=示例 {version} &lt;b&gt;t m</div>' in html
    assert "Example" not in html
    run("build", ship, "-o", tmp_path / "out", "--only", "hydrostatics", "--format", "xlsx", "--lang", "zh")
    sheet = openpyxl.load_workbook(tmp_path / "out/ship/hydrostatics.xlsx").worksheets[1]
    assert {cell.data_type for row in sheet for cell in row if cell.value == name} == {"s"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            'zh = "前舱"',
            'cn = "前舱"',
            'holds["No.1"].name: there is no language "cn"; write a text in quotes',
        ),
        ('zh = "前舱"', 'zh = ""', 'holds["No.1"].name: it must not be empty'),
        ('zh = "前舱"', "zh = [1]", 'holds["No.1"].name:'),
        ('{ en = "No.1", zh = "前舱" }', "{}", "name: it is empty"),
        ('zh = "前舱"', 'zh = "No.2"', 'two holds have the same name, "No.2"'),
        ('zh = "尾尖舱" }', 'zh = "首尖舱" }', 'two have the name "首尖舱"'),
    ],
)
def test_a_faulty_name_is_refused(ship, old, new, message):
    edit(ship / "ship.toml", old, new)
    assert message in run("table", ship, "tanks", status=2).stderr


@pytest.mark.parametrize(
    ("options", "title"),
    [((), {"en": "Ballast, arrival", "zh": "一般压载，到港"}), (("--lang", "zh"), "一般压载，到港")],
)
def test_standard_writes_titles_in_the_languages_asked_for(ship, options, title):
    edit(ship / "ship.toml", "hatch_load = 1.3", "hatch_load = 0")
    path = ship / "conditions/ballast-arrival.toml"
    path.unlink()
    run("standard", ship, *options)
    written = tomllib.loads(path.read_text(encoding="utf-8"))
    assert written["title"] == title
    assert written["weights"][0]["name"]["zh"] == "船员、备品及备件"
    assert written["tanks"][0]["tank"] == "Fuel P"


@pytest.mark.parametrize(
    ("criterion", "chinese"),
    [
        (intact.GM, "《完整稳性规则》A 2.2.4"),
        (grain.HEEL, "《国际谷物规则》A 7.1.1"),
        (load_line.DRAFT, "《载重线公约》第 12 条"),
        (flooding.GM, "《载重线公约》附则 I 第 27(13)(d) 条"),
        (operating.MIN_DRAFT_AFT, "CCS 指南附录 1，1.7.2"),
        (hold_mass.CSR_MAX, "CSR 第 1 篇第 4 章附录 1"),
        (flooding.AFLOAT, "SOLAS XII/4"),
    ],
)
def test_clauses_are_translated(criterion, chinese):
    assert (ENGLISH(criterion.reference), CHINESE(criterion.reference)) == (criterion.clause, chinese)


def test_chinese_punctuation():
    assert (ENGLISH(Unit("kN m")), CHINESE(Unit("kN m")), BOTH(Unit("kN m"))) == ("kN m", "kN·m", "kN m")
    by_bow, level = Text("common.trim_by_bow", trim=1), Text("common.level_trim")
    assert CHINESE(Text("ship_data.hydrostatics_at", trim=by_bow)) == "首倾 1 m 时的静水力参数"
    assert CHINESE(Text("ship_data.hydrostatics_at", trim=level)) == "无纵倾时的静水力参数"
