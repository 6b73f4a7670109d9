"""What a revision of a ship changed: the inputs, and through them the limits and the conditions."""
