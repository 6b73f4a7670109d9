"""`view`: one web page of the ship as it was understood, with the faults of its inputs in red."""
