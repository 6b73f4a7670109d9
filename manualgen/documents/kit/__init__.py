"""What several documents share: front matter, statements, sketches and kinds of chart."""
