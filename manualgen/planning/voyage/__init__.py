"""The cargo, ballast and loading sequence of one voyage."""
