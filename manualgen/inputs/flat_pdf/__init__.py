"""A PDF as plain pages: its stamps, notes and fields drawn in, and its hidden layers taken out."""
