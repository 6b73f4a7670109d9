"""Loading, unloading and ballast exchange, step by step."""
