"""Fits and single classes: `Ø50 А3/Х3`, `φ40 D/gc`, `25 h7`."""
