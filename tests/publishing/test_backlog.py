import os
from functools import partial

from support.files import append, edit
from support.voyages import box_ship

import manualgen
from manualgen.planning.standard.conditions import assessed
from manualgen.planning.standard.planned import conditions_of
from manualgen.publishing.backlog import backlog
from manualgen.ship.ship import remember


def test_a_worker_plans_the_ship_as_she_was_read_and_gets_the_same_result(tmp_path):
    folder = box_ship(tmp_path / "ship")
    append(folder / "ship.toml", "[standard_conditions]\ngenerate = true\n")
    ship, worked_here = manualgen.load_ship(folder), manualgen.load_ship(folder)
    edit(folder / "ship.toml", "[ship]", "[spoilt")
    call = partial(conditions_of, ship, "ballast")
    with backlog(ship, 2) as shared:
        jobs = [shared.add(call, 1), shared.add(os.getpid, 0)]
        # Otherwise this process would do them itself, while the worker is still starting.
        jobs[1].from_worker.result(timeout=120)
        planned, process = shared.results(jobs)
    assert process != os.getpid()
    remember(ship, call, planned)
    assert conditions_of(ship, "ballast") is planned
    assert assessed(ship, "ballast-arrival").floating.waterlines.ship is ship
    ours, theirs = (manualgen.assess(each, "ballast-arrival").to_dict() for each in (worked_here, ship))
    assert ours == theirs
