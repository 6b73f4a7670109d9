import gc
import os

# The tests run in parallel already.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="module")
def older_objects_left_out_of_garbage_searches():
    """Each build searches for garbage, and would otherwise go through every test and library again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True, scope="session")
def one_process_unless_asked():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("manualgen.publishing.workers.usual_worker_count", lambda: 1)
        yield
