"""What a reviewer must know of files that are reproduced: that says nothing for the ship, nor for their wording."""

from dataclasses import dataclass
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.base.writing import link_on_the_way
from manualgen.loading.verdict import Verdict
from manualgen.planning.standard.conditions import all_assessed
from manualgen.render.layout.overrides import overriding_files
from manualgen.render.text.wording import read_wording, wording
from manualgen.ship.ship import Ship


@dataclass(frozen=True)
class ReplacedText:
    """A text of ours, by its file and its key, and what a yard's templates say in its place."""

    file: str
    key: str
    ours: str
    theirs: str


@dataclass(frozen=True)
class Caveats:
    # The verdict of each condition that has one, by its name; None if they cannot be worked out.
    conditions: dict[str, Verdict] | None
    # The names of the yard's own templates.
    templates: list[str]
    replaced: list[ReplacedText]

    @property
    def not_passing(self) -> dict[str, Verdict]:
        """The conditions that fail or are incomplete."""
        return {name: verdict for name, verdict in (self.conditions or {}).items() if verdict.is_adverse}


def refuse_linked_templates(templates: Path | None) -> None:
    """Raises InputError for a link among received templates, as a report would quote the file that it leads to."""
    for name in overriding_files(templates):
        if templates and (link := link_on_the_way(templates, name)):
            raise InputError(f"{link}: this is a link, and is not read. Ask for the file itself.")


def _replaced_texts(templates: Path) -> list[ReplacedText]:
    ours = {language.code: language.texts for language in wording("en+zh").languages}
    found = []
    for path in sorted(templates.glob("text/*.toml")):
        texts = ours.get(path.stem, ours["en"])
        found += [
            ReplacedText(f"text/{path.name}", key, texts[key], theirs)
            for key, theirs in read_wording(path).items()
            if theirs != texts.get(key, theirs)
        ]
    return found


def caveats_of(ship: Ship, templates: Path | None) -> Caveats:
    """Works out each of the ship's conditions, and reads the templates that the files were built with."""
    conditions: dict[str, Verdict] | None
    try:
        verdicts = {each.name: each.judgement.verdict for each in all_assessed(ship)}
        conditions = {name: verdict for name, verdict in verdicts.items() if verdict != Verdict.NONE}
    except InputError:
        conditions = None
    return Caveats(conditions, overriding_files(templates), _replaced_texts(templates) if templates else [])
