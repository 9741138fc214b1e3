"""A verdict on every machine of a given size."""
