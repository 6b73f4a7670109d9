"""All that release 1.0.0 offered to other programs is still there. Additions are free."""

import json

import pytest
from releases import survey
from releases.survey import CORPUS, SHIPS
from support.files import parsed, run

import manualgen

FROZEN = json.loads((CORPUS / "interface.json").read_text(encoding="utf-8"))


def missing(released, offered):
    return [name for name in released if name not in offered]


def test_the_commands_remain():
    assert missing(filter(None, FROZEN["commands"]), survey.commands()) == []


@pytest.mark.parametrize("command", FROZEN["commands"], ids=lambda command: command or "manualgen")
def test_a_command_keeps_its_flags(command):
    assert missing(FROZEN["commands"][command], survey.flags(command)) == []


@pytest.mark.parametrize("name", FROZEN["tables"])
def test_a_table_keeps_its_columns_in_their_order(name):
    released = FROZEN["tables"][name]["columns"]
    offered = survey.columns(FROZEN["tables"][name]["ship"], name)
    assert missing(released, offered) == []
    assert [column for column in offered if column in released] == released


@pytest.mark.parametrize("document", FROZEN["documents"])
def test_a_document_keeps_its_files(document, tmp_path):
    assert missing(FROZEN["documents"][document], survey.built(document, tmp_path)) == []


def test_the_office_workbook_keeps_its_named_cells(tmp_path):
    survey.built("ship-office", tmp_path)
    assert missing(FROZEN["named_cells"], survey.named_cells(tmp_path / "tables/ship-office.xlsx")) == []


def test_the_standard_conditions_keep_their_names():
    assert missing(FROZEN["standard_conditions"], survey.standard_conditions()) == []


@pytest.mark.parametrize("output", FROZEN["json_fields"])
def test_json_keeps_its_fields(output, tmp_path):
    assert missing(FROZEN["json_fields"][output], survey.JSON_FIELDS[output](tmp_path)) == []


def test_the_python_names_remain():
    offered = [name for name in manualgen.__all__ if hasattr(manualgen, name)]
    assert missing(FROZEN["python_names"], offered) == []


@pytest.mark.parametrize("function", FROZEN["python_parameters"])
def test_a_function_takes_the_calls_that_it_took(function):
    released, offered = FROZEN["python_parameters"][function], survey.parameters(function)
    assert missing(released, offered) == []

    def by_position(parameters):
        return [name for name, each in parameters.items() if each["kind"] == "POSITIONAL_OR_KEYWORD"]

    def required(parameters):
        return [name for name, each in parameters.items() if each["required"]]

    assert by_position(offered)[: len(by_position(released))] == by_position(released)
    assert [
        name for name in released if offered[name]["kind"] not in ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")
    ] == []
    assert missing(required(offered), required(released)) == []


def test_ships_and_tables_are_used_as_they_were():
    ship = manualgen.load_ship(str(SHIPS / "standard"))
    table = survey.quietly(manualgen.make_table, ship, "hydrostatics", draft=[4, 5])
    assert isinstance(ship, manualgen.Ship)
    assert isinstance(table, manualgen.Table)
    assert (ship.name, table.name) == ("Standard", "hydrostatics")
    assert table["displacement"].tolist() == [6560, 8200]
    assert [row["displacement"] for row in table.rows()] == [6560, 8200]
    assert [row["displacement"] for row in parsed(table.to_csv())] == [6560, 8200]
    assert run("table", SHIPS / "standard", "hydrostatics", "--draft", "4,5").stdout == table.to_csv()


def test_bad_input_raises_a_value_error(tmp_path):
    assert issubclass(manualgen.InputError, ValueError)
    with pytest.raises(manualgen.InputError):
        manualgen.load_ship(tmp_path)
