from pathlib import Path
from typing import TYPE_CHECKING

import click

from manualgen.base.errors import InputError
from manualgen.cli.reports import refuse_same_file, write_document, write_files
from manualgen.cli.terminal import (
    FAILED,
    PATH,
    json_option,
    language_option,
    print_json,
    strict_option,
    warn,
    warn_of_inputs,
    without_ending,
)

if TYPE_CHECKING:
    from manualgen.planning.voyage.plan import VoyagePlan
    from manualgen.ship.ship import Ship


def _save(ship: "Ship", plan: "VoyagePlan", lang: str) -> None:
    """Writes the plan's conditions and sequence into the ship's folder.

    A file that says something else is never replaced.
    """
    from manualgen.base.writing import replace_files
    from manualgen.documents.exports.plan_files import plan_files
    from manualgen.planning.standard.planned import usual_names
    from manualgen.render.text.wording import wording

    if taken := [stage.name for stage in plan.stages if stage.name in usual_names(ship)]:
        raise InputError(
            f'{ship.folder / "voyages" / plan.name}.toml: "{taken[0]}" is the name of a standard condition, which its '
            "file would replace. Nothing was written; give the voyage another name."
        )
    say = wording(lang)
    files, remarks = plan_files(
        ship, plan, {language.code: language for language in wording("en+zh").languages}
    )
    if others := [
        name for name, text in files.items() if name in ship.files and ship.files[name].data != text
    ]:
        cure = "Nothing was written; delete it, or give the voyage another name."
        raise InputError(
            *(f"{ship.folder / name}: it exists already, and differs. {cure}" for name in others)
        )
    for remark in remarks:
        warn(say(remark))
    for path in replace_files(ship.folder, files):
        click.echo(f"Wrote {path}", err=True)


@click.command()
@click.argument("folder", metavar="SHIP", type=PATH)
@click.argument("name", metavar="VOYAGE")
@click.option(
    "--write", is_flag=True, help="Save its conditions and its loading sequence in the ship's folder."
)
@click.option("--pdf", type=PATH, help="Write the stowage plan as PDF.")
@click.option("--html", type=PATH, help="Write the stowage plan as a web page, which needs no Pango.")
@click.option("--xlsx", type=PATH, help="Write the stowage plan as a workbook.")
@strict_option
@json_option
@language_option
def plan(
    folder: Path,
    name: str,
    write: bool,
    pdf: Path | None,
    html: Path | None,
    xlsx: Path | None,
    strict: bool,
    as_json: bool,
    lang: str,
) -> None:
    """Plan the cargo and the ballast of voyages/VOYAGE.toml.

    The exit status is 1 if there is no plan, or if it could not be checked in full.
    """
    from dataclasses import replace

    from manualgen.base.writing import refuse_overwriting
    from manualgen.documents.exports.plan_json import plan_json
    from manualgen.documents.exports.stowage_plan import plan_section, stowage_plan
    from manualgen.inputs.load import load_ship
    from manualgen.inputs.voyages import read_voyage
    from manualgen.planning.voyage.plan import plan_voyage
    from manualgen.publishing.output_folder import input_paths
    from manualgen.render.console import print_blocks
    from manualgen.render.text.wording import wording

    ship, say = load_ship(folder), wording(lang)
    path, voyage = read_voyage(ship, without_ending(name))
    refuse_same_file(pdf=pdf, html=html, xlsx=xlsx)
    refuse_overwriting(filter(None, (pdf, html, xlsx)), [*input_paths(ship), path])
    found = plan_voyage(ship, path.stem, voyage, str(path))
    if strict:
        found = replace(found, judgement=found.judgement.strictly())
    warn_of_inputs(ship)
    if as_json:
        fields = plan_json(ship, found, say, wording("en"))
        for warning in fields["warnings"]:
            warn(warning)
        print_json(fields)
    else:
        print_blocks([plan_section(ship, found)], say)
    if write and found.stages:
        _save(ship, found, lang)
    write_document(lambda: stowage_plan(ship, found), lang, pdf, html)
    if xlsx:
        from manualgen.render.xlsx.workbook import workbook

        write_files({xlsx: workbook(stowage_plan(ship, found), say)})
    if found.judgement.verdict.is_adverse:
        raise click.exceptions.Exit(FAILED)
