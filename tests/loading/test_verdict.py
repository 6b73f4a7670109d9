"""The one verdict: what is not checked is not passed, and what is not covered is named."""

import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bulker as big
from support.box import Box
from support.bulker import LOADED, bulker, ore, write_limits
from support.files import append, condition, edit, run, table, weights

import manualgen
from manualgen.content.text import Text
from manualgen.loading.checks import Check
from manualgen.loading.verdict import Findings, Judgement, Scope, Unchecked, Verdict, combined, judged
from manualgen.rules import intact, weather
from manualgen.rules.criterion import Subject

GOOD, BAD = Check(intact.GM, 0.15, 1, passed=True), Check(intact.GM, 0.15, 0, passed=False)
GAP = Unchecked(Subject.WEATHER, Text("unchecked.beyond_windage"))


@pytest.mark.parametrize(
    ("needed", "findings", "verdict"),
    [
        ([Subject.STABILITY], Findings((GOOD,)), "pass"),
        ([Subject.STABILITY], Findings((GOOD, BAD)), "fail"),
        ([Subject.STABILITY], Findings(), "incomplete"),
        ([Subject.STABILITY, Subject.WEATHER], Findings((GOOD,)), "incomplete"),
        (
            [Subject.STABILITY, Subject.WEATHER],
            Findings((GOOD, Check(weather.AREAS, 1, 2, True)), (GAP,)),
            "incomplete",
        ),
        ([Subject.STABILITY, Subject.WEATHER], Findings((BAD,), (GAP,)), "fail"),
        ([], Findings((BAD,)), "none"),
    ],
)
def test_the_verdict_starts_from_what_is_needed(needed, findings, verdict):
    assert judged(Scope(tuple(needed)), findings).verdict == verdict


def test_a_subject_not_covered_withholds_only_a_strict_pass():
    scope = Scope((Subject.STABILITY,), (Subject.HULL_GIRDER,))
    passing, failing = judged(scope, Findings((GOOD,))), judged(scope, Findings((BAD,)))
    assert (passing.verdict, passing.strictly().verdict, failing.strictly().verdict) == (
        "pass",
        "incomplete",
        "fail",
    )


def test_steps_together_are_as_bad_as_the_worst():
    passing, lightship = judged(Scope((Subject.STABILITY,)), Findings((GOOD,))), Judgement(Verdict.NONE)
    incomplete, failing = (
        judged(Scope((Subject.STABILITY,)), each) for each in (Findings(), Findings((BAD,)))
    )
    assert combined([lightship, passing]).verdict == "pass"
    assert combined([passing, incomplete]).verdict == "incomplete"
    assert combined([failing, incomplete]).verdict == "fail"
    assert combined([lightship]).verdict == "none"


def subjects(found):
    return {each["subject"] for each in found["unchecked"]}


def test_a_ship_with_every_subject_passes_strictly(tmp_path):
    found = condition(bulker(tmp_path), LOADED, options=["--strict"])
    assert (found["verdict"], found["passed"], found["unchecked"], found["not_covered"]) == (
        "pass",
        True,
        [],
        [],
    )
    assert {each["subject"] for each in found["criteria"].values()} == set(Subject) - {"grain"}


def test_what_is_not_covered_stands_beside_the_verdict_everywhere(tmp_path):
    ship = Box().write(tmp_path / "box", step=4, tables='windage = "windage.csv"', more="[ranges]\nkg = [5]")
    assert condition(ship, weights((4000, 50, 4)))["not_covered"] == ["hull_girder", "operating_limits"]
    printed = " ".join(run("condition", ship, "trial").stdout.split())
    assert (
        "complies for stability, weather and load line; hull girder and operating limits not covered"
        in printed
    )
    assert [(row["verdict"], row["not_covered"]) for row in table(ship, "conditions")] == [
        ("pass", "hull_girder operating_limits")
    ]
    strict = condition(ship, status=1, options=["--strict"])
    assert (strict["verdict"], strict["passed"]) == ("incomplete", False)
    build = "build", ship, "-o", tmp_path / "out", "--only", "allowable-moments", "--format", "csv"
    run(*build)
    assert (
        'condition "trial": incomplete; not covered: hull_girder' in run(*build, "--strict", status=1).stderr
    )


