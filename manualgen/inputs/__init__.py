"""From a ship folder to a Ship."""
