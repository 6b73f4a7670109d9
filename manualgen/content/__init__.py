"""What documents are made of: text, tables and charts. Knows nothing about ships or file formats."""