def test_a_strict_build_of_a_ship_that_passes_in_full(tmp_path):
    ship = bulker(tmp_path / "ship")
    condition(ship, LOADED)
    condition(ship, 'title = "Empty"', name="light")
    run("build", ship, "-o", tmp_path, "--only", "hold-mass", "--format", "csv", "--strict")


@pytest.mark.parametrize(
    ("limits", "unchecked"),
    [
        ({"cases": ("harbour", "flooded")}, {"hull_girder"}),
        ({"cases": ("sea", "harbour")}, {"flooding"}),
        ({"ends": (9, 160)}, {"hull_girder", "flooding"}),
        ({"ends": (0, 151)}, {"hull_girder", "flooding"}),
        ({"ends": (8, 152)}, set()),
    ],
)
def test_strength_limits_must_have_her_case_and_her_length(tmp_path, limits, unchecked):
    write_limits(bulker(tmp_path), **limits)
    assert subjects(condition(tmp_path, LOADED, status=int(bool(unchecked)))) == unchecked


@pytest.mark.parametrize(
    ("without", "unchecked", "not_covered"),
    [
        (["lightship_distribution"], {"hull_girder", "flooding"}, []),
        (["strength_limits"], set(), ["hull_girder"]),
        (["hull", "strength_limits"], set(), ["hull_girder", "flooding"]),
        (["openings"], {"flooding"}, []),
        (["hold_mass", "windage"], set(), ["weather", "hold_mass"]),
        (["cross_curves", "hull", "strength_limits"], {"stability", "weather"}, ["hull_girder", "flooding"]),
        (
            ["flooding_angles", "hull", "strength_limits"],
            {"stability", "weather"},
            ["hull_girder", "flooding"],
        ),
    ],
)
def test_a_missing_input_is_named(tmp_path, without, unchecked, not_covered):
    found = condition(bulker(tmp_path, without), LOADED, status=int(bool(unchecked)))
    assert (subjects(found), found["not_covered"]) == (unchecked, not_covered)


def test_a_loaded_hold_needs_its_tank_top_load_if_the_others_have_one(tmp_path):
    edit(bulker(tmp_path) / "ship.toml", "tank_top_load = 14\n", "")
    assert "No.1" in condition(tmp_path, LOADED, status=1)["unchecked"][0]["reason"]


def test_cargo_that_names_no_hold_leaves_hold_masses_and_tank_tops_unchecked(tmp_path):
    found = condition(bulker(tmp_path), weights((12_000, 80, 5, "aft = 40", "fore = 120")), status=1)
    assert (found["verdict"], subjects(found)) == ("incomplete", {"hold_mass", "operating_limits"})


@pytest.mark.parametrize(
    ("particulars", "must_survive_flooding"),
    [
        ('type = "Bulk carrier"', True),
        ('type = "散货船"', True),
        ('type = "Ore carrier"', True),
        ("", True),
        ('type = "Offshore vessel"', False),
        ('type = "Breakbulk ship"', False),
        ('type = "Bulk carrier"\nkind = "other"', False),
        ('type = "Offshore vessel"\nkind = "ore_carrier"', True),
    ],
)
def test_her_kind_decides_whether_flooding_applies(tmp_path, particulars, must_survive_flooding):
    ship = bulker(tmp_path, ["hull", "hold_mass", "strength_limits"], particulars=particulars + "\n")
    assert ("flooding" in condition(ship, LOADED)["not_covered"]) == must_survive_flooding


SECTION = "modulus = 20, inertia = 150, first_moment = 13, shell_thickness = 30"
SECTIONS = f"[strength]\nsections = [{{ x = 0, {SECTION} }}, {{ x = 160, {SECTION} }}]\n"


@pytest.mark.parametrize("words", ["Bulk carrier", "散货船"])
def test_ur_s11_is_refused_to_a_new_bulk_carrier_in_either_language(tmp_path, words):
    ship = bulker(tmp_path, ["strength_limits", "hold_mass"], SECTIONS, f'type = "{words}"\n')
    assert "Common Structural Rules" in run("table", ship, "strength-limits", status=2).stderr
    assert "hull_girder" in subjects(condition(ship, LOADED, status=1))
    append(ship / "ship.toml", "csr = false")
    assert condition(ship, LOADED)["verdict"] == "pass"


