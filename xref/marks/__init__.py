"""The kinds of mark on a drawing, and the one reader that finds them. kinds.py lists them."""
