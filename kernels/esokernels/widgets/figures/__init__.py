"""Drawings that are made once, in Python, for the player and for still pictures alike."""
