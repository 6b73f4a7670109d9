"""Which tables, charts and notes make each appendix and manual."""
