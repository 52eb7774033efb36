"""At the bench: identifying a class, checking a part, and designing a fit."""
