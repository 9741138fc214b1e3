"""The computability laboratory: acceleration, halting deciders and the census."""
