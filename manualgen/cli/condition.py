from pathlib import Path

import click

from manualgen.cli.terminal import FAILED, PATH, json_option, language_option, print_json, warn


@click.command()
@click.argument("folder", metavar="SHIP", type=PATH)
@click.argument("name")
@click.option("--flood", metavar="HOLD", help="With this hold open to the sea.")
@json_option
@language_option
def condition(folder: Path, name: str, flood: str | None, as_json: bool, lang: str) -> None:
    """Work out one loading condition.

    NAME is that of conditions/NAME.toml, of a standard condition, or SEQUENCE@STEP.
    """
    from manualgen.inputs.consistency import input_warnings
    from manualgen.inputs.load import load_ship
    from manualgen.loading.flooded import flooded
    from manualgen.loading.verdict import Verdict
    from manualgen.planning.sequences import assessed_by_name
    from manualgen.render.wording import wording

    ship = load_ship(folder)
    say = wording(lang)
    intact = assessed_by_name(ship, Path(name).name.removesuffix(".toml"))
    damaged = flooded(ship, [intact], flood)[0] if flood else None
    result = intact if damaged is None else damaged
    for warning in input_warnings(ship):
        warn(warning)
    if as_json:
        from manualgen.documents.condition_json import result_json

        fields = result_json(ship, result, say)
        for warning in fields["warnings"]:
            warn(warning)
        print_json(fields)
    else:
        from manualgen.content.document import Section
        from manualgen.documents.condition_pages import condition_blocks, verdict_banner
        from manualgen.documents.girder_pages import flooded_banner, flooded_blocks, girder_blocks
        from manualgen.render.console import print_blocks

        if damaged:
            blocks = [
                *flooded_blocks(ship, damaged),
                *girder_blocks(ship, damaged.girder),
                flooded_banner(damaged),
            ]
        else:
            blocks = [
                *condition_blocks(ship, intact),
                *girder_blocks(ship, intact.girder),
                verdict_banner(intact.verdict, intact.checks),
            ]
        print_blocks([Section(intact.title, tuple(blocks))], say)
    if result.verdict == Verdict.FAIL:
        raise click.exceptions.Exit(FAILED)


@click.command()
@click.argument("folder", metavar="SHIP", type=PATH)
@click.argument("name")
@click.option("--write", metavar="FOLDER", type=PATH, help="Write each step there as a condition file.")
@language_option
def sequence(folder: Path, name: str, write: Path | None, lang: str) -> None:
    """Evaluate sequences/NAME.toml, or plan it if it has no steps."""
    from manualgen.documents.girder_pages import sequence_section
    from manualgen.inputs.conditions import condition_text
    from manualgen.inputs.load import load_ship
    from manualgen.inputs.scaffold import write_new
    from manualgen.planning.sequences import worked_sequence
    from manualgen.render.console import print_blocks
    from manualgen.render.wording import wording

    ship = load_ship(folder)
    worked = worked_sequence(ship, Path(name).name.removesuffix(".toml"))
    print_blocks([sequence_section(ship, worked)], wording(lang))
    if write:
        files = {}
        for number, step in enumerate(worked.steps):
            text = condition_text(step.result.condition, ship.context)
            files[f"{worked.name}-{number:02}.toml"] = text.encode()
        write_new(write, files)
    if not worked.passed:
        raise click.exceptions.Exit(FAILED)


@click.command()
@click.argument("folder", metavar="SHIP", type=PATH)
def standard(folder: Path) -> None:
    """Write the standard conditions into the ship's conditions folder, to be edited. Nothing is overwritten."""
    from manualgen.inputs.conditions import condition_text
    from manualgen.inputs.load import load_ship
    from manualgen.inputs.scaffold import write_new
    from manualgen.planning.standard import standard_condition, standard_names
    from manualgen.render.wording import wording

    ship = load_ship(folder)
    files = {}
    for name in standard_names(ship):
        if name in ship.inputs.conditions:
            warn(f"conditions/{name}.toml exists, and is kept.")
            continue
        title, generated = standard_condition(ship, name)
        text = condition_text(generated.model_copy(update={"title": wording()(title)}), ship.context)
        files[f"conditions/{name}.toml"] = text.encode()
    for path in write_new(ship.folder, files):
        click.echo(path)
