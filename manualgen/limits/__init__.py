"""What a ship may do, whatever her load: her data made ready for the rules."""
