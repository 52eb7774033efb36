"""Seats of rolling bearings: the old marks of ГОСТ 3325-55, such as Нп, and fits such as L0/k6."""
