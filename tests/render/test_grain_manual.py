"""The grain manual as a Document. Its worked example is repeated from its own tables, in decimal arithmetic."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

import pytest
from support.barge import VENT
from support.box import Box, write_csv
from support.files import weights

from manualgen import load_ship
from manualgen.content.chart import Chart
from manualgen.content.document import Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.documents.grain.grain_manual import grain_manual
from manualgen.render.text.wording import wording

SAY = wording("en")
BOX = Box()
SETTINGS = "[standard_conditions]\ngenerate = false\n"
HULL = '[hull]\nsections = "hull.csv"\n[ranges]\ntrim = [-1, 2]\n' + VENT
SQUARE = "[[0, 1], [10, 1], [10, 10], [0, 10]]"
# The topside tanks slope at 45 degrees from the hatch side, which makes a hold specially suitable.
HOPPERED = "[[0, 1], [10, 1], [10, 5], [5, 10], [0, 10]]"
STORES = weights((130.3, 20, 8.1, "fsm = 77.71"))


def shaped(name, aft, points=SQUARE):
    return (
        f'[[holds]]\nname = "{name}"\nsections = [{{ x = {aft}, points = {points} }}, {{ x = {aft + 30}, points = {points} }}]\n'
        f"hatch = {{ aft = {aft + 4}, fore = {aft + 26}, breadth = 10, coaming_top = 11, end_beam_bottom = 9.4, "
        "side_girder_bottom = 9.4, cover_void = 0 }\n"
    )


def cargo(**holds):
    entries = (f'{{ hold = "{name}", stowage_factor = 1.33, {how} }}' for name, how in holds.items())
    return f"cargo = [{', '.join(entries)}]\n"


def manual(folder, holds, *, two_trims=False, **conditions):
    """Her tables are for level trim alone, unless they are worked from her hull for two trims."""
    if two_trims:
        write_csv(
            folder / "hull.csv",
            "xyz",
            [(x, y, z) for x in (0, 100) for y, z in ((0, 0), (10, 0), (10, 10), (0, 10))],
        )
        (folder / "ship.toml").write_text(BOX.particulars() + SETTINGS + HULL + holds)
    else:
        BOX.write(folder, step=5, more=SETTINGS + holds)
    (folder / "conditions").mkdir()
    for name, text in conditions.items():
        (folder / f"conditions/{name}.toml").write_text(text)
    return grain_manual(load_ship(folder))


FULL = 'filled = "trimmed"'


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """No hold is specially suitable, and no condition has a slack hold. The first condition has no grain."""
    grain = STORES + cargo(A=FULL, B=FULL)
    holds = shaped("A", 20) + shaped("B", 50)
    return manual(
        tmp_path_factory.mktemp("plain"), holds, two_trims=True, ballast=STORES, one=grain, two=grain
    )


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """Hold B alone is specially suitable, and both are slack."""
    grain = STORES + cargo(A="ullage = 3.2", B='ullage = 0.873, ends = "untrimmed"')
    return manual(tmp_path_factory.mktemp("mixed"), shaped("A", 20) + shaped("B", 50, HOPPERED), one=grain)


@pytest.fixture(scope="module")
def approved(tmp_path_factory):
    """Her holds are given by approved tables, and she has no condition at all."""
    folder = tmp_path_factory.mktemp("approved")
    rows = "1,0,1,0\n4,1800,2.5,9000\n7,3600,4,8000\n10,5400,5.5,0\n"
    (folder / "h.csv").write_text("level,volume,vcg,heeling_moment\n" + rows)
    holds = "".join(
        f'[[holds]]\nname = "{name}"\napproved = {{ table = "h.csv", includes_1_12 = false, aft = {aft}, fore = {aft + 30}, '
        "trimmed = { volume = 5400, vcg = 5.5, heeling_moment = 700 } }\n"
        for name, aft in (("A", 20), ("B", 50))
    )
    return manual(folder, holds)


def blocks(part, kind):
    return [block for section in part.walk() for block in section.blocks if isinstance(block, kind)]


def section(document, title):
    return next(each for each in document.walk() if SAY(each.title) == title)


def words(part):
    return "\n".join(SAY(each.text) for each in blocks(part, Prose))


def printed(part, name):
    """The rows of the named table, with each number as the digits on the page."""
    table = next(each for each in blocks(part, Table) if each.name == name)
    columns = [
        [Decimal(text) if text else None for text in column.digits()]
        if column.numeric
        else [SAY(each) for each in column.values]
        for column in table.columns
    ]
    return [dict(zip(table.names, row)) for row in zip(*columns)]


def to(value, decimals, rounding=ROUND_HALF_UP):
    return value.quantize(Decimal(10) ** -decimals, rounding)


def either_side(rows, key, at):
    below = max((row for row in rows if row[key] < at), key=lambda row: row[key])
    return below, min((row for row in rows if row[key] >= at), key=lambda row: row[key])


def read(rows, key, at, name):
    low, high = either_side(rows, key, at)
    return low[name] + (high[name] - low[name]) * (at - low[key]) / (high[key] - low[key])


def hold_by_hand(document, given):
    """A hold's line, from no more than its name, its stowage, its ullage and its stowage factor."""
    name, ullage, stowage = given["hold"], given["ullage"], given["stowage_factor"]
    if ullage is None:
        row = next(each for each in printed(document, "filled-holds") if each["hold"] == name)
        volume, vcg, moment, factor = row["volume"], row["vcg"], row["heeling_moment"], row["factor"]
    else:
        table, suffix = (
            ("untrimmed-ends", "_untrimmed_ends") if "untrimmed" in given["filling"] else ("hold-volumes", "")
        )
        rows = printed(document, f"{table} {name}")
        assert ullage not in [row["ullage"] for row in rows]
        volume = to(read(rows, "ullage", ullage, f"volume{suffix}"), 2)
        vcg = to(read(rows, "ullage", ullage, f"vcg{suffix}"), 3)
        moment = to(read(rows, "ullage", ullage, f"heeling_moment{suffix}"), 1, ROUND_CEILING)
        factor = Decimal("1.12")
    return given | {
        "volume": volume,
        "item_mass": to(volume / stowage, 1),
        "vcg": vcg,
        "heeling_moment": moment,
        "factor": factor,
        "grain_moment": to(moment * factor / stowage, 0, ROUND_CEILING),
    }


