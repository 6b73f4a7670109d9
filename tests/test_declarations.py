"""Whatever is declared has its texts, and whatever is used is declared. Each failure gives the name."""

import ast

import pytest
from support.box import Box
from support.files import ROOT

from manualgen import load_ship
from manualgen.base.resources import TEMPLATES
from manualgen.documents.manual import loading_manual
from manualgen.loading.scope import seagoing_limits_not_given
from manualgen.office.model.register import METHODS
from manualgen.render.text.wording import read_wording
from manualgen.rules.intact import DAMAGE_GM
from manualgen.rules.register import all_criteria
from manualgen.ship import input_tables
from manualgen.ship.input_tables import INPUT_TABLES, Columns, InputTable
from manualgen.ship.quantities import QUANTITIES
from manualgen.tables.glossary import CRITERION_LIMITS

TEXTS = read_wording(TEMPLATES / "text/en.toml")


def declared(module, kind):
    return [each for each in vars(module).values() if isinstance(each, kind)]


def literal_first_arguments(function):
    """The strings that the source passes to a function as its first argument."""
    calls = (
        node
        for path in ROOT.glob("manualgen/**/*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == function and node.args
    )
    return {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}


def missing(keys):
    assert keys
    return sorted(set(keys) - set(TEXTS))


def test_each_criterion_has_its_text():
    assert missing([each.label.key for each in all_criteria()]) == []


def test_each_criterion_that_the_source_declares_is_in_the_register():
    assert literal_first_arguments("Criterion") == {each.name for each in all_criteria()}


def test_each_criterion_has_its_formula_in_the_workbook_or_a_reason_for_none():
    assert [each.name for each in set(all_criteria()) ^ set(METHODS)] == [], "see office/model/register.py"


def test_each_kg_criterion_has_a_heading_and_a_short_name():
    assert (
        missing([f"{section}.{name}" for name in CRITERION_LIMITS for section in ("column", "governs")]) == []
    )


def test_each_part_of_the_loading_manual_has_a_title():
    keys = [key for chapter, parts in loading_manual._CHAPTERS.items() for key in (chapter, *parts)]
    assert missing([f"manual_part.{key}" for key in keys]) == []


def test_each_limit_that_may_be_left_out_has_words_for_that(tmp_path):
    left_out = seagoing_limits_not_given(load_ship(Box().write(tmp_path)))
    assert missing([f"not_given.{each.name}" for each in left_out if each != DAMAGE_GM]) == []


def test_each_symbol_is_explained():
    assert missing([f"symbol.{each.name}" for each in QUANTITIES.values() if each.symbol]) == []


def test_each_column_of_numbers_is_declared_and_has_a_heading():
    names = literal_first_arguments("numbers") | literal_first_arguments("axis")
    assert sorted(names - set(QUANTITIES) - set(CRITERION_LIMITS)) == []
    assert missing([f"column.{name}" for name in names]) == []


def test_each_text_that_the_source_names_exists():
    assert missing(literal_first_arguments("Text")) == []


def test_each_input_table_is_listed_and_documented():
    assert set(declared(input_tables, InputTable)) == set(INPUT_TABLES)
    page = (ROOT / "docs/input.md").read_text(encoding="utf-8")
    assert [table.name for table in INPUT_TABLES if f"| `{table.name}` |" not in page] == []


@pytest.mark.parametrize(
    "columns", [*declared(input_tables, Columns), *(table.columns for table in INPUT_TABLES)]
)
def test_each_input_column_has_headings_to_find_it_by(columns):
    assert [name for name in columns.names if not columns.quantity(name).headings] == []
