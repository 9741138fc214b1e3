"""Translations between machines. This layer imports the machines, and none of them imports it."""