def allowable_by_hand(document, trim, displacement, kg):
    cells = printed(document, f"allowable-moments {trim}")
    rows = []
    for each in either_side(cells, "displacement", displacement):
        row = [cell for cell in cells if cell["displacement"] == each["displacement"]]
        rows.append(each | {"moment": to(read(row, "kg", kg, "moment"), 0, ROUND_FLOOR)})
    return to(read(rows, "displacement", displacement, "moment"), 0, ROUND_FLOOR)


@pytest.mark.parametrize(
    ("ship", "slack_holds", "trims"), [("plain", 1, (-1, 2)), ("mixed", 2, (0, 1)), ("approved", 1, (0, 1))]
)
def test_an_officer_repeats_the_worked_example_digit_for_digit(request, ship, slack_holds, trims):
    document = request.getfixturevalue(ship)
    example = section(document, "Worked example")
    *lines, _ = printed(example, "example-holds")
    vcg = {row["item"]: row["vcg"] for row in printed(example, "example-weights")}
    lines = [line | {"vcg": vcg[line["hold"]]} for line in lines]
    assert sum(line["ullage"] is not None for line in lines) == slack_holds
    assert lines == [hold_by_hand(document, line) for line in lines]

    if ship == "approved":
        others = [{"item_mass": 4100, "vertical_moment": 20500, "fsm": None}]
    else:
        others = [row for row in printed(document, "deadweight") if row["item"] in ("w", "Lightship")]
        assert len(others) == 2
    displacement = sum(row["item_mass"] for row in (*others, *lines))
    moment = sum(row["vertical_moment"] for row in others) + sum(
        to(row["item_mass"] * row["vcg"], 0) for row in lines
    )
    kg = to(moment / displacement, 3) + to(sum(row["fsm"] or 0 for row in others) / displacement, 3)
    km = min(
        to(read(printed(document, f"hydrostatics {trim}"), "displacement", displacement, "km"), 3)
        # Level-trim hydrostatics have one table, and the limits that they give have more.
        for trim in (trims if ship == "plain" else [0])
    )
    allowed = [allowable_by_hand(document, trim, displacement, kg) for trim in trims]
    actual = sum(line["grain_moment"] for line in lines)
    text = words(example)
    assert f"KG is {moment} / {displacement} = " in text
    assert f"GM is {km} − {kg} = {km - kg} m" in text
    assert [line.split()[-3] for line in text.splitlines() if line.startswith("• At ")] == list(
        map(str, allowed)
    )
    verdict = "is within" if actual <= min(allowed) else "is more than"
    assert f"moment of {actual} t m {verdict} the allowable {min(allowed)} t m" in text


