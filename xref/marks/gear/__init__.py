"""The accuracy of a gear, such as “Ст. 7-Х ГОСТ 1643-56”."""
