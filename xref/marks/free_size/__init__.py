"""Notes that give untoleranced sizes a limit in figures, such as “свободные размеры ±0,25”."""
