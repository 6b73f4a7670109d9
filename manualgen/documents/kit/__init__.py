"""What several documents share: front matter, statements and kinds of chart."""
