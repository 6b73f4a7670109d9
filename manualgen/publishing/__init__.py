"""A build: making a ship's files, recording them, and putting them in place."""
