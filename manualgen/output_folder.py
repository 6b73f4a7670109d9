"""Puts a ship's files in place, all together or not at all."""

import os
import shutil
import tempfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from manualgen.errors import InputError
from manualgen.inputs.load import ship_folder


def output_folder(ship: Path, output: Path) -> Path:
    return output / Path(os.path.abspath(ship_folder(ship))).name  # noqa: PTH100 - a link keeps its own name


def leftovers(folder: Path, files: Collection[str]) -> list[str]:
    """Documents of an earlier build that this one does not replace; they may rest on other inputs."""
    found = (
        path.relative_to(folder).as_posix()
        for pattern in ("*.pdf", "*.xlsx", "csv/*.csv")
        for path in folder.glob(pattern)
    )
    return sorted(name for name in found if name not in files)


def replace_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write every file, or leave the folder as it was."""
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".building-", dir=folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}.") from None
    moves: list[tuple[Path, Path]] = []
    try:
        for number, content in enumerate(files.values()):
            (staging / f"new-{number}").write_bytes(content)
        for number, name in enumerate(files):
            target = folder / name
            target.parent.mkdir(exist_ok=True)
            if target.is_dir():
                raise IsADirectoryError(0, "a folder has that name")
            steps = [(target, staging / f"old-{number}")] if target.exists() else []
            for source, destination in [*steps, (staging / f"new-{number}", target)]:
                moves.append((source, destination))
                source.replace(destination)
    except BaseException as error:
        _undo(reversed(moves))
        shutil.rmtree(staging, ignore_errors=True)
        if isinstance(error, OSError):
            raise InputError(
                f"{target}: cannot be replaced: {error.strerror}. Close it if it is open. No output was changed."
            ) from None
        raise
    shutil.rmtree(staging, ignore_errors=True)
    return [folder / name for name in files]


def _undo(moves: Iterable[tuple[Path, Path]]) -> None:
    for source, destination in moves:
        if not source.exists():
            destination.replace(source)
