"""What a PDF and a web page share: drawings, tables, page breaks and templates."""
