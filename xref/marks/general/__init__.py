"""Notes on untoleranced sizes, such as “свободные размеры по 7 классу”."""
