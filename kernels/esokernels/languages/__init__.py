"""One thin adapter per machine."""
