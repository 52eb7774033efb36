"""The conversion sheet: all the marks of one drawing in one table, to print and staple to it."""
