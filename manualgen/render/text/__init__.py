"""Words in each language, and their widths in the document font."""
