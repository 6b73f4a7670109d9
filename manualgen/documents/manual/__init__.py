"""The loading manual, and its checklist."""
