"""Planning sequences, with their confirmation by the full calculation: a nine-hold Capesize, and the example."""

import sys

from measure import BULK_CARRIER, ROOT, report, seconds

from manualgen.inputs.load import load_ship
from manualgen.planning.sequences.catalogue import sequence_names, worked_sequence
from manualgen.planning.standard.conditions import assessed

CAPESIZE_SEQUENCES = {
    "alternate loading": ("ballast-departure", "alternate-heavy-departure", 8000, 1),
    "homogeneous loading": ("ballast-departure", "homogeneous-departure", 8000, 1),
    "loading by two loaders": ("ballast-departure", "homogeneous-departure", 5000, 2),
    "unloading": ("homogeneous-arrival", "ballast-departure", 3000, 1),
}


def planning_seconds(ship, name):
    """Without the time for its two ends, which a build has worked out already."""
    given = ship.inputs.sequences[name].value
    for condition in (given.start, given.end or given.start):
        assessed(ship, condition)
    taken = seconds(lambda: worked_sequence(ship, name), 1)
    if worked_sequence(ship, name).judgement.verdict != "pass":
        raise RuntimeError(f'the sequence "{name}" does not pass')
    return taken


def capesize_sequences(scratch):
    sys.path.insert(0, str(ROOT / "tests"))
    from support.capesize import capesize

    (capesize(scratch) / "sequences").mkdir()
    for name, (start, end, rate, loaders) in CAPESIZE_SEQUENCES.items():
        (scratch / "sequences" / f"{name}.toml").write_text(
            f'start = "{start}"\nend = "{end}"\nloading_rate = {rate}\nloaders = {loaders}\n'
        )
    for name in CAPESIZE_SEQUENCES:
        report(f"Nine holds: {name}", planning_seconds(load_ship(scratch), name), "s", at_most=10)


def example_sequences(scratch):
    ship = load_ship(BULK_CARRIER)
    for name in sequence_names(ship):
        report(f"The bulk carrier's {name}", planning_seconds(ship, name), "s", at_most=1)