def test_a_sequence_has_the_verdicts_of_its_steps_and_the_warnings_of_its_inputs(tmp_path):
    ship = bulker(tmp_path, ["operation"], "[operation]\nballast_rate = 1000\n")
    condition(ship, ore(4500, 4000, 5500), name="from")
    condition(ship, LOADED, name="to")
    (ship / "sequences").mkdir()
    steps = '{ hold = "No.2", cargo = 500 }'
    (ship / "sequences/s.toml").write_text(
        f'start = "from"\nend = "to"\nloading_rate = 1000\nsteps = [{steps}, {steps}]'
    )
    run("sequence", ship, "s", "--strict")
    write_limits(ship, cases=("harbour", "flooded"))
    edit(ship / "ship.toml", "ballast_rate = 1000", "ballast_rate = 1e6")
    printed = run("sequence", ship, "s", status=1)
    assert "THIS SEQUENCE IS INCOMPLETE" in printed.stdout
    assert "operation.ballast_rate" in printed.stderr
    verdicts = [row["verdict"] for row in table(ship, "sequences")]
    assert verdicts == ["incomplete", "pass", "incomplete"]
    assert [condition(ship, name=f"s@{n}", status=int(n != 1))["verdict"] for n in range(3)] == verdicts


@pytest.fixture(scope="module")
def ships(tmp_path_factory):
    """The whole ship under None, and under each input's name the ship without it."""
    lacking = [None, *(name for name in big.INPUTS if name != "holds")]
    folders = {name: bulker(tmp_path_factory.mktemp("ship"), [name]) for name in lacking}
    folders["kind"] = bulker(tmp_path_factory.mktemp("ship"), particulars="")
    return {name: manualgen.load_ship(folder) for name, folder in folders.items()}


@settings(max_examples=6)
@given(
    masses=st.tuples(*[st.sampled_from([0, 3000, 7000, 11_000])] * 3),
    deck=st.sampled_from([0, 0, 1500, 6000]),
    top=st.sampled_from([20, 45]),
    aft=st.sampled_from([0, 3000]),
)
def test_taking_away_an_input_never_turns_a_fail_into_a_silent_pass(ships, masses, deck, top, aft):
    stack = {
        "lcg": 82,
        "aft": 70,
        "fore": 95,
        "on": "hatch",
        "area": 350,
        "top": top,
        "vcg": (15.5 + top) / 2,
    }
    loading = {
        "cargo": [
            {"hold": name, "mass": mass, "stowage_factor": 0.5, "grain": False}
            for name, mass in zip(big.HOLDS, masses)
        ],
        "weights": [
            {"name": "Stack", "mass": deck, **stack},
            {"name": "Aft", "mass": aft, "lcg": 10, "vcg": 6},
        ],
    }
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        whole = manualgen.assess(ships[None], loading)
        failed = {name: each["subject"] for name, each in whole.criteria.items() if not each["passed"]}
        for lacking, ship in ships.items() if failed else ():
            result = manualgen.assess(ship, loading)
            if result.verdict == "pass":
                for name, subject in failed.items():
                    # Flooded shear and bending belong to the hull girder as much as to flooding.
                    is_strength = (
                        name.split()[0] in ("shear", "bending") and "hull_girder" in result.not_covered
                    )
                    assert subject in result.not_covered or is_strength or name in result.limits_not_given, (
                        lacking
                    )


def test_a_sequence_that_ends_with_the_empty_ship_still_keeps_its_own_limits(tmp_path):
    ship = bulker(tmp_path, ["hull", "strength_limits", "operation"], "[operation]\nballast_rate = 1000\n")
    condition(ship, 'kind = "harbour"\n' + ore(0, 500), name="from")
    condition(ship, 'title = "Empty"', name="to")
    (ship / "sequences").mkdir()
    text = 'start = "from"\nend = "to"\nloading_rate = 1000\nsteps = [{ hold = "No.2", cargo = -500 }]\n'
    # Her GM when empty is 14.5 m.
    for least_gm, status in ((14, 0), (15, 1)):
        (ship / "sequences/s.toml").write_text(f"{text}min_gm = {least_gm}")
        run("sequence", ship, "s", status=status)
