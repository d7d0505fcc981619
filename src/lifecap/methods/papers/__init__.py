"""The three papers' procedures, as their authors define them."""
