"""The deck edge of a hull whose deck lies exactly at the moulded depth."""

import pytest
from support.multipurpose import multipurpose


def test_rounding_does_not_take_the_deck_edge_down_the_side(tmp_path):
    drawn = multipurpose(107)
    assert drawn.write(tmp_path).hull.deck_edge[:, 2] == pytest.approx(drawn.depth)
