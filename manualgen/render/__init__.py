"""From a Document to PDF, Excel and CSV. Knows nothing about ships."""
