"""Puts a build into its folder, and accounts for what earlier builds have left there."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.base.writing import finish_killed_build, refuse_overwriting, replace_files
from manualgen.publishing.case_files import BY_CASE, case_files_in
from manualgen.publishing.files import every_output_name, output_names
from manualgen.publishing.manifest import MANIFEST_NAME, Build, Manifest, read_manifest
from manualgen.publishing.options import Options
from manualgen.publishing.publish import Edition
from manualgen.render.layout.overrides import overriding_files
from manualgen.ship.ship import Ship


def input_paths(ship: Ship, templates: Path | None = None) -> list[Path]:
    """Every file that a command reads for this ship, and so must never write."""
    paths = [file.real_path for file in ship.files.values()]
    if templates:
        paths += [templates / name for name in overriding_files(templates)]
    return paths


def _recorded_builds(folder: Path) -> list[Build]:
    """The builds in the folder's manifest, the latest first; none if it has no manifest that can be read."""
    with contextlib.suppress(InputError):
        return read_manifest(folder).builds
    return []


def refuse_loss(folder: Path, options: Options, inputs: Iterable[Path]) -> None:
    """Raises InputError if a build into this folder could replace an input, or a ship's own file."""
    names = [*output_names(options), *(case_files_in(folder) if BY_CASE in options.chosen else ())]
    refuse_overwriting((folder / name for name in names), inputs)
    if not (folder / "ship.toml").exists():
        return
    # Among a ship's own files, one with the name of an output may be the source of a table.
    builds = _recorded_builds(folder)
    ours = {name for build in builds for name in (MANIFEST_NAME, *build.outputs)}
    if others := [folder / name for name in names if name not in ours and (folder / name).exists()]:
        raise InputError(
            *(
                f"{path}: this file is in a ship's folder, no build made it, and it would be overwritten. "
                "Nothing was written; move it, or send the output somewhere else."
                for path in others
            )
        )


def _why_out_of_date(name: str, earlier: Build | None, latest: Manifest) -> str:
    """Why a file of an earlier build is out of date; empty if it is as good as one from the latest build."""
    if earlier is None:
        return "may be out of date: no manifest says what it was built from"
    if earlier.fingerprint != latest.fingerprint:
        return "is out of date: the inputs have changed since it was built"
    before, after = earlier.options.templates, latest.options.templates
    if before and after and before != after and not name.endswith(".csv"):
        return "is out of date: the templates have changed since it was built"
    if earlier.version != latest.version:
        return f"may be out of date: version {earlier.version} built it"
    return ""


def deliver(edition: Edition, folder: Path) -> tuple[list[Path], list[str]]:
    """Writes the files and their manifest into the folder.

    Returns the paths written, and a warning for each earlier output that stays and is out of date.
    Nothing is deleted. The new manifest keeps the record of each file that stays, so that `verify` can check it.
    """
    warnings = finish_killed_build(folder, lambda staged: [MANIFEST_NAME, *every_output_name(staged)])
    staying = [
        name for name in every_output_name(folder) if name not in edition.files and (folder / name).is_file()
    ]
    earlier = []
    made_by: dict[str, Build] = {}
    for build in _recorded_builds(folder):
        if outputs := {name: digest for name, digest in build.outputs.items() if name in staying}:
            earlier.append(build.model_copy(update={"outputs": outputs}))
            made_by |= dict.fromkeys(outputs, build)
    manifest = edition.manifest.model_copy(update={"earlier": tuple(earlier)})
    paths = replace_files(folder, edition.files | {MANIFEST_NAME: manifest.to_bytes()})
    for name in staying:
        if reason := _why_out_of_date(name, made_by.get(name), manifest):
            warnings.append(f"{folder / name} {reason}. Build it again, or delete it.")
    return paths, warnings
