"""The limits of one ship that hold for any loading, and its tables made ready for the rules."""
