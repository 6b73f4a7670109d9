"""One generator for each table: a Ship in, a Table out."""
