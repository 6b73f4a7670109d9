"""Switches off each check of the office workbook in turn, and counts those that the tests then miss.

    python scripts/mutate_workbook.py

A check that is switched off is still written, but never applies, so that the workbook's own test of its scope cannot
notice. Only the tests of the criteria that rest on that check are run. It needs Linux or macOS, and changes no file.
"""

import os
import sys
from dataclasses import replace
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
TESTS = "tests/office/test_register.py"
os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(ROOT))

import manualgen.office.workbook  # noqa: E402, F401
from manualgen.office.model import checks  # noqa: E402
from manualgen.office.model.register import MIN_KG, CheckKey, checks_for  # noqa: E402
from manualgen.rules.register import all_criteria  # noqa: E402


class Switch:
    """A pytest plugin that switches off one check, or with no key none, and picks the tests that should notice."""

    def __init__(self, key: CheckKey | None) -> None:
        self.key = key

    def pytest_configure(self) -> None:
        usual_check, usual_verdict = checks.check, checks.verdict

        def check(working, key, *values, **options):
            return usual_check(
                working, key, *values, **options | ({"applies": "FALSE"} if key == self.key else {})
            )

        def verdict(working, found, gaps, rows_at_fault):
            gaps = [replace(gap, condition="FALSE") if self.key in gap.criteria else gap for gap in gaps]
            return usual_verdict(working, found, gaps, rows_at_fault)

        for name, module in list(sys.modules.items()):
            for usual, changed in ((usual_check, check), (usual_verdict, verdict)):
                if name.startswith("manualgen.office") and vars(module).get(usual.__name__) is usual:
                    setattr(module, usual.__name__, changed)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        def may_notice(item: pytest.Item) -> bool:
            if self.key == MIN_KG:
                return "minimum" in item.name
            criterion = item.callspec.params.get("criterion") if hasattr(item, "callspec") else None
            return criterion is not None and self.key in checks_for(criterion)

        if self.key:
            items[:] = filter(may_notice, items)


def status_of_tests(key: CheckKey | None) -> int:
    """Runs pytest in a copy of this process."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    os._exit(pytest.main(["-x", "-q", "--tb=no", "-p", "no:cacheprovider", str(ROOT / TESTS)], [Switch(key)]))


def main() -> None:
    if status_of_tests(None) != pytest.ExitCode.OK:
        sys.exit(f"{TESTS} fails with every check on.")
    keys = dict.fromkeys(key for criterion in all_criteria() for key in checks_for(criterion))
    caught = 0
    for key in keys:
        is_caught = status_of_tests(key) == pytest.ExitCode.TESTS_FAILED
        caught += is_caught
        print("caught" if is_caught else "MISSED", key.name, getattr(key, "clause", ""), flush=True)
    print(f"{caught} of {len(keys)} checks are caught when switched off.")
    sys.exit(caught < len(keys))


if __name__ == "__main__":
    main()
