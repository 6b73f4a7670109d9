"""A voyage's plan as the files of its conditions and its loading sequence."""

from collections.abc import Callable, Mapping

from manualgen.content.text import Label, Text
from manualgen.content.translated import translated
from manualgen.documents.exports.stowage_plan import stage_title
from manualgen.inputs.conditions import condition_text
from manualgen.loading.results import Assessment
from manualgen.planning.sequences.sequence_file import sequence_text
from manualgen.planning.voyage.loading_sequence import LoadingSequence, start_name
from manualgen.planning.voyage.plan import VoyagePlan
from manualgen.ship.ship import Ship

# By the code of each language.
Languages = Mapping[str, Callable[[Label], str]]


def plan_files(
    ship: Ship, plan: VoyagePlan, pours: LoadingSequence, languages: Languages
) -> tuple[dict[str, bytes], list[Text]]:
    """The content of each file by its path within the ship's folder, and any warning about that of the sequence."""

    def in_each_language(title: Label) -> str:
        return translated({code: say(title) for code, say in languages.items()})

    files = {}

    def add(result: Assessment, title: Label) -> None:
        titled = result.condition.model_copy(update={"title": in_each_language(title)})
        files[f"conditions/{result.name}.toml"] = condition_text(titled, ship.context).encode()

    for stage in plan.stages:
        add(stage, stage_title(plan, stage))
    worked = pours.worked
    if worked is None:
        return files, []
    if (start := worked.steps[0].result).name == start_name(plan):
        add(start, start.title)
    files[f"sequences/{plan.name}.toml"] = sequence_text(worked.given, worked, ship.context).encode()
    return files, [Text("plan.sequence_without_steps", limit=worked.obstacle)] if worked.obstacle else []