def test_nothing_is_said_of_untrimmed_ends_where_no_hold_may_have_them(plain, approved):
    for document in (plain, approved):
        assert "untrimmed" not in words(document).lower()
        assert "the ends of every hold shall be trimmed" in words(document)


def test_the_voids_are_worked_and_their_symbols_listed_only_for_holds_with_a_shape(plain, approved):
    assert {"u", "V_d"} <= {row["symbol"] for row in printed(plain, "symbols")}
    total = printed(section(plain, "Hold A, filled and trimmed: working"), "void-shifts")[-1]
    assert total["heeling_moment"] == printed(plain, "filled-holds")[0]["heeling_moment"]
    assert "V_d" not in words(approved) + str(printed(approved, "symbols"))


def test_each_hold_has_its_ullage_datum_and_says_whether_it_is_specially_suitable(mixed, approved):
    assert [list(row.values()) for row in printed(mixed, "grain-holds")] == [
        ["A", "No", "Top of the hatch coaming", 11],
        ["B", "Yes", "Top of the hatch coaming", 11],
    ]
    assert "shall always be trimmed: A." in words(mixed)
    assert "Top of the hatch coaming, at a level of 11.000 m" in words(
        section(mixed, "Hold A, partly filled")
    )
    assert list(printed(approved, "grain-holds")[0].values())[2:] == [
        "Highest level of the approved table",
        10,
    ]


def test_conditions_are_numbered_from_one_and_each_stowage_has_one_plan(plain):
    first, second, *_ = plain.sections[9].subsections
    assert [SAY(each.title)[:16] for each in (first, second)] == ["Condition 1: one", "Condition 2: two"]
    assert [len(blocks(each, Section)) - len(blocks(second, Section)) for each in (first, second)] == [1, 0]
    assert [row["number"] for row in printed(plain.sections[5], "conditions")] == [1, 2]
    assert "condition 1 in chapter 10" in words(plain)


def test_the_plan_shows_the_mass_and_the_depth_of_grain_and_the_weights_at_sailing(mixed):
    plan = section(mixed, "Grain loading plan")
    profile, from_above = blocks(plan, Chart)
    # Hold A is 30 m by 20 m, and its grain stands from 1 m to 11 - 3.2 m.
    assert [(tag.text, *tag.under) for tag in profile.tags] == [("A", "6.800 m"), ("B", "9.127 m")]
    assert from_above.tags[0].under == (f"{30 * 20 * 6.8 / 1.33:.1f} t",)
    facts = {each.label.key: each.value for each in blocks(plan, Facts)[0].facts}
    assert facts["fact.total_deadweight"] == pytest.approx(130.3 + facts["fact.cargo"])
    draft = (4100 + facts["fact.total_deadweight"]) / 2050
    assert [facts[f"fact.{name}"] for name in ("draft", "freeboard", "tpc")] == pytest.approx(
        [draft, 10 - draft, 20.5]
    )


def test_the_blank_form_has_the_columns_of_the_example_and_the_allowable_table_says_what_it_is(plain):
    form = printed(plain, "form-holds")
    assert list(form[0]) == list(printed(plain, "example-holds")[0])
    assert {"ullage", "volume", "heeling_moment", "factor"} <= set(form[0])
    assert "Allowable" in SAY(blocks(plain.sections[8], Table)[0].column("moment").heading)


def test_a_loading_that_cannot_pass_is_said_to_fail(tmp_path):
    grain = weights((100, 50, 5, "grain_moment = 50000")) + cargo(A=FULL, B=FULL)
    document = manual(tmp_path, shaped("A", 20) + shaped("B", 50), tender=grain)
    assert "THE SHIP SHALL NOT SAIL" in words(section(document, "Worked example"))
