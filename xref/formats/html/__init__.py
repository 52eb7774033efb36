"""HTML, as a page and as tables."""
