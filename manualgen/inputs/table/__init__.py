"""From a sheet to the records of one table, with an account of what was left unread."""
