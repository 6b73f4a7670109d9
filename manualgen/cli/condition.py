from pathlib import Path

import click

from manualgen.cli.terminal import FAILED, PATH, json_option, language_option, print_json, warn


@click.command()
@click.argument("folder", metavar="SHIP", type=PATH)
@click.argument("name")
@json_option
@language_option
def condition(folder: Path, name: str, as_json: bool, lang: str) -> None:
    """Work out one loading condition: conditions/NAME.toml, or a standard one."""
    from manualgen.documents.condition_json import condition_json
    from manualgen.inputs.consistency import doubts
    from manualgen.inputs.load import load_ship
    from manualgen.loading.conditions import assessed
    from manualgen.render.wording import wording

    ship, say = load_ship(folder), wording(lang)
    result = assessed(ship, Path(name).name.removesuffix(".toml"))
    for doubt in doubts(ship, ship.results):
        warn(doubt)
    if as_json:
        warnings = [say(warning) for warning in result.warnings]
        fields = condition_json(ship, result) | {"title": say(result.title), "warnings": warnings}
        for warning in warnings:
            warn(warning)
        print_json(fields)
    else:
        from manualgen.content.document import Section
        from manualgen.documents.condition_pages import condition_blocks, verdict_banner
        from manualgen.render.console import print_blocks

        print_blocks(
            [
                Section(
                    result.title,
                    (*condition_blocks(ship, result), verdict_banner(result.passed, result.checks)),
                )
            ],
            say,
        )
    if result.passed is False:
        raise click.exceptions.Exit(FAILED)


@click.command()
@click.argument("folder", metavar="SHIP", type=PATH)
def standard(folder: Path) -> None:
    """Write the standard conditions into the ship's conditions folder, to be edited. Nothing is overwritten."""
    from manualgen.inputs.conditions import condition_text
    from manualgen.inputs.load import load_ship
    from manualgen.loading.standard import standard_condition, standard_names
    from manualgen.render.wording import wording
    from manualgen.scaffold import write_new

    ship = load_ship(folder)
    files = {}
    for name in standard_names(ship):
        if ship.has(f"conditions.{name}"):
            warn(f"conditions/{name}.toml exists, and is kept.")
            continue
        title, generated = standard_condition(ship, name)
        text = condition_text(generated.model_copy(update={"title": wording()(title)}), ship.context)
        files[f"conditions/{name}.toml"] = text.encode()
    for path in write_new(ship.folder, files):
        click.echo(path)
