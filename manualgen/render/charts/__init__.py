"""A Chart as a drawing."""
