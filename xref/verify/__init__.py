"""Letting users check our tables: the audit, the proof workbook and the export."""
