"""In the workshop: identifying a class, checking a part, and designing a fit."""
