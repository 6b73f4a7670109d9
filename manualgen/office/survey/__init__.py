"""The draft survey."""
