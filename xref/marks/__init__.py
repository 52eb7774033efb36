"""The kinds of mark on a drawing."""
