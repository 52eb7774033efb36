"""Reading scanned pages. It needs the extra `ocr`."""
