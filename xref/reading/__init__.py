"""Text to tokens that keep their places, and the rules that all kinds of mark share. See docs/notation.md."""
