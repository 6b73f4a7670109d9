"""The deck edge of a hull whose deck lies exactly at the moulded depth."""

import pytest
from support.multipurpose import multipurpose


@pytest.mark.parametrize("seed", [107, 113, 117])
def test_rounding_does_not_take_the_deck_edge_down_the_side(tmp_path, seed):
    drawn = multipurpose(seed)
    assert drawn.write(tmp_path).hull.deck_edge[:, 2] == pytest.approx(drawn.depth)
