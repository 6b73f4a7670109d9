"""A verdict says what it is for, and a missing damage limit is stated once."""

import json

import pytest
from support.barge import barge
from support.files import condition, edit, run, table, weights
from support.voyages import PEAKS, box_ship, write_voyage

import manualgen
from manualgen.content.document import Index, Section
from manualgen.documents.manual.loading_manual import loading_manual
from manualgen.render.text.wording import wording

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LOADED = 'cargo = [{ hold = "Mid", mass = 2000, stowage_factor = 1.3 }]\n'
KINDS = {
    "harbour": ('kind = "harbour"\n', "Harbour only: not for sea", "Complies (harbour)"),
    "strength": ("for_strength = true\n", "Strength only: not for sea", "Complies (strength only)"),
}
NO_DAMAGE = "DAMAGE STABILITY UNDER SOLAS II-1 IS NOT CHECKED"


def small(folder, more=""):
    ranges = "[ranges]\ndraft = [2, 4, 7]\ndisplacement = [5000, 9000]\nkg = [4, 6]\nmoment = [0, 4000]\n"
    return box_ship(folder, more=more + ranges)


def page(ship, document):
    (path,) = (
        each
        for each in manualgen.build(
            manualgen.load_ship(ship), ship.parent / "out", only=[document], formats=["html"]
        )
        if each.suffix == ".html"
    )
    return path.read_text(encoding="utf-8")


def test_a_built_document_leaves_out_the_advice_to_the_designer(tmp_path):
    printed = page(small(tmp_path / "ship"), "kg-limits")
    assert NO_DAMAGE in printed and "(the table min_gm)" not in printed


def checklist(ship):
    say = wording("en")
    blocks = loading_manual(manualgen.load_ship(ship)).sections[-1].blocks
    (index,) = (block for block in blocks if isinstance(block, Index))
    return {say(clause): "" if isinstance(each, Section) else say(each) for clause, _, each in index.entries}


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_said_wherever_the_verdict_stands(tmp_path, kind):
    key, caution, verdict = KINDS[kind]
    ship = small(tmp_path / "ship")
    assert condition(ship, LOADED, "a-sea")["kind"] == "sea"
    found = condition(ship, key + LOADED)
    assert (found["verdict"], found["kind"]) == ("pass", kind)
    assert [(row["verdict"], row["kind"]) for row in table(ship, "conditions")] == [
        ("pass", "sea"),
        ("pass", kind),
    ]
    printed = run("condition", ship, "trial").stdout
    assert printed.strip().splitlines()[1] == caution
    assert verdict in printed
    assert "not for sea" not in run("condition", ship, "a-sea").stdout
    assert f"{caution}. This applies to these conditions: trial." in run("check", ship).output
    manual = page(ship, "loading-manual")
    assert f">{verdict}<" in manual
    assert f"{caution}. Result: {verdict}." in manual


def test_a_flooded_case_has_the_kind_of_its_condition(tmp_path):
    ship = barge(tmp_path)
    condition(ship, "for_strength = true\n" + weights((2000, 50, 4, "aft = 0", "fore = 100")))
    assert {row["kind"] for row in table(ship, "flooding")} == {"strength"}
    assert "Complies (strength only)" in run("condition", ship, "trial", "--flood", "Mid").stdout


@pytest.mark.parametrize("kind", KINDS)
def test_the_checklist_counts_seagoing_conditions_only(tmp_path, kind):
    ship = small(tmp_path)
    condition(ship, KINDS[kind][0] + LOADED)
    found = checklist(ship)
    assert {found["5.2.2"], found["5.4"]} == {"To be supplied: such a seagoing condition"}
    condition(ship, weights((2000, 50, 4)), "stores")
    assert checklist(ship)["5.4"] == "To be supplied: such a seagoing condition"
    condition(ship, LOADED, "grain")
    assert checklist(ship)["5.4"] == ""


def test_a_design_case_that_fails_on_strength_counts_against_the_checklist(tmp_path):
    ship = barge(tmp_path)
    condition(ship, weights((2000, 50, 4, "aft = 0", "fore = 100")), "a")
    condition(ship, "for_strength = true\n" + weights((4000, 50, 4)), "b", status=1)
    assert checklist(ship)["3.1.3, 3.2, 3.3"] == "NOT MET: see condition 2"


def write_sequence(ship, text):
    (ship / "sequences").mkdir()
    (ship / "sequences/work.toml").write_text(text + "pump_rate = 100\n")


def test_the_steps_of_a_sequence_say_it(tmp_path):
    ship = small(tmp_path / "ship")
    condition(ship, "for_strength = true\n" + LOADED)
    pours = '{ hold = "Mid", cargo = 1000 }'
    write_sequence(
        ship, f'start = "lightship"\nend = "trial"\nloading_rate = 500\nsteps = [{pours}, {pours}]\n'
    )
    steps = json.loads(run("sequence", ship, "work", "--json").stdout)["steps"]
    assert [step["kind"] for step in steps[1:]] == ["harbour", "sea"]
    assert [row["kind"] for row in table(ship, "sequences")[1:]] == ["harbour", "sea"]
    assert run("sequence", ship, "work").stdout.count("Complies (harbour)") == 1
    # Once on each of the two pages of the form.
    assert page(ship, "sequences").count("Complies (harbour)") == 2


@pytest.mark.parametrize("kind", KINDS)
def test_an_exchange_is_held_to_the_seagoing_limits_whatever_its_start(tmp_path, kind):
    ship = small(tmp_path, PEAKS + "[operation]\nmin_draft_fore = 4\n")
    condition(ship, KINDS[kind][0] + 'tanks = [{ tank = "Aft peak", percent = 100 }]')
    write_sequence(ship, 'kind = "exchange"\nstart = "trial"\n')
    steps = json.loads(run("sequence", ship, "work", "--json", status=1).stdout)["steps"]
    assert all("min_draft_fore" in [each["criterion"] for each in step["failed"]] for step in steps)


@pytest.mark.parametrize("times", [1, 0])
def test_a_missing_damage_limit_is_stated_once(tmp_path, times):
    ship = small(tmp_path / "ship")
    if not times:
        (ship / "gm.csv").write_text("draft,gm\n1,0.5\n10,0.5\n")
        edit(ship / "ship.toml", "[tables]\n", '[tables]\nmin_gm = "gm.csv"\n')
    condition(ship, LOADED, "other")
    condition(ship, LOADED)
    write_sequence(
        ship,
        'start = "lightship"\nend = "trial"\nloading_rate = 500\nsteps = [{ hold = "Mid", cargo = 2000 }]\n',
    )
    write_voyage(ship, "cargo = { stowage_factor = 1.6 }")
    texts = [
        run(command, ship, name).stdout for command, name in (("condition", "trial"), ("sequence", "work"))
    ]
    run("plan", ship, "trip", "--html", tmp_path / "plan.html")
    texts.append((tmp_path / "plan.html").read_text(encoding="utf-8"))
    documents = "loading-manual", "loading-booklet", "grain-manual", "kg-limits", "sequences"
    texts += [page(ship, document) for document in documents]
    assert [text.count(NO_DAMAGE) for text in texts] == [times] * len(texts)
    assert not any("not checked: GM for damage" in text for text in texts)
    assert ("SOLAS II-1" in checklist(ship)["App. 1, 1.7.2(6)"]) == bool(times)
