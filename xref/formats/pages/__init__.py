"""Pages of a PDF, a DjVu or a picture, as text with the place of each character."""
